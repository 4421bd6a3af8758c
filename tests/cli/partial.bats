# --partial: proven roots without the proof that they are all.
# shellcheck disable=SC2154 # bats sets these variables

load helpers

# Charges between two fixed ones rest once in each order, so there are n! roots, all real. From six
# charges on, a count takes far longer than finding them.
charges() {
    local i j
    for ((i = 1; i <= $1; i++)); do
        printf '4/(x%d - 1) + %d/(x%d + 1)' "$i" "${2:-3}" "$i"
        for ((j = 1; j <= $1; j++)); do
            ((i == j)) || printf ' + 1/(x%d - x%d)' "$i" "$j"
        done
        echo ' = 0'
    done
}

@test "an answer that is easily shown complete is the usual one" {
    local text usual
    for text in 'x^2 + y^2 = 5; x*y = 2' '(x - 1)^2 = y; y*x = 0' 'x*(x - 2); x*(y - 3)' \
        'sqrt(x) = x - 2' 'x = 1; x = 2' 'x*y = 1; x^2 = y; x^3 = 1' 'x = cos(x); 0 < x < 1'; do
        run psolve -e "$text"
        usual="$status $output"
        run psolve --partial --timeout 60 -e "$text"
        same "$status $output" "$usual"
    done
}

@test "without a count the status is 4, and JSON says that it is not complete" {
    charges 6 >in
    exits 4 --partial -f json -o out in
    says 'a trace test agrees'
    same "$(jq -c '[.complete, .dimension, has("error"), has("dimension")]' out)" '[false,null,false,true]'
    same "$(jq '[.roots[] | select(.real and .multiplicity == 1) | .point] | unique | length' out)" 720
}

@test "conditions and radicals select among the roots, and --count counts those" {
    { charges 6 && echo 'x1 < x2; w = sqrt(x1 + 2)'; } >in
    exits 4 --partial --count in
    prints 'dimension distinct with_multiplicity' ' 360 360'
}

# With equal fixed charges, the centre of the others is 0.
@test "a root whose zero cannot be proven is left out and counted" {
    { charges 6 4 && echo 'w = x1 + x2 + x3 + x4 + x5 + x6'; } >in
    exits 4 --partial --no-header in
    same "$output" ''
    says '720 left out'
}

@test "a zero that the form of the equations shows is printed" {
    { charges 6 && echo 'w*(x1 + 5) + w*x2^2 = 0'; } >in
    exits 4 --partial --vars w,x1,x2,x3,x4,x5,x6 --no-header in
    same "$(cut -f 1 <<<"$output" | uniq -c | xargs)" '720 0'
}

@test "at the timeout the roots so far are printed" {
    endless >in
    exits 4 --partial --timeout 1 -f json in
    says 'the time ran out'
    same "$(jq '.complete == false and (.roots | length > 0) and all(.roots[]; .residual < 1e-6)' <<<"$output")" true
}

@test "without the option a timeout fails, and points to it" {
    endless >in
    exits 1 --timeout 0.2 in
    same "$output" ''
    says 'use --partial'
}

@test "status 4 ranks between 1 and 3" {
    { endless && printf -- '---\nx*y = 0\n'; } >in
    exits 4 --partial --timeout 0.5 --batch -f json in
    same "$(jq -c .complete <<<"$output" | xargs)" 'false true'
    printf -- '---\nx = = 1\n' >>in
    exits 2 --partial --timeout 0.5 --batch in
}

@test "each row of a table may be partial" {
    endless | sed '$s/$/ + r/' >in
    exits 4 --partial --timeout 0.5 --sweep r=2,3 -f json in
    same "$(jq -c '[.values.r, .complete, has("error")]' <<<"$output" | xargs)" '[2,false,false] [3,false,false]'
}

@test "it applies only to roots and counts" {
    exits 2 --partial --bounds -e 'x^2 = 2'
    says '--partial applies only'
}
