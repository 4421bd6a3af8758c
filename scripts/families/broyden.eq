# Broyden's tridiagonal system, from More, Garbow and Hillstrom, "Testing unconstrained
# optimization software" (1981).
let n = 10
vars x[1..n]
let x[0] = 0
let x[n + 1] = 0
for k = 1..n: -100 <= x[k] <= 100
for k = 1..n: (3 - 2*x[k])*x[k] - x[k - 1] - 2*x[k + 1] + 1 = 0
