# Katsura's system, in n + 1 unknowns: 2^n roots.
let n = 6
vars x[0..n]
for m = 0..n - 1: sum(x[abs(k)]*x[abs(m - k)], k = m - n..n) = x[m]
sum(x[abs(k)], k = -n..n) = 1
