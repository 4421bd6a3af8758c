# The natural frequencies w of three unit masses, joined by unit springs between two walls.
#
#   psolve springs.eq

let K = [[2, -1, 0], [-1, 2, -1], [0, -1, 2]]

det(K - w^2*eye(3)) = 0
w > 0

print period = 2*pi/w
