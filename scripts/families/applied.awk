# Families from applications, as people write them: with definitions and fractions. n is the size.
# Where data are random, the number of roots is that of data in general position.

function between(low, high) { return low + draw(high - low + 1) }
function nonzero(bound) { return (draw(2) ? 1 : -1) * between(1, bound) }
function decimal() { return sprintf("%.4f", nonzero(9999) / 1e4) }

# A number with the sign that joins it to a sum, of which it may be the first term.
function term(number, first) {
    if (first) return number
    return number ~ /^-/ ? " - " substr(number, 2) : " + " number
}

function require(condition, what) {
    if (condition) return
    print "family: " family " needs " what | "cat >&2"
    exit 2
}

# The critical points of a product of powers of m affine forms in n unknowns. There is one in each
# bounded region of the arrangement (Varchenko, 1995): binomial(m - 1, n) roots, all real.
function likelihood(    i, j, slope, weight) {
    require(m > n, "more terms than unknowns")
    print "# Maximum likelihood in a linear model."
    for (i = 1; i <= m; i++) {
        printf "let p%d = %d", i, nonzero(9999)
        for (j = 1; j <= n; j++)
            printf "%s*x%d", term(slope[i, j] = nonzero(9999)), j
        print ""
        weight[i] = between(1, 499)
    }
    for (j = 1; j <= n; j++) {
        for (i = 1; i <= m; i++)
            printf "%s/p%d", term(weight[i] * slope[i, j], i == 1), i
        print " = 0"
    }
}

# n particles, of which three are held at 0, 1 and infinity. There is one root for each order of
# the others between 0 and 1 (Cachazo, Mizera and Zhang, 2017): (n - 3)! roots, all real.
function scattering(    i, j, s) {
    require(n > 3, "at least 4 particles")
    print "# The scattering equations."
    for (i = 1; i <= n - 3; i++) {
        printf "%d/(z%d - 0)", between(1, 999), i
        printf " + %d/(z%d - 1)", between(1, 999), i
        for (j = 1; j <= n - 3; j++) {
            if (j > i) s[i, j] = s[j, i] = between(1, 999)
            if (j != i) printf " + %d/(z%d - z%d)", s[i, j], i, j
        }
        print " = 0"
    }
}

# The charges rest at the zeros of a Jacobi polynomial (Stieltjes, 1885), in any order: n! roots,
# all real.
function charges(    i, j, right, left) {
    print "# Equal charges at rest between two fixed ones."
    right = between(1, 9)
    left = between(1, 9)
    for (i = 1; i <= n; i++) {
        printf "%d/(x%d - 1) + %d/(x%d + 1)", right, i, left, i
        for (j = 1; j <= n; j++)
            if (j != i) printf " + 1/(x%d - x%d)", i, j
        print " = 0"
    }
}

# n measurements at distinct places. Without a, the equations are one function of b, with a triple
# pole for each place and a zero of order 5 at infinity: 3 n - 5 roots.
function fitting(    i, power, k, taken, place) {
    require(n > 1 && n < 10000, "2 to 9999 measurements")
    print "# Least squares for the Michaelis-Menten law."
    for (i = 1; i <= n; i++) {
        do k = between(1, 9999); while (k in taken)
        taken[k] = 1
        place[i] = sprintf("%.3f", k / 1e3)
        printf "let r%d = a*%s/(b + %s) - %.3f\n", i, place[i], place[i], between(100, 1999) / 1e3
    }
    for (power = 1; power <= 2; power++) {
        for (i = 1; i <= n; i++)
            printf "%sr%d*%s/(b + %s)^%d", (i > 1 ? " + " : ""), i, place[i], place[i], power
        print " = 0"
    }
}

# With a rate above 4 there is one point for each word of n lefts and rights: 2^n roots, all real.
function periodic(    k, last) {
    print "# Periodic points of the logistic map."
    last = "x"
    for (k = 1; k <= n; k++) {
        printf "let y%d = 4.5*%s*(1 - %s)\n", k, last, last
        last = "y" k
    }
    print last " = x"
}

# 2^(n - 1) roots, which are simple by Gleason's lemma.
function mandelbrot(    k) {
    print "# Centres of the Mandelbrot set's components."
    print "let z1 = c"
    for (k = 2; k <= n; k++)
        printf "let z%d = z%d^2 + c\n", k, k - 1
    print "z" n " = 0"
}

# A strip of n triangles, each of which can be flipped: 2^n roots. They are all real, since no bar
# is twice as long as another.
function truss(    k, j) {
    print "# A planar truss, from the lengths of its bars."
    print "let x0 = 0\nlet y0 = 0\nlet x1 = 1\nlet y1 = 0"
    for (k = 2; k <= n + 1; k++)
        for (j = k - 2; j < k; j++)
            printf "(x%d - x%d)^2 + (y%d - y%d)^2 = %.4f^2\n", k, j, k, j, between(6500, 12500) / 1e4
}

# One root.
function linear(    i, j) {
    print "# A dense linear system."
    for (i = 1; i <= n; i++) {
        for (j = 1; j <= n; j++)
            printf "%s*x%d", term(nonzero(99), j == 1), j
        print " = " nonzero(99)
    }
}

# One vector on a random hyperplane for each eigenvalue: n roots, all real.
function eigenpairs(    i, j, entry) {
    print "# Eigenpairs of a symmetric matrix."
    for (i = 1; i <= n + 1; i++) {
        for (j = 1; j <= n; j++) {
            if (!((i, j) in entry)) entry[i, j] = entry[j, i] = decimal()
            printf "%s*x%d", term(entry[i, j], j == 1), j
        }
        print " = " (i <= n ? "mu*x" i : 1)
    }
}

# The linear equations leave a cubic in the last voltage, which is monotone: 3 roots, one real.
function circuit(    k, conductance, current, onward) {
    print "# A resistor ladder with one nonlinear element."
    print "let v0 = 5"
    for (k = 1; k <= n; k++) {
        conductance = between(100, 999) / 100
        onward = sprintf("%.2f*(v%d - v%d)", conductance, k - 1, k)
        if (k > 1) print current " = " onward " + 0.001*v" (k - 1)
        current = onward
    }
    print current " = v" n "^3"
}

# Defines n random quadrics, which meet in 2^n points by Bezout's theorem.
function define_quadrics(    k, a, b) {
    for (k = 1; k <= n; k++) {
        printf "let q%d = %s", k, decimal()
        for (a = 0; a <= n; a++)
            for (b = (a ? a : 1); b <= n; b++)
                printf "%s%s*x%d", term(decimal()), (a ? "*x" a : ""), b
        print ""
    }
}

# 2^n roots.
function surplus(    k) {
    require(n > 2, "at least 3 unknowns")
    print "# Two equations follow from the others."
    define_quadrics()
    print "q1 + x1*q2 = 0\nq2 + x2*q3 = 0"
    for (k = 1; k <= n; k++)
        print "q" k " = 0"
}

# 2^n roots, each double.
function tangent(    k) {
    require(n > 1, "at least 2 unknowns")
    print "# Two surfaces touch at every root."
    define_quadrics()
    print "q2 + q1^2 = 0"
    for (k = 2; k <= n; k++)
        print "q" k " = 0"
}

# Defines the three coordinates of a vector, with @ in the formula for the coordinate's number.
function vector(name, formula,    k, text) {
    for (k = 1; k <= 3; k++) {
        text = formula
        gsub(/@/, k, text)
        print "let " name k " = " text
    }
}

# Defines the axes x, y, z and the origin p of frame `to` from those of frame `from`, which is the
# one before or after joint i. The twist is a rational point of the circle.
function joint(i, from, to,    c, s, u, v, cosine, sine, reach, offset, w) {
    c = family == "arm" ? "cos(t" i ")" : "c" i
    s = family == "arm" ? "sin(t" i ")" : "s" i
    u = between(1, 9)
    v = u + between(1, 9)
    cosine = "(" (v * v - u * u) "/" (v * v + u * u) ")"
    sine = "(" (2 * u * v) "/" (v * v + u * u) ")"
    reach = between(10, 99) "/100*"
    offset = between(10, 99) "/100*"
    w = "w" to
    if (i <= 3) {
        vector("x" to, c "*x" from "@ + " s "*y" from "@")
        vector(w, c "*y" from "@ - " s "*x" from "@")
        if (i != 3) vector("y" to, cosine "*" w "@ + " sine "*z" from "@")
        vector("z" to, cosine "*z" from "@ - " sine "*" w "@")
        vector("p" to, "p" from "@ + " offset "z" from "@ + " reach "x" to "@")
    } else {
        vector(w, cosine "*y" from "@ - " sine "*z" from "@")
        vector("z" to, sine "*y" from "@ + " cosine "*z" from "@")
        vector("x" to, c "*x" from "@ - " s "*" w "@")
        if (i != 4) vector("y" to, s "*x" from "@ + " c "*" w "@")
        vector("p" to, "p" from "@ - " offset "z" to "@ - " reach "x" from "@")
    }
    if (family == "arm-pairs") print c "^2 + " s "^2 = 1"
}

# Defines a frame from a quaternion a + b i + c j + d k, with its origin at random unless it is 1.
function frame(name, a, b, c, d,    norm, k, entries, axis) {
    norm = a * a + b * b + c * c + d * d
    split((a * a + b * b - c * c - d * d) " " 2 * (b * c + a * d) " " 2 * (b * d - a * c) " " \
        2 * (b * c - a * d) " " (a * a - b * b + c * c - d * d) " " 2 * (c * d + a * b) " " \
        2 * (b * d + a * c) " " 2 * (c * d - a * b) " " (a * a - b * b - c * c + d * d), entries, " ")
    for (k = 0; k < 9; k++) {
        axis = substr("xyz", int(k / 3) + 1, 1)
        printf "let %s%s%d = %d/%d\n", axis, name, k % 3 + 1, entries[k + 1], norm
    }
    for (k = 1; k <= 3; k++) printf "let p%s%d = %d/100\n", name, k, norm == 1 ? 0 : nonzero(99)
}

# The joint angles that bring the hand of a general arm with six revolute joints to a pose. The
# frame after the third joint is the same from the base and from the hand. There are 16 roots
# (Primrose, 1986; Lee and Liang, 1988).
function arm(    i, k, a, b, c) {
    require(n == 6, "6 joints")
    print "# The inverse kinematics of a six-joint arm."
    frame("0_", 1, 0, 0, 0)
    a = nonzero(9)
    b = nonzero(9)
    c = nonzero(9)
    frame("h6_", a, b, c, nonzero(9))
    for (i = 1; i <= 3; i++) joint(i, (i - 1) "_", i "_")
    for (i = 6; i >= 4; i--) joint(i, "h" i "_", "h" (i - 1) "_")
    for (k = 1; k <= 3; k++)
        printf "x3_%d = xh3_%d\nz3_%d = zh3_%d\np3_%d = ph3_%d\n", k, k, k, k, k, k
}
