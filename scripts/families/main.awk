# The random numbers (the generator of Park and Miller), and the choice of a family.

# From 0 to bound - 1.
function draw(bound) { state = state * 48271 % 2147483647; return state % bound }

BEGIN {
    state = (20261220 + seed) % 2147483646 + 1
    if (family == "univariate") univariate()
    else if (family == "dense" || family == "decimal") quadrics()
    else if (family == "likelihood") likelihood()
    else if (family == "scattering") scattering()
    else if (family == "charges") charges()
    else if (family == "fitting") fitting()
    else if (family == "periodic") periodic()
    else if (family == "mandelbrot" || family == "centres") mandelbrot()
    else if (family == "truss") truss()
    else if (family == "linear") linear()
    else if (family == "eigenpairs") eigenpairs()
    else if (family == "circuit") circuit()
    else if (family == "surplus") surplus()
    else if (family == "tangent") tangent()
    else if (family == "arm" || family == "arm-pairs") arm()
    else if (family ~ /^(chebyshev|hermite|laguerre|legendre)$/) orthogonal()
    else if (family == "exponential") exponential()
    else if (family == "mignotte") mignotte()
    else if (family == "kameny") kameny()
    else if (family == "fewnomial") fewnomial()
    else if (family == "multiple") multiple()
    else if (family == "interest") interest()
}
