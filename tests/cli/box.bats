#!/usr/bin/env bats
# Real roots in a box. Values without a closed form are from mpmath's findroot.
# shellcheck disable=SC2154 # bats sets stderr
load helpers
load roots

# Checks the rows to six digits, and that the search itself gave them.
box_has_roots() {
    exits 0 -m box -f json -e "$1"
    contains "$output" '"method":"box"'
    exits 0 -m box --no-header -d 6 -e "$1"
    prints_roots "${@:2}"
    has_roots "$@"
}

# The chain x[i]^2 + x[i+1] = 2 has 2^n complex roots. Its only one in these ranges is all ones:
# each step takes x further from 1.
chain() {
    local i
    for ((i = 1; i <= $1; i++)); do echo "x$i^2 + x$((i % $1 + 1)) = 2; 0.8 <= x$i <= 1.5"; done
}

@test "transcendental equations, to any number of digits" {
    exits 0 --no-header -d 60 -e 'x = cos(x); -10 <= x <= 10'
    prints_roots '0.739085133215160641655312087673873404013411758900757464965681 1'
    exits 0 --no-header -d 60 -e 'x - 0.9*sin(x) = 0.3; -1e8 <= x <= 1e8'
    prints_roots '1.10351772030308698031974037787759517229310533352817100747691 1'
    box_has_roots 'x*exp(x) = 1; -5 < x < 5' '0.567143 1'
    box_has_roots '2^x = x^2; abs(x) <= 10' '-0.766665 1' '2 1' '4 1'
    box_has_roots 'tan(x) = x; 1 <= x <= 15' '4.49341 1' '7.72525 1' '10.9041 1' '14.0662 1'
}

@test "each function is refined with its derivative" {
    local f
    for f in sqrt cbrt abs sin cos tan cot sec csc exp log log10 log2 asin acos atan sinh cosh tanh; do
        exits 0 -m box --no-header -d 300 -e "$f(x) = $f(2/3); 0.5 <= x <= 0.9"
        prints_roots "0.$(printf '6%.0s' {1..299})7 1"
    done
    box_has_roots 'cbrt(x) + abs(x) = 6; -20 < x < -1' '-8 1'
}

@test "exact zeros" {
    box_has_roots 'sin(10*x) = x/2; -0.5 <= x <= 0.5' '-0.299146 1' '0 1' '0.299146 1'
    box_has_roots 'exp(x) = 1 + 2*x; -1 <= x <= 2' '0 1' '1.25643 1'
    box_has_roots 'x = cos(x) + y; sin(y) = 3*x*y; 0.5 < x < 1; -0.1 < y < 0.1' '0.739085 0 1'
    box_has_roots 'exp(x - 1) = 1 + y; log(x) + y = 0; 0.5 < x < 2; -1 < y < 1' '1 0 1'
    box_has_roots 'x*exp(x) = 1; y*exp(y) = 1; z = x - y; 0 < x < 1; 0 < y < 1' '0.567143 0.567143 0 1'
    box_has_roots 'exp(x) = 1 + 1e-200; -1 < x < 1' '1e-200 1'
}

@test "roots on an edge" {
    box_has_roots 'exp(x)*sin(x) = 0; 0 <= x <= 2*pi' '0 1' '3.14159 1' '6.28319 1'
    box_has_roots 'exp(x)*sin(x) = 0; 0 < x < 2*pi' '3.14159 1'
    box_has_roots 'exp(x) = 2; 0 <= x <= log(2)' '0.693147 1'
    box_has_roots 'exp(x) = 2; 0 <= x < log(2)'
    box_has_roots 'x = cos(x); 0 < x < 1; x >= cos(x)' '0.739085 1'
    box_has_roots '2^x = x^2; 0 < x < 10; x^2 != 4' '4 1'
    box_has_roots '2^x = x^2; 2 + 1e-100 <= x <= 4' '4 1'
    box_has_roots 'x = cos(y); y = cos(x); 0 < x <= y < 1' '0.739085 0.739085 1'
    box_has_roots 'x = cos(y); y = cos(x); 0 < x < y < 1'
}

@test "a root must be in the domain of each function in a condition" {
    box_has_roots 'exp(x) = 1; x*sqrt(x - 1e-30) >= 0; -1 < x < 2'
    box_has_roots 'exp(x) = 1; abs(sqrt(x - 1e-30)) < 1; -1 < x < 2'
    box_has_roots 'exp(x) = 1; x*asin(x + 1 + 1e-30) >= 0; -1 < x < 2'
    box_has_roots 'exp(x) = 1; log(x) < 5; -1 < x < 2'
    box_has_roots 'exp(2*x - pi) = 1; tan(x) > 0; -1 < x < 2'
    box_has_roots 'exp(x) = 1; sqrt(x) >= 0; -1 < x < 2' '0 1'
    box_has_roots 'exp(x) = exp(1); asin(x) > 0; -1 < x < 2' '1 1'
}

@test "a tie goes to even, and a near tie does not" {
    exits 0 --no-header -d 2 -e 'exp(8*x - 1) = 1; 0 < x < 1'
    prints_roots '0.12 1'
    exits 0 --no-header -d 2 -e 'exp(8*x - 1) = 1 + 1e-500; 0 < x < 1'
    prints_roots '0.13 1'
}

@test "surplus equations" {
    box_has_roots '2^x = x^2; sin(pi*x/4) = 1; -10 < x < 10' '2 1'
    box_has_roots 'x = cos(x); x^2 = x*cos(x); -1 < x < 1' '0.739085 1'
    box_has_roots 'x = cos(x); x = 0.739085133215160641655312087673873404; 0 < x < 1'
    box_has_roots '(x - 1)^2 = 0; x^3*exp(x - 1) = 1; 0 < x < 2' '1 1'
}

@test "the search works on the simplified model" {
    has_roots '(exp(x) - 2)^2 = 0; 0 < x < 1' '0.693147 2'
    has_roots '(x - cos(x))^3*(exp(x) - 2)^2*exp(x) = 0; 0 < x < 1' '0.693147 2' '0.739085 3'
    has_roots '(x - cos(x))^2 = 0; y = log(x) + 2*x; 0 < x < 1' '0.739085 1.17583 2'
    has_roots 'log(x)*(x + 1)*(x - cos(x)) = 0; -2 < x < 2' '0.739085 1' '1 1'
    has_roots 'x*(exp(x) - 2) = 0; y = sqrt(x); -1 < x < 1' '0 0 NA' '0.693147 0.832555 1'
}

@test "the search hands a part without functions over to algebra" {
    has_roots 'exp(x)*(x^2 + y^2 - 2) = 0; x*y = 1; 0 < x < 2; 0 < y < 2' '1 1 2'
}

@test "a removable singularity is no root, and no obstacle" {
    box_has_roots 'sin(x)/x = 1/2; -5 < x < 5' '-1.89549 1' '1.89549 1'
    box_has_roots '(exp(x - 1) - 1)/(x - 1) = 2; -5 < x < 5' '2.25643 1'
}

@test "a multiple root or a pole that is left out is no obstacle" {
    box_has_roots 'tan(x) = x; 0 < x < 10' '4.49341 1' '7.72525 1'
    box_has_roots 'tan(0.1*x) = 0.1*x; x != 0; -50 < x < 50' '-44.9341 1' '44.9341 1'
    box_has_roots 'cos(x)*cosh(x) = 1; 0 < x < 10' '4.73004 1' '7.8532 1'
    box_has_roots 'sin(x)/x^2 = cos(x)/x; -5 < x < 5' '-4.49341 1' '4.49341 1'
    box_has_roots 'x*cot(x) = 1/2; -2 < x < 2' '-1.16556 1' '1.16556 1'
    box_has_roots 'sqrt(x) = sin(pi*x); 0 < x < 0.1'
    box_has_roots 'a*cosh(50/a) - a = 50*cosh(1) - 50; 0 < a < 1e4' '50 1'
    box_has_roots 'a*sinh(50/a) = 50*sinh(1); 0 < a < 1e4' '50 1'
    box_has_roots 'exp(x - 3) = x - 2; 0 <= x <= 5; x != 3'
}

@test "values beyond the range of a double are no obstacle" {
    box_has_roots '3^x + 4^x = 5^x; -1e8 < x < 1e8' '2 1'
    box_has_roots 'exp(x) = sinh(x) + 2; -1e8 < x < 1e8' '-1.31696 1' '1.31696 1'
    box_has_roots 'exp(100/x)/(exp(100/x) - 1)^2 = 2; 0 < x < 1000' '144.27 1'
    exits 1 -e 'exp(x) = 1e400*2^x; 0 < x < 1e8'
}

@test "series hide no root at the point, or beside it" {
    box_has_roots 'tan(x) = x; 0 <= x < 10' '0 3' '4.49341 1' '7.72525 1'
    has_roots 'sqrt(x) = 2*sin(x); 0 <= x < 3' '0 NA' '0.255512 1' '2.28476 1'
    exits 1 -e 'sin(x) = (1 - 1e-40)*x; 0 < x < 1'
    box_has_roots '(tan(x) - x)*(x - 0.01) = 0; 0 < x < 1' '0.01 1'
}

@test "what no substitution proves is an error" {
    exits 1 -e 'x = cos(x); y = sin(2*x) - 2*sin(x)*cos(x); 0 < x < 1'
    same "$output" ''
    says 'y cannot be told from zero'
}

@test "a region that cannot be settled is named" {
    exits 1 -e 'exp(x - 3) = x - 2 + 1e-40; 0 <= x <= 5'
    same "$output" ''
    says 'cannot settle the region 2.9'
    exits 1 -e 'exp(x) = y + x; 0 <= x <= 1; 0 <= y <= 3'
    says 'fewer equations than unknowns'
    exits 1 -m box -e 'x^2 - 2*x + 1 = 1e-40; 0 <= x <= 5'
    says 'use --method auto'
    has_roots 'x^2 - 2*x + 1 = 1e-40; 0 <= x <= 5' '1 1' '1 1'
}

@test "a search needs real numbers" {
    exits 1 -m box -e 'x^3 = 2*x + y; y^3 = x'
    says 'add --real'
    exits 2 -e 'x = I*cos(x); 0 < x < 1'
    says 'not real'
    exits 1 -m groebner -e 'x = cos(x); 0 < x < 1'
    says 'use --method box'
}

@test "with --real, the equations may imply the ranges" {
    exits 0 -r -m box --no-header -d 6 -e 's^2 + c^2 = 1; 3*s = 4*c'
    prints_roots '-0.6 -0.8 1' '0.6 0.8 1'
    exits 0 -r --no-header -d 6 -e 'x = cos(x)'
    prints_roots '0.739085 1'
    exits 1 -m box -e 's^2 + c^2 = 1; 3*s = 4*c'
}

@test "an empty box says nothing of the rest" {
    exits 0 -e 'x = cos(x); 1 < x < 2'
    says 'no real solutions that meet the conditions'
    box_has_roots 'x = cos(x); 2 < x < 1'
}

@test "auto is not held up by 2^100 complex roots" {
    exits 0 --timeout 100 --no-header <(chain 100)
    prints "$(printf '1 %.0s' {1..101})0"
    exits 1 --timeout 100 --count <(chain 100 | sed 's/;.*//')
    says 'too large'
}

@test "auto keeps the roots that only complex values give" {
    has_roots 'sqrt(x)*sqrt(y) = -2; x = y; -5 < x < 5; -5 < y < 5' '-2 -2 1'
}

@test "a curve outside the box does not count" {
    has_roots '(x - 5)*(x - 1) = 0; (x - 5)*(y - 2) = 0; 0 < x < 3; 0 < y < 3' '1 2 1'
}

@test "a search that runs out of room says so" {
    skip_if_sanitized
    exits 1 -m box --max-memory 8M -e 'sin(x) = 0; 0 <= x <= 1e7'
    says 'the search has no room'
}
