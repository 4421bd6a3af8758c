# Morgan's system from economics.
let n = 6
vars x[1..n]
for k = 1..n - 1: (x[k] + sum(x[j]*x[j + k], j = 1..n - k - 1))*x[n] = k
sum(x[k], k = 1..n - 1) + 1 = 0
