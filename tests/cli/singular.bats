#!/usr/bin/env bats
# Singular roots in several unknowns, and complex roots in a region. Multiplicities are from Taylor
# series. The other values are closed forms, branches of Lambert's W, or the roots of tan(x) = x.
# shellcheck disable=SC2154 # bats sets stderr and output
load helpers
load roots

@test "curves that touch" {
    local curves='exp(x) + x*y = 1 + sin(y); sin(x) + x^2*y = sinh(y); -1 < y < 1'
    has_roots "$curves; -1 < x < 1" '0 0 2'
    has_roots "$curves; 0 <= x < 1" '0 0 2'
    has_roots "$curves; 0 < x < 1"
    has_roots 'sin(x) + sinh(y) = x + y; sin(x) + x = sin(y) + y; -1 < x < 1; -1 < y < 1' '0 0 5'
    has_roots 'sin(x) + sin(y) = 2 + (x - y)^2; x + exp(x) = y + exp(y); 0 < x < 3; 0 < y < 3' '1.5708 1.5708 2'
    has_roots 'exp(x^2 - 2) + y + sin(y) = x^2 - 1; sin(y) + x*y = (x^2 - 2)^2; 1.3 < x < 1.5; -1 < y < 1' '1.41421 0 2'
}

@test "a root where the whole Jacobian vanishes" {
    has_roots 'sin(x)^2 + sinh(y)^3 = x*y^3; x*sinh(x) - y^2*sin(y) = x^3*y; -0.3 < x < 0.3; -0.3 < y < 0.3' '0 0 6'
}

@test "a point of a curve of solutions gets no hole" {
    exits 1 -e 'sin(x) = sin(y); sinh(x) = sinh(y); -1 < x < 1; -1 < y < 1'
}

@test "complex roots have their analytic multiplicities" {
    has_roots 'complex z; cos(z) = 1; abs(z) < 7' '-6.28319 0 2' '0 0 2' '6.28319 0 2'
    has_roots 'complex z; sin(z) = z - z^3/6; abs(z) < 2' '0 0 5'
    has_roots 'complex z; exp(z - 1 - I) = z - I; abs(z) < 3' '1 1 2'
    has_roots 'complex z; log(z) = z - 1; abs(z - 1) < 1/2' '1 0 2'
    has_roots 'complex z, w; sin(z) = w; exp(w) = 1 + z; abs(z) < 1; abs(w) < 1' '0 0 0 0 2'
}

@test "so have the complex roots of a power" {
    has_roots 'complex z; z*(exp(z) - z)^2 = 0; abs(z) < 2' '0 0 1' '0.31813 -1.33724 2' '0.31813 1.33724 2'
    has_roots 'complex z; z*(exp(z) - 1)^2 = 0; abs(z) < 2' '0 0 3'
    has_roots 'complex z; tan(z)*(z - pi/2)^2 = 0; abs(z) < 2' '0 0 1'
}

@test "complex roots on the edge of a region" {
    has_roots 'complex z; sin(z) = 0; abs(z) <= pi' '-3.14159 0 1' '0 0 1' '3.14159 0 1'
    has_roots 'complex z; sin(z) = 0; abs(z) < pi' '0 0 1'
    has_roots 'complex z; cosh(z) = -1; 0 <= re(z) <= 1; -pi < im(z) <= pi' '0 3.14159 2'
}

@test "complex roots among poles" {
    has_roots 'complex z; tan(z) = z; abs(z) < 5' '-4.49341 0 1' '0 0 3' '4.49341 0 1'
    has_roots 'complex z; cot(z) = 1/z; abs(z) < 5' '-4.49341 0 1' '4.49341 0 1'
    has_roots 'complex z; exp(z) = 1/z^2; abs(z) < 3' '0.703467 0 1' '-1.58805 -1.54022 1' '-1.58805 1.54022 1'
    has_roots 'complex z; (1 - cos(z))/z^2 = 1/2; abs(z) < 3'
    [[ $stderr == *"no solutions that meet the conditions"* ]]
}
