#!/usr/bin/env bats
# The special functions. Values are closed forms, or from the tables of Abramowitz and Stegun.
load helpers
load roots

@test "special functions need no range" {
    has_roots 'gamma(x) = sqrt(pi); 0 < x < 1' '0.5 1'
    has_roots 'lgamma(x) = 0' '1 1' '2 1'
    has_roots 'erf(x) = 1/2' '0.476936 1'
    has_roots 'erfc(x) = 2'
    has_roots 'lambertw(x) = 1' '2.71828 1'
    has_roots 'besselk(1/2, x) = sqrt(pi/2)*exp(-1)' '1 1'
    has_roots 'coth(x) - 1/x = 0.999' '1000 1'
    has_roots 'asinh(x) = -50' '-2.59235e+21 1'
}

@test "their multiple roots, edges and poles" {
    has_roots 'erf(x) = 2*x/sqrt(pi)' '0 3'
    has_roots 'besselj(2, x) = 0; -1 < x < 6' '0 2' '5.13562 1'
    has_roots 'besselj(1/2, x) = 0; x < 4' '0 NA' '3.14159 1'
    has_roots 'bessely(0, x) = 0; x < 4' '0.893577 1' '3.95768 1'
    has_roots 'lambertw(x) = -1' '-0.367879 NA'
    has_roots 'digamma(x) = 0; x > -1' '-0.504083 1' '1.46163 1'
    has_roots '1/gamma(x) = 0; -2 <= x <= 2'
}

@test "a root at a branch point has no multiplicity, though both sides have order 1" {
    has_roots 'besselj(1/2, x^2) = x/2; -0.5 < x < 0.5' '0 NA'
    has_roots 'besseli(1/2, x^2) + x = 0; -0.5 < x < 0.5' '0 NA'
    has_roots 'lambertw(x^2 - exp(-1)) + 1 = x/2; -0.5 < x < 0.5' '0 NA'
}

@test "bessely of order -1/2 or -3/2 is zero at 0" {
    has_roots 'bessely(-1/2, x) = 0; x < 5' '0 NA' '3.14159 1'
    has_roots 'bessely(-3/2, x) = 0; x < 5' '0 NA' '4.49341 1'
    has_roots 'x = bessely(-1/2, 0); x > -1' '0 1'
    has_roots 'bessely(1/2, x) = 0; x < 4' '1.5708 1'
}

@test "their derivatives" {
    has_roots 'diff(besselj(2, x), x) = 0; 1 < x < 7' '3.05424 1' '6.70613 1'
    has_roots 'diff(gamma(x), x) = 0; 0 < x < 9' '1.46163 1'
    has_roots 'diff(atan2(y, x), y) = 1/2; y = 0; x > 0' '2 0 1'
}

@test "atan2 is pi on the negative axis" {
    has_roots 'atan2(y, x) = pi; x^2 + y^2 = 4' '-2 0 1'
    has_roots 'atan2(y, x) = -pi; x^2 + y^2 = 4'
    has_roots 'atan2(x, 2) = pi/3' '3.4641 1'
    has_roots 'ArcTan[2, x] == Pi/3' '3.4641 1'
}
