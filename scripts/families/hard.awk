# Hard polynomials in one unknown, by their formulas. scripts/family has them multiplied out.
# n is the degree, unless a comment says otherwise.

# The orthogonal polynomials, by their three-term recurrences.
function orthogonal(    k) {
    print "let p0 = 1"
    print "let p1 = " (family == "laguerre" ? "1 - x" : family == "hermite" ? "2*x" : "x")
    for (k = 1; k < n; k++) {
        printf "let p%d = ", k + 1
        if (family == "chebyshev")
            printf "2*x*p%d - p%d\n", k, k - 1
        else if (family == "hermite")
            printf "2*x*p%d - %d*p%d\n", k, 2 * k, k - 1
        else if (family == "legendre")
            printf "(%d*x*p%d - %d*p%d)/%d\n", 2 * k + 1, k, k, k - 1, k + 1
        else
            printf "((%d - x)*p%d - %d*p%d)/%d\n", 2 * k + 1, k, k, k - 1, k + 1
    }
    print "p" n
}

# The series of exp(x), up to x^n.
function exponential(    k) {
    print "let p" n " = 1"
    for (k = n; k > 0; k--)
        printf "let p%d = 1 + x*p%d/%d\n", k - 1, k, k
    print "p0"
}

# Two roots near 1/100, about 10^-n apart.
function mignotte() { print "x^" n " - 2*(100*x - 1)^2" }

# After Kameny, of degree 9: two pairs of tiny roots, whose gaps shrink as n grows, and five huge ones.
function kameny() { printf "(10^%d*x^2 - 3)^2 + 10^%d*x^9\n", 2 * n, 2 * n }

function fewnomial(    k) {
    printf "x^%d", n
    for (k = 0; k < 4; k++)
        printf "%s*x^%d", coefficient(), (k ? draw(n) : 0)
    print ""
}

# Of degree 6 n: random factors to the powers 1, 2 and 3.
function multiple(    power, k) {
    for (power = 1; power <= 3; power++) {
        printf "(x^%d", n
        for (k = 0; k < n; k++)
            printf "%s*x^%d", coefficient(), k
        printf ")^%d%s", power, (power < 3 ? "*" : "\n")
    }
}

# The rate at which a sum grows fivefold in n months. It stays as it is written.
function interest() { print "1000*(1 + r/12)^" n " = 5000" }
