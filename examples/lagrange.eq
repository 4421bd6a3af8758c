# The three points on the line from the Earth to the Moon where a satellite stays at rest as they
# turn. The unit is their distance, the origin their centre of mass, and mu the Moon's share of it.
#
#   psolve lagrange.eq

let mu = 0.01215
let pull(mass, d) = mass*d/abs(d)^3

x = pull(1 - mu, x + mu) + pull(mu, x - 1 + mu)
-2 < x < 2
