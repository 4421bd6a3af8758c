# The straight line that fits the readings of a sensor best, by least squares.
#
#   psolve --real --data calibration.csv calibration.eq

vars slope, offset
let squares = sum((slope*load[k] + offset - reading[k])^2, k = 1..len(load))

diff(squares, slope) = 0
diff(squares, offset) = 0

print rms = sqrt(squares/len(load))
