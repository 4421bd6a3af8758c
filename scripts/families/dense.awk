# Dense polynomials with random coefficients. n is the size.

function sign() { return draw(2) ? " + " : " - " }
function coefficient() {
    if (family == "decimal")
        return sprintf("%s0.%05d%05d%05d", sign(), draw(1e5), draw(1e5), draw(1e5))
    return sign() (1 + draw(99))
}
function quadrics(    k, a, b) {
    for (k = 1; k <= n; k++) {
        printf "0"
        for (a = 0; a <= n; a++)
            for (b = a; b <= n; b++)
                printf "%s%s%s", coefficient(), (a ? "*x" a : ""), (b ? "*x" b : "")
        print ""
    }
}
function univariate(    k) {
    printf "0"
    for (k = n; k >= 0; k--)
        printf "%s*x^%d", coefficient(), k
    print ""
}
