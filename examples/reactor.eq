# The folds of a cooled stirred tank with an exothermic reaction: the coolant temperatures Tc at
# which the reactor's temperature T jumps. Both are in kelvins.
#
#   psolve reactor.eq

vars T, Tc
let k = 7.2e10*exp(-8750/T)                                # the rate, by Arrhenius
let heat = 350 - T + 5e4/239*k/(1 + k) + 500/239*(Tc - T)  # flow, reaction and cooling

heat = 0
diff(heat, T) = 0
250 < T < 600
250 < Tc < 350

print conversion = k/(1 + k)
