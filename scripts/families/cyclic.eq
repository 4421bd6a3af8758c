# The cyclic n-roots.
let n = 5
vars x[1..n]
for d = 1..n - 1: sum(prod(x[mod(k + j, n) + 1], j = 0..d - 1), k = 0..n - 1) = 0
prod(x[k], k = 1..n) = 1
