vars x, y
x^2 + y^2 = r^2
y = a*x
