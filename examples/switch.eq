# The steady states of two genes that repress each other (Gardner, Cantor and Collins, 2000). The
# trace of the Jacobian is -2, so a state is stable where its determinant is positive.
#
#   psolve --real switch.eq

let a = 3
let repression(s) = a/(1 + s^2)

vars u, v
let rates = [repression(v) - u, repression(u) - v]
rates = 0

print determinant = det(jacobian(rates, [u, v]))
