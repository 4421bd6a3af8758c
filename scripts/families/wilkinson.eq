# Wilkinson's polynomial.
let n = 20
prod(x - k, k = 1..n)
