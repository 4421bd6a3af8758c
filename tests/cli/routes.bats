#!/usr/bin/env bats
# The exact route would hide a broken floating-point one, so these tests read --explain.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

MATRIX_METHODS='gcp sparse hidden bezout groebner'
EXACT='exact univariate representation'

# A zero that only multiplying out reveals. Added to an equation, it keeps simplification from
# splitting a product or solving a linear equation, so the method gets the whole system.
ZERO='(x + y)^2 - x^2 - 2x*y - y^2'

# gcp takes the exact route where few primes will do. Adding this multiple of the second equation
# to the first keeps the roots, and raises its estimate of the primes.
LONG=0.$(seq -s '' 100)

with_long_decimals() {
    grep -v '^#' "$1" | awk -v long="$LONG" '
        NR == 1 { first = $0; next }
        NR == 2 { print first " + " long "*(" $0 ")" }
        { print }'
}

# Solves with these arguments after the method, and checks that floating point found every root.
in_floating_point() {
    exits 0 --explain --no-header -m "$@"
    [[ $stderr == *'roots proven'* && $stderr != *"$EXACT"* && $stderr != *splits* ]] ||
        { printf -- '-m %s:\n%s\n' "$*" "$stderr" && false; }
}

# A system with the roots (k, 2k), for k from 1 to COUNT.
line() {
    echo "$(seq -s '*' -f '(x - %g)' "$1") = $ZERO; y = 2x + $ZERO"
}

# The same for a METHOD and a COUNT. In two unknowns, gcp's matrix is so large that the primes cost
# less, so its system is multiplied out, and simplification then removes y.
line_for() {
    if [[ $1 == gcp ]]; then line "$2" | psolve --echo; else line "$2"; fi
}

# Checks the last output against the real roots (k, 2k), for k from 1 to COUNT.
prints_line() {
    same "$output" "$(seq "$1" | awk '{ print $1 "\t" 2 * $1 "\t1\t0" }')"
}

# Compiles standard input as the LAPACK that psolve finds first.
mock_lapack() {
    mkdir lib
    cc -shared -fPIC -x c -o lib/liblapack.so.3 -
    export LD_LIBRARY_PATH=$PWD/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
}

@test "a multiple root shows the mark of the exact route" {
    for method in $MATRIX_METHODS; do
        exits 0 --explain -r --no-header -m "$method" -e 'x*y - 4y + 5x - 2; y = x^2' # (x - 1)^2 (x - 2)
        says "$EXACT"
        prints '1 1 2 0' '2 4 1 0'
    done
}

@test "real and complex roots come from floating point" {
    printf '%s\n' 'x^2 - (2 + I)*x + 2I' 'x*y - 2 - 2I' | with_long_decimals - >complex
    for method in $MATRIX_METHODS; do
        in_floating_point "$method" -r "$DATA/two-conics.eq"
        prints '0 1 1 0' '1 0 1 0' '2 2 1 0'
        in_floating_point "$method" complex
        prints '0 1 2 -2 1 0' '2 0 1 1 1 0'
    done
}

@test "so do roots that share coordinates" {
    with_long_decimals "$DATA/subresultant-shared-coordinate.eq" >in
    for method in $MATRIX_METHODS; do
        in_floating_point "$method" -r in
        prints {-1,1}' '{-2,2}' '{-3,3}' 1 0'
    done
}

@test "so do roots beside a curve at infinity" {
    with_long_decimals "$DATA/canny-three-spheres.eq" >in
    for method in $MATRIX_METHODS; do
        in_floating_point "$method" in
        same "${#lines[@]}" 2
    done
}

@test "so do the 2^n roots of dense quadrics" {
    family decimal 3 >in
    for method in $MATRIX_METHODS; do
        in_floating_point "$method" in
        same "${#lines[@]}" 8
    done
}

@test "so do roots that agree to 20 digits" {
    for method in $MATRIX_METHODS; do
        in_floating_point "$method" -r -d 25 \
            -e "(x + y - 3)*(x + y - 3 - 3e-20)*(x + y + 3) = $ZERO; y = 2x + $ZERO"
        prints '-1 -2 1 0' '1 2 1 0' '1.00000000000000000001 2.00000000000000000002 1 0'
    done
}

@test "so do Wilkinson's twenty roots, on a line" {
    for method in $MATRIX_METHODS; do
        in_floating_point "$method" -r -e "$(line_for "$method" 20)"
        prints_line 20
    done
}

# Each further root costs more than two bits. The matrix of groebner is the best conditioned.
@test "more such roots take the higher rungs" {
    for pair in {gcp,sparse,hidden,bezout}:36 groebner:50; do
        in_floating_point "${pair%:*}" -r -e "$(line_for "${pair%:*}" "${pair#*:}")"
        [[ $stderr =~ in\ (212|424)\ bits ]]
        prints_line "${pair#*:}"
    done
}

@test "hidden starts with the pencil in doubles" {
    in_floating_point hidden "$DATA/two-conics.eq"
    says 'a pencil of size'
    [[ $stderr != *eigenvectors* ]]
}

@test "hidden perturbs a singular matrix, and leaves only the multiple root to the exact route" {
    # With some random forms the pencil in doubles has all the simple roots already.
    for seed in 1 2 3 4 5 6; do
        exits 0 --explain --no-header --seed "$seed" -m hidden "$DATA/fat-origin.eq"
        says "$EXACT of 1 roots"
        same "${#lines[@]}" 17
        echo "$stderr" >>explained
    done
    grep -q 'the system is perturbed' explained
}

@test "--explain tells of too little address space for LAPACK" {
    skip_if_sanitized
    run -0 --separate-stderr bash -c "ulimit -v 150000
        exec psolve --explain -j 1 -r --no-header -m groebner -e '$(line 12)'"
    says 'LAPACK is left out: it needs'
    prints_line 12
}

@test "--explain tells of a LAPACK that does not load" {
    mkdir lib
    touch lib/{liblapack.so.3,libopenblas.so.0,liblapack.so,liblapack.dylib}
    export LD_LIBRARY_PATH=$PWD/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
    for method in hidden groebner; do
        exits 0 --explain -r --no-header -m "$method" -e "$(line 12)"
        says 'LAPACK is left out: it was not found, or did not load'
        says liblapack.so.3
        prints_line 12
    done
}

@test "--explain tells of a LAPACK that lacks a routine" {
    mock_lapack <<<'int nothing;'
    exits 0 --explain -r --no-header -m hidden -e "$(line 3)"
    says 'LAPACK is left out: the library has no zggev_'
    prints_line 3
}

@test "LAPACK is held to one thread, whether on pthreads or on OpenMP" {
    mock_lapack <<'END'
#include <stdio.h>
#include <stdlib.h>
__attribute__((constructor)) static void load(void)
{
    fprintf(stderr, "pthreads %s, OpenMP %s.\n", getenv("OPENBLAS_NUM_THREADS"), getenv("OMP_NUM_THREADS"));
}
void omp_set_num_threads(int count) { fprintf(stderr, "runtime %d.\n", count); }
END
    OPENBLAS_NUM_THREADS=8 OMP_NUM_THREADS=8 exits 0 -j 1 -m hidden "$DATA/two-conics.eq"
    says 'pthreads 1, OpenMP 1.'
    says 'runtime 1.'
}
