#!/usr/bin/env bats
# Constants of high degree, which are parameters until something is zero; and long exponents.
load helpers
load roots

@test "constants of high degree have their values" {
    has_roots 'x = 9.6^0.33 + 11^0.33' '4.31563 0 1'
    has_roots 'x = 10^(-3.3018/20)' '0.68377 0 1'
    has_roots 'cos(51.20°) + cos(8.84°) + sin(73.76°) = x*sin(49.44°)' '3.38915 0 1'
    has_roots 'x = (-8.1)^0.33' '1.0152 1.71662 1'
    counts 'x^60 = sin(pi/1031)' '0 60 60'
}

@test "angles of every quadrant keep their signs" {
    has_roots 'x = sin(200.5°) + 2*cos(-100.5°) + 4*sin(-400.5°) + cos(120°) + cos(90°)' '-3.81247 0 1'
}

@test "a four-bar linkage has two positions" {
    counts '1.8*cos(82.86°) + 3*cos(a) - 2.5*cos(b) = 4; 1.5*sin(82.86°) + 3*sin(a) = 2.5*sin(b)' '0 2 2'
}

@test "a relation among the constants may add, remove or join roots" {
    local a='2*sin(25.6°)*cos(25.6°)' b='sin(51.2°)'
    has_roots "x = $a; x = $b" '0.779338 0 1'
    has_roots "x = $a - $b" '0 0 1'
    has_roots "($a - $b)*x^2 + x = 2" '2 0 1'
    has_roots "(x - $a)*(x - $b) = 0" '0.779338 0 2'
    has_roots 'cos(a - 37°) = 1' '0.645772 0 2'
    has_roots "(x - $a)/(x - $b) = 0"
    has_roots "(x^2 - $a)/(x^2 - $b) = 0"
    counts "x*(x - 1) = 0; x*(y - $a) = 0; (y - $b)*(y - 3*x) = 0; y*(y - $b) = 0" '0 3 3'
}

@test "a relation among the constants may add a curve" {
    local a='(log(2) + log(3) + log(5))' b='log(30)'
    exits 3 --no-header --count -e "x*$a = y*$b; x = y"
    prints '1 0 0'
    exits 3 --no-header --count -e "(x*$a - y)*(x - 1) = 0; (x*$b - y)*(y - 2) = 0"
    prints '1 1 1'
}

@test "known values pass down a chain of radicals" {
    local text='x0 = 2'
    for k in {1..30}; do
        text+="; x$k = sqrt(x$((k - 1)) + 1)"
    done
    exits 0 -e "$text"
    same "${#lines[@]}" 2
    contains "$output" $'\t1.6180339887498'
}

@test "an exponent may have any number of decimals" {
    exits 0 -r -e 'x^0.123456789 = 2'
    contains "$output" 274.37402042757
    exits 0 -r -e '(1 + r)^0.38123 = 1.1'
    contains "$output" 0.28403444260112
}

@test "the rows of a sweep are those that are solved alone" {
    local text row
    for text in 'x*y = 10^-6.35*L; x + y^2*x = 10^-1.33' \
        'L*cos(82.86°) + 3*cos(a) - 2.5*cos(b) = 4; L*sin(82.86°) + 3*sin(a) = 2.5*sin(b)'; do
        exits 0 -r -e "$text" -D L=1.9
        row=${lines[1]%$'\t'*}
        exits 0 -r -e "$text" --sweep L=1:2:0.002
        contains "$output" $'\t1.9\t'"$row"
    done
}
