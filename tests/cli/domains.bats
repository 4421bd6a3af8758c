#!/usr/bin/env bats
# Where functions and powers are defined, whether they cancel or not, and by whatever route.
# shellcheck disable=SC2154 # bats sets stderr and output
load helpers
load roots

@test "a function that cancels keeps its domain" {
    has_roots 'log(x) + log(x + 5) = log(x) + log(2); -10 < x < 10'
    has_roots 'sqrt(x - 3) + 2^x = 4 + sqrt(x - 3); -5 < x < 5'
    has_roots 'sqrt(x - 2) + 2^x = 4 + sqrt(x - 2); -5 < x < 5' '2 1'
    has_roots 'x^2 + log(x) = 4 + log(x); x < 9' '2 1'
    has_roots 'x*(x - 1)*(x - 2) + 0*asin(x) = 0; x > -9' '0 1' '1 1'
    has_roots 'atan(x) + x^2 + 1 = atan(x)'
    has_roots 'x^2 + pi^2/4 + 0*atan(x) = 0' '0 -1.5708 1' '0 1.5708 1'
    has_roots 'x^2 + log(x) = 4 + log(x)' '-2 0 1' '2 0 1'
}

@test "so does one that a parameter cancels" {
    exits 0 --no-header -D a=0 -e 'a*log(x) + 2^x = 1/4; -5 < x < 5'
    prints
    exits 0 --no-header --sweep a=0:0:1 -e 'a*log(x) + x = -2; x < 5'
    prints
}

@test "--echo keeps such a function, and a base that may be zero" {
    for text in 'x^2 + log(x) = 4 + log(x); x < 9' '2^x + 0*(x - 3)^(1/4) = 4; -5 < x < 5' \
        'x^pi*(x - 1) = 0; 0 <= x <= 2' 'x^2 + 0*x^pi = x; x < 2'; do
        psolve --echo -e "$text" >echoed
        same "$(psolve -q echoed)" "$(psolve -q -e "$text")"
    done
}

@test "a power with a positive constant exponent takes the base 0" {
    has_roots 'x^pi*(x - 1) = 0; 0 <= x <= 2' '0 NA' '1 1'
    has_roots 'x^pi*(x - 1) = 0; 0 < x <= 2' '1 1'
    has_roots '(x - 1)^sqrt(2)*(3 - x)^pi*(x - 2) = 0; 1 <= x <= 3' '1 NA' '2 1' '3 NA'
    has_roots '(x^pi)^pi*(x - 1) = 0; 0 <= x <= 2' '0 NA' '1 1'
    has_roots 'x^(-pi)*(x - 1) = 0; 0 <= x <= 2' '1 1'
    has_roots 'x^2*(x - 1) = 0; x^pi < 1/2' '0 2'
    has_roots 'x^2 + 0*x^pi = x; x < 2' '0 1' '1 1'
    has_roots 'x*(x - 1)*exp(x) + asin(x^pi/2) = asin(x^pi/2); -2 < x < 2' '0 1' '1 1'
    has_roots 'x*(x - 1) + (x^pi)^pi = (x^pi)^pi; -2 < x < 2' '0 1' '1 1'
    has_roots 'x = 1 + 0^pi' '1 0 1'
    exits 0 -f json -e 'x^pi = 0; 0 <= x <= 2'
    same "$(jq -c '[.roots[].multiplicity]' <<<"$output")" '[null]'
}

@test "an exponent that is a fraction in disguise is that fraction" {
    has_roots 'x^(log(8)/log(2)) = -8; -5 < x < 5' '-2 1'
    has_roots 'x^(sqrt(2)^2) = 4' '-2 0 1' '2 0 1'
    has_roots 'x^(2*sin(pi/6)) = -3' '-3 0 1'
}

@test "a note says when negative bases are left out" {
    has_roots 'x^pi = 1; -2 < x < 2' '1 1'
    says 'negative bases are left out'
    has_roots 'x^x = 4; -3 < x < 3' '2 1'
    says 'negative bases are left out'
    has_roots 'x^x = 4; 1 < x < 3' '2 1'
    same "$stderr" ''
}

@test "a note says when --method box leaves out negative radicands" {
    local text='sqrt(x)*sqrt(x - 3) = -2; -9 < x < 9'
    has_roots "$text" '-1 1'
    exits 0 --no-header -m box -e "$text"
    prints
    says 'radicand is negative'
}

@test "the multiplicity at a kink is the same by every route" {
    for method in auto box groebner; do
        exits 0 --no-header -m "$method" -e 'x^2 + x = 0; x*abs(x) = 0; -1 <= x <= 1'
        prints '0 2 0'
    done
}

@test "with a modulus, only real solutions are denied" {
    has_roots 'abs(z) = 1; z^2 + z + 1 = 0'
    says 'no real solutions'
}

@test "a relation among constants that is not seen gives no false count of zero" {
    run --separate-stderr psolve -e 'x*y = exp(1/125); z = (x*y)^5; w = z^5; w^5 = exp(1)'
    ((status == 1 || status == 3))
    run --separate-stderr psolve -r --no-header -d 6 -e 'let a = atan(tan(60000))' \
        -e 'let b = 60000 - 19099*pi' -e 'x^2 = 2; (x + a)*(x - a) = (x + b)*(x - b)'
    ((status == 1)) || prints_roots '-1.41421 1' '1.41421 1'
    has_roots 'x = pi; x^2 = exp(1)'
}
