#!/usr/bin/env bats
# Each route that starts threads, on a system that is large enough to start them. CI also runs this
# file under ThreadSanitizer.

load helpers

# Checks that four threads print this many roots of the file `in`, and the same bytes as one thread.
agrees() {
    psolve -j 4 --no-header "${@:2}" in >four
    psolve -j 1 --no-header "${@:2}" in | cmp - four
    same "$(($(wc -l <four)))" "$1"
}

@test "threads track paths and prove their ends" {
    family katsura 8 >in
    agrees 256
    agrees 256 -d 40
}

@test "threads count beside the tracking" {
    family cyclic 7 >in
    agrees 924
    family eco 10 >in
    agrees 256
}

@test "threads follow monodromy loops" {
    family scattering 8 >in
    agrees 120
}

@test "threads reduce matrices, and lift from primes" {
    family katsura 7 >in
    agrees 128 -m groebner
    family tangent 6 >in
    agrees 64 -m groebner
}

@test "threads find the roots of one polynomial" {
    family univariate 600 >in
    agrees 600
}

@test "threads search a box" {
    family cyclic 5 >in
    for k in 1 2 3 4 5; do echo "-10 < x[$k] < 10"; done >>in
    agrees 10 -m box
}
