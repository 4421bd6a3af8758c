# The pH of 50 ml of 0.1 M acetic acid, after V ml of 0.1 M sodium hydroxide.
#
#   psolve --sweep V=0:60:5 titration.eq

let V = 25
let Ka = 1.75e-5
let Kw = 1e-14
let diluted(volume) = 0.1*volume/(50 + V)

vars H
H + diluted(V) = Kw/H + diluted(50)*Ka/(Ka + H)   # the charges balance
H > 0

print pH = -log10(H)
