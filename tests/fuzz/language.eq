vars u[1..3], t
let f(s, K) = s^2/(K + s^2)
g(x) = diff(f(x, 2), x, 2)
let u[0] = 1
for k = 1..3: {let a[k] = mod(k, 2); u[k] = a[k]*g(u[k-1])}
det([[t, 1], [2, t]]^2 - eye(2)) = sum(u[k], k = 1..len(u))
print d = jacobian([norm(u), dot(u, u)], u)[1, 2]
complex t
