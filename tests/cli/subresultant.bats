#!/usr/bin/env bats
# The route that McNaughton's method takes, as --explain tells it.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

solves() {
    exits 0 -m subresultant --explain "$@"
}

# Checks the first columns of the roots: the real and imaginary part of each unknown.
roots_are() {
    local columns
    columns=$(wc -w <<<"$1")
    same "$(tail -n +2 <<<"$output" | cut -f "1-$columns" | tr '\t' ' ' | sort)" \
        "$(printf '%s\n' "$@" | sort)"
}

@test "the first subresultant gives the first unknown" {
    # The difference of the equations is x y + y^2 - 6, and the resultant is (y^2 - 4) (2 y^2 - 9).
    solves -d 3 -e 'vars x,y; x^2+y^2=5; x^2+x*y+2*y^2=11'
    says 'in the given coordinates:'
    says 'level 1: degree 1 in x, 3 terms, the subresultant R_{x,1}'
    says 'x*y + y^2 - 6'
    says 'back-substitution: 4 candidates, 4 solutions'
    roots_are '1 0 2 0' '-1 0 -2 0' '0.707 0 2.12 0' '-0.707 0 -2.12 0'
}

@test "an equation that is linear in the unknown is its own subresultant" {
    solves -e 'vars x,y; x^2+y^2=5; x*y=2'
    says 'level 1: degree 1 in x, 2 terms'
    roots_are '1 0 2 0' '2 0 1 0' '-1 0 -2 0' '-2 0 -1 0'
}

@test "extraneous factors are divided out" {
    # Degrees would square at each level: 4, 16, 256. The second level is cut to Bezout's 8.
    solves "$DATA/subresultant-four-quadrics.eq"
    says 'in the given coordinates:'
    says 'back-substitution: 64 candidates, 16 solutions'
}

@test "a multiple root is a case of its own" {
    # At y = 2 the gcd is (x - 1)^2. The other root has 3 (x + 1) = x + 2.
    solves -e 'vars x,y; (x-1)^2*(x+1)+(y-2); (x-1)^2*(x+2)+3*(y-2)'
    says 'triangular system 2 modulo'
    roots_are '1 0 2 0 2' '-0.5 0 0.875 0 1'
}

@test "a point at which both leading coefficients vanish is no root" {
    # The difference is x + 1, and then y = 2. At y = 0 the equations are x - 1 and 2 x.
    solves -e 'vars x,y; y*x^2+x-1; y*x^2+2*x'
    says 'in the given coordinates:'
    roots_are '-1 0 2 0'
}

@test "a gcd of higher degree gives roots that share a coordinate" {
    solves -e 'vars x,y; x^2+y^2=5; x^2-y^2=-3'
    says 'in the given coordinates:'
    says 'a gcd of degree 2 gives x'
    roots_are '1 0 2 0' '1 0 -2 0' '-1 0 2 0' '-1 0 -2 0'
}

@test "a common factor is a case of its own" {
    solves -e 'vars x,y; x^2-x*y-x+y; x^2-y^2-3*x+3*y; x^2+y^2=8'
    says 'in the given coordinates:'
    roots_are '2 0 2 0' '-2 0 -2 0'
}

@test "the isolated roots beside a curve come from triangular systems" {
    exits 3 -m subresultant --explain "$DATA/canny-circle-and-points.eq"
    says 'triangular system 1 modulo'
    same "$output" "$(psolve -q "$DATA/canny-circle-and-points.eq")"
}

@test "Katsura-5 and cyclic-5 are within reach" {
    family katsura 5 >katsura.eq
    family cyclic 5 >cyclic.eq
    for name in katsura cyclic; do
        solves "$name.eq"
        says 'triangular system 1 modulo'
        same "$output" "$(psolve "$name.eq")"
    done
}
