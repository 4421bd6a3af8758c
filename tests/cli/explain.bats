#!/usr/bin/env bats
# --explain and the JSON key "method" tell what an answer rests on.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

@test "a count names the route that gave it" {
    exits 0 --count -m bezout -f json "$DATA/two-conics.eq"
    same "$(jq -c '[.method, .distinct]' <<<"$output")" '["groebner",3]'
}

@test "a named method shows the simplifications that it gets" {
    for method in groebner homotopy gcp sparse hidden bezout subresultant; do
        exits 0 --explain -r --no-header -m "$method" -e '(x^2 - 1)^2*(x - 2); y = 2x'
        says 'linear equations are solved, and leave 1 unknown'
        says 'a product splits the system into 2'
        says 'powers are taken off, for a multiplicity of 2'
        prints '-1 -2 2 0' '1 2 2 0' '2 4 1 0'
    done
}

@test "a named method solves a linear system itself" {
    for pair in "gcp:Macaulay's matrix" sparse:Canny-Emiris bezout:Bezout 'subresultant:triangular system'; do
        exits 0 --explain -r --no-header -m "${pair%%:*}" -e 'x + y = 3; x - y = 1'
        says 'as polynomials: 2 equations in 2 unknowns'
        says "${pair#*:}"
        [[ $stderr != *'linear equations are solved'* ]]
        prints '2 1 1 0'
    done
}

@test "a census that only exact zeros need is shown" {
    # (1, 0) and (0, 1) are roots, and no equation vanishes on a whole axis.
    exits 0 -m homotopy --explain -e 'x^2 + y^2 + 3x*y - 1; x^2 - 2y^2 + 5x*y - x + 2y'
    says 'reach the bound'
    says 'exact values need a census of the roots with x = 0'
    says 'exact values need a census of the roots with y = 0'
    says 'census modulo'
}

@test "the bases at each lifting prime are shown" {
    exits 0 -m gcp --explain "$DATA/three-double-roots.eq"
    says 'at each prime, a new Groebner basis'
}

@test "the test of a tie is shown" {
    exits 0 -d 1 --explain -e '20x = 3'
    says 'needs a count of the roots on it'
}
