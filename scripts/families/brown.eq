# Brown's almost linear system, from More, Garbow and Hillstrom (1981). It has two real roots if n
# is even, and three if it is odd and more than 1. One is all ones.
let n = 5
vars x[1..n]
for k = 1..n: -1e8 <= x[k] <= 1e8
for k = 1..n - 1: x[k] + sum(x[j], j = 1..n) = n + 1
prod(x[k], k = 1..n) = 1
