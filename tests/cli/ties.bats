#!/usr/bin/env bats
# Values on a tie between two roundings, and a hair beside one.
load helpers

# The coordinates of all roots, without multiplicities and residuals.
coordinates() {
    psolve --no-header "$@" | sed 's/\t[^\t]*\t[^\t]*$//' | tr '\t\n' ' ;'
}

@test "a near tie is no tie, in any part of any root" {
    same "$(coordinates -d 1 -e 'x = 0.25 + 1e-400; y^2 = -1')" '0.3 0 0 -1;0.3 0 0 1;'
    same "$(coordinates -d 1 -e 'x = 0.15; y^2 = -1')" '0.2 0 0 -1;0.2 0 0 1;'
    same "$(coordinates -d 1 -e '(x - 0.45)^2 = -0.02')" '0.4 -0.1;0.4 0.1;'
    same "$(coordinates -d 1 -e '(x - 0.45 - 1e-12000)^2 = -0.02')" '0.5 -0.1;0.5 0.1;'
    same "$(coordinates -d 1 -e '(x - 0.45)^2 = -0.45^2 - 1e-400')" '0.4 -0.5;0.4 0.5;'
    same "$(coordinates -d 1 -e '(x - 0.45 - 1e-400)^2 = -0.45^2')" '0.5 -0.4;0.5 0.4;'
    same "$(coordinates -d 1 -e 'sqrt(x^2 + 0.2025 + 1e-400) = 0')" '0 -0.5;0 0.5;'
    same "$(coordinates -d 1 -e 'x = -0.35 + 1e-400 + 0.1I')" '-0.3 0.1;'
    same "$(coordinates -d 1 -e 'x = 9.7 + (5 + 1e-400)*I')" '1e+01 1e+01;'
    same "$(coordinates -d 1 -e 'x = 1 + (0.45 + 1e-400)*1e-9*I')" '1 5e-10;'
    same "$(coordinates -d 1 -e 'x = 1 + 0.45e-9*I')" '1 4e-10;'
}

@test "an angle near a tie is told from one on it" {
    same "$(coordinates -q -d 2 -e 'cos(x°) = cos(22.5°)')" '-22 0;22 0;'
    same "$(coordinates -q -d 1 -e 'cos(x) = cos(0.25 + 1e-400)')" '-0.3 0;0.3 0;'
}
