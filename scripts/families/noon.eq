# Noonburg's neural network.
let n = 3
vars x[1..n]
for k = 1..n: x[k]*(sum(x[j]^2, j = 1..n) - x[k]^2) + 1 = 1.1*x[k]
