let u = sqrt(x + 1)/y^0.3
3cos(a) + sin^2(a - 30°) = √2*u; abs(x) = 2^y + log(pi)
0 < x <= 1; y != cbrt(-8)
