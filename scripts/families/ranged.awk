# Families with a range for each of their n unknowns, for the search of a box. The formulas are
# those of More, Garbow and Hillstrom, "Testing unconstrained optimization software" (1981), and of
# Troesch, "A simple approach to a sensitive two-point boundary value problem" (1976).

# An unknown, or beyond the ends its boundary value.
function on_grid(i, last) { return i < 1 ? 0 : i > n ? last : "x" i }

function declare_ranges(reach,    i) {
    for (i = 1; i <= n; i++) printf "%s x%d", i == 1 ? "vars" : ",", i
    print ""
    for (i = 1; i <= n; i++) print "-" reach " <= x" i " <= " reach
}

function broyden(    i) {
    print "# Broyden's tridiagonal system."
    declare_ranges(100)
    for (i = 1; i <= n; i++)
        printf "(3 - 2*x%d)*x%d - %s - 2*%s + 1 = 0\n", i, i, on_grid(i - 1), on_grid(i + 1, 0)
}

# Two real roots if n is even, and three if it is odd and more than 1. One is all ones.
function brown(    i, sum, product) {
    print "# Brown's almost linear system."
    declare_ranges("1e8")
    for (i = 1; i <= n; i++) {
        sum = sum " + x" i
        product = product (i > 1 ? "*x" : "x") i
    }
    for (i = 1; i < n; i++) print "x" i sum " = " n + 1
    print product " = 1"
}

# The system is strictly monotone, so it has one root.
function troesch(    i) {
    print "# Troesch's problem u'' = 10 sinh(10 u), u(0) = 0, u(1) = 1, by central differences."
    declare_ranges(10)
    for (i = 1; i <= n; i++)
        printf "%s - 2*x%d + %s = 10*sinh(10*x%d)/%d^2\n", on_grid(i - 1), i, on_grid(i + 1, 1), i, n + 1
}
