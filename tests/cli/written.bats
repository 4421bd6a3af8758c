#!/usr/bin/env bats
# Equations as people write them: fractions, chains of let, blocks, surplus equations.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

# The number of roots with each multiplicity, as COUNTxMULTIPLICITY.
multiplicities() {
    psolve --no-header "$@" | awk -F '\t' '{ print $(NF - 1) }' | sort -n | uniq -c |
        awk '{ print $1 "x" $2 }' | xargs
}

@test "the families from applications have the counts that theory gives" {
    for case in 'likelihood 2x9 28x1' 'scattering 7 24x1' 'charges 4 24x1' 'fitting 10 25x1' \
        'periodic 8 256x1' 'mandelbrot 9 256x1' 'truss 7 128x1' 'linear 40 1x1' 'eigenpairs 20 20x1' \
        'circuit 300 3x1' 'surplus 5 32x1' 'tangent 4 16x2'; do
        read -r name size expected <<<"$case"
        same "$name $(multiplicities <(family "$name" "$size"))" "$name $expected"
    done
}

@test "expanded, surplus equations and double roots need no lifting" {
    for case in 'surplus 6 64x1' 'tangent 4 16x2'; do
        read -r name size expected <<<"$case"
        family "$name" "$size" | psolve --echo >in
        same "$(multiplicities -m homotopy in)" "$expected"
        psolve -m homotopy in | cmp - <(psolve in)
    done
}

@test "a power of a million is taken off" {
    exits 0 -r --no-header -e 'x^1000000 = 2y; y = 0'
    prints '0 0 1000000 0'
}

@test "factors that share a root, or have a curve, give the whole answer" {
    exits 0 -r --no-header -e '(x - 1)*(x^2 - 1)*(x - 3)^2'
    prints '-1 1 0' '1 2 0' '3 2 0'
    exits 3 -r --no-header -e '(x - 1)*(x + y - 1); (x - 1)*(x - y - 5)'
    prints '3 -2 1 0'
}

@test "a thousand unknowns in blocks" {
    # x[k + 1] = 1/(1 + x[k]) tends to 1/phi, from either root of the first equation.
    awk 'BEGIN { print "x1^2 = 2"; for (k = 1; k < 1000; k++) printf "x%d*(1 + x%d) = 1\n", k + 1, k }' >in
    exits 0 -r --no-header -d 10 in
    same "$(cut -f 1,1000 <<<"$output" | xargs)" '-1.414213562 0.6180339887 1.414213562 0.6180339887'
}

@test "the census beside the finders changes no byte" {
    for case in 'cyclic 7' 'eco 10' 'katsura 9' 'likelihood 2x12'; do
        read -r name size <<<"$case"
        family "$name" "$size" >in
        psolve -j 4 in | cmp - <(psolve -j 1 in)
    done
}

@test "a double root above a thousand blocks" {
    awk 'BEGIN { print "x1^3 - x1^2 - x1 + 1"; for (k = 1; k < 1000; k++) printf "x%d*(3 + x%d) = 4\n", k + 1, k }' >in
    exits 0 -r --no-header -d 10 in
    same "$(cut -f 1,2,1000,1001 <<<"$output" | xargs)" '-1 2 1 1 1 1 1 2'
}

@test "a thousand fractions that leave one unknown" {
    awk 'BEGIN { print "x1^2 = 2"; for (k = 1; k < 1000; k++) printf "x%d = 1/(1 + x%d)\n", k + 1, k }' >in
    exits 0 -r --no-header -d 10 in
    same "$(cut -f 1,1000 <<<"$output" | xargs)" '-1.414213562 0.6180339887 1.414213562 0.6180339887'
    same "$(multiplicities <(family likelihood 1x60))" 59x1
}

@test "homotopy tells multiplicities apart under a surplus equation" {
    exits 0 -r --no-header -m homotopy -e 'x^2*(x - 1)^3; y; x*y'
    prints '0 0 2 0' '1 0 3 0'
}
