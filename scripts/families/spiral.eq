# Clusters within clusters.
let n = 10
prod(x + sum((I/1000)^j, j = 0..k), k = 0..n - 1)
