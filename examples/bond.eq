# The yield r of a ten-year bond with a face value of 100 and a yearly coupon of 5.
#
#   psolve -D price=92 bond.eq

let price = 100
let value = sum(5/(1 + r)^k, k = 1..10) + 100/(1 + r)^10

value = price
r > 0

print duration = -(1 + r)*diff(value, r)/price   # Macaulay's, in years
