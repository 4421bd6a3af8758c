# The voltage V at a load S, fed through a line of impedance Z from a bus at 1 per unit. The higher
# solution is the operating point; past the largest load there is none.
#
#   psolve --real power-flow.eq

let Z = 0.02 + 0.06*I
let S = 0.8 + 0.3*I

V*conj((1 - V)/Z) = S

print magnitude = abs(V)
