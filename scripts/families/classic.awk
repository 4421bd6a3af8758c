# The classic benchmarks, written out as polynomials. n is the size.

function abs(k) { return k < 0 ? -k : k }
function sign() { return draw(2) ? " + " : " - " }
function coefficient() {
    if (family == "decimal")
        return sprintf("%s0.%05d%05d%05d", sign(), draw(1e5), draw(1e5), draw(1e5))
    return sign() (1 + draw(99))
}
function katsura(    m, k) {
    for (m = 0; m < n; m++) {
        for (k = m - n; k <= n; k++)
            printf "x%d*x%d%s", abs(k), abs(m - k), (k < n ? " + " : " = x" m "\n")
    }
    for (k = 1; k <= n; k++)
        printf "2*x%d + ", k
    print "x0 = 1"
}
function cyclic(    d, k, j) {
    for (d = 1; d <= n; d++) {
        for (k = 0; k < (d < n ? n : 1); k++)
            for (j = 0; j < d; j++)
                printf "%sx%d", (j ? "*" : k ? " + " : ""), (k + j) % n + 1
        print " = " (d == n)
    }
}
function eco(    k, j) {
    for (k = 1; k < n; k++) {
        printf "(x%d", k
        for (j = 1; j + k < n; j++)
            printf " + x%d*x%d", j, j + k
        print ")*x" n " = " k
    }
    for (k = 1; k < n; k++)
        printf "x%d + ", k
    print "1"
}
function noon(    k, j) {
    for (k = 1; k <= n; k++) {
        for (j = 1; j <= n; j++)
            if (j != k)
                printf "x%d*x%d^2 + ", k, j
        print "1 = 1.1*x" k
    }
}
function reimer(    d, j) {
    for (d = 2; d <= n + 1; d++) {
        for (j = 1; j <= n; j++)
            printf "%s2*x%d^%d", (j == 1 ? "" : j % 2 ? " + " : " - "), j, d
        print " = 1"
    }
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
