# Roots in a geometric progression.
let n = 20
prod(x - 4^k, k = 1..n)
