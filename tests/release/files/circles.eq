# Two circles.
vars x, y
let r = 5
x^2 + y^2 = r^2
(x - 1)^2 + y**2 - 20
