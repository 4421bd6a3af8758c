#!/usr/bin/env bats
# Angles whose ranges follow from other unknowns, or from several conditions together.
# shellcheck disable=SC2154 # bats sets stderr and output
load helpers
load roots

# Checks how many roots a text has, and that none is left to another period.
has_all() {
    exits 0 -f json -e "$1"
    same "$(jq -c '[(.roots | length), .one_period]' <<<"$output")" "[$2,null]"
    same "$stderr" ''
}

# sin(x) = 1/2 at pi/6 + 2 k pi and 5 pi/6 + 2 k pi: -9.95, -5.76, -3.67, 0.52, 2.62, 6.81, 8.90.
@test "a range may end at another unknown" {
    has_roots 'sin(x) = 1/2; 0 < x < L; L = 7' '7 0.523599 1' '7 2.61799 1' '7 6.80678 1'
    has_all 'sin(x) = 1/2; 0 < x < L; L^2 = 100' 4
    has_all 'sin(x) = 1/2; 0 < x < L; (L - 3)*(L - 7) = 0' 5
    has_all 'sin(x) = 1/2; 0 < x < L; L = 20*sin(x)' 4
    has_all 'sin(x) = 1/2; 0 < L*x < 10; L^2 = 1' 7
}

@test "a range may follow from a condition that is not linear" {
    has_roots 'sin(a) = 1/2; (a - 9)^2 < 1' '8.90118 1'
    has_all 'sin(x) = 1/2; x^2 < 100' 7
    has_all 'sin(x) = 1/2; x^2 - x < 45' 5
    has_all 'sin(x) = 1/2; x*(10 - x) > 0' 4
    has_all 'sin(x) = 1/2; sqrt(x) < 3' 4
    has_all 'sin(x) = 1/2; log(x) < 2' 3
    has_all 'sin(x) = 1/2; 1/(1 + x^2) > 1/50' 5
    has_all 'sin(x) = 0; sin(y) = 0; x^2 + y^2 < 45' 13
}

@test "ranges may follow from sums and differences" {
    local text='sin(a) = 0; sin(b) = 0; 9 < a + b < 20; -1 < a - b < 1'
    has_roots "$text" '6.28319 6.28319 1' '9.42478 9.42478 1'
    exits 0 --no-header -d 6 -m box -e "$text"
    prints_roots '6.28319 6.28319 1' '9.42478 9.42478 1'
    has_all 'sin(a) = 0; sin(b) = 0; a + b > 1; a - 2b > -1; 2a - b < 10' 2
}

@test "JSON names the angles that are given for one period" {
    exits 0 -f json -e 'sin(a) = 0; cos(b) = 0; x = 1; 0 < b < 9'
    same "$(jq -c '[.complete, .one_period]' <<<"$output")" '[true,["a"]]'
    exits 0 -f json --count -e 'sin(a) = 0; a > 1'
    same "$(jq -c .one_period <<<"$output")" '["a"]'
    exits 0 -f json -e 'sin(x) = 0; L*(L - 1) = 0; -1 < L*x < 10'
    same "$(jq -c .one_period <<<"$output")" '["x"]'
    exits 0 -f json --sweep c=0.01:0.9:0.01 -e 'sin(a) = c'
    same "$(jq -c .one_period <<<"$output" | sort -u)" '["a"]'
}
