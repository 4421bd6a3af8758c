# Reimer's system.
let n = 4
vars x[1..n]
for d = 2..n + 1: sum(2*(-1)^(j + 1)*x[j]^d, j = 1..n) = 1
