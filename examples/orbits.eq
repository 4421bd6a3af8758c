# Kepler's equation: the eccentric anomaly E of an orbit with eccentricity ecc at the mean anomaly
# M. The distance from the Sun has the unit of the semi-major axis a.
#
#   psolve --table orbits.csv --keep body orbits.eq

vars E
E - ecc*sin(E) = M
0 <= E <= 2*pi

print distance = a*(1 - ecc*cos(E))
