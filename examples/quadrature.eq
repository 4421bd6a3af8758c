# Gauss's rule: n nodes x and weights w that integrate every polynomial of degree below 2n over
# [-1, 1].
#
#   psolve -D n=4 quadrature.eq

let n = 3
vars x[1..n], w[1..n]

sum(w[k], k = 1..n) = 2
for d = 1..2*n - 1: sum(w[k]*x[k]^d, k = 1..n) = (1 + (-1)^d)/(d + 1)
for k = 2..n: x[k - 1] < x[k]
