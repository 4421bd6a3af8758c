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
    # The difference of the equations is x y - y^2 + 2, and the resultant is (y^2 - 4) (2 y^2 - 1).
    solves -d 3 -e 'vars x,y; x^2+y^2=5; x^2+x*y=3'
    says 'in the given coordinates:'
    says 'level 1: degree 1 in x, 3 terms, the subresultant R_{x,1}'
    says 'x*y - y^2 + 2'
    says 'back-substitution: x from R_{x,1} at 4 candidates'
    roots_are '1 0 2 0' '-1 0 -2 0' '2.12 0 -0.707 0' '-2.12 0 0.707 0'
}

@test "an equation that is linear in the unknown is its own subresultant" {
    solves -e 'vars x,y; x^2+y^2=5; x*y=2'
    says 'back-substitution: x from an equation of level 1 at 4 candidates'
    roots_are '1 0 2 0' '2 0 1 0' '-1 0 -2 0' '-2 0 -1 0'
}

@test "repeated resultants of four quadrics bring extraneous candidates" {
    # Degrees square at each level: 4, 16, 256. Bezout's bound is 16.
    solves "$DATA/subresultant-four-quadrics.eq"
    says 'in the given coordinates:'
    for unknown in a b c; do says "back-substitution: $unknown from R_{$unknown,1} at"; done
    says '256 candidates, 240 of them extraneous'
}

@test "a higher subresultant serves where the first vanishes" {
    # At y = 2 the gcd is (x - 1)^2. The other root has 3 (x + 1) = x + 2.
    solves -e 'vars x,y; (x-1)^2*(x+1)+(y-2); (x-1)^2*(x+2)+3*(y-2)'
    says 'in the given coordinates:'
    says 'back-substitution: x from R_{x,1} at 1 candidate'
    says 'back-substitution: x from R_{x,2} at 1 candidate'
    roots_are '1 0 2 0 2' '-0.5 0 0.875 0 1'
}

@test "a candidate at which both leading coefficients vanish is extraneous" {
    # The difference is x + 1, and then y = 2. At y = 0 the equations are x - 1 and 2 x.
    solves -e 'vars x,y; y*x^2+x-1; y*x^2+2*x'
    says 'in the given coordinates:'
    says '2 candidates, 1 of them extraneous'
    roots_are '-1 0 2 0'
}

@test "coordinates change where roots share one" {
    solves -e 'vars x,y; x^2+y^2=5; x^2-y^2=-3'
    says 'in the given coordinates, back-substitution tells only 0 of 4 roots apart'
    says 'after a random change of coordinates:'
    says 'back-substitution: x from R_{x,1} at 4 candidates'
    roots_are '1 0 2 0' '1 0 -2 0' '-1 0 2 0' '-1 0 -2 0'
}

@test "coordinates change where a resultant vanishes" {
    solves -e 'vars x,y; (x-y)*(x-1); (x-y)*(x+y-3); x^2+y^2=8'
    says 'in the given coordinates, a resultant vanishes identically'
    says 'after a random change of coordinates:'
    roots_are '2 0 2 0' '-2 0 -2 0'
}
