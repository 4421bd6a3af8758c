# The problem u'' = 10 sinh(10 u), u(0) = 0, u(1) = 1, by central differences, from Troesch, "A
# simple approach to a sensitive two-point boundary value problem" (1976). The system is strictly
# monotone, so it has one root.
let n = 10
vars x[1..n]
let x[0] = 0
let x[n + 1] = 1
for k = 1..n: -10 <= x[k] <= 10
for k = 1..n: x[k - 1] - 2*x[k] + x[k + 1] = 10*sinh(10*x[k])/(n + 1)^2
