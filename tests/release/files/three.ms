y, x, I
0
x*x - 0.25,
y/2
 - x,
I^2 - 2*y
