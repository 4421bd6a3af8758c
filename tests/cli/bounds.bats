#!/usr/bin/env bats
# --bounds, where edges are nearly parallel or determinants huge.

load helpers

# Checks the mixed volume of a system, and the affine bound if one is given, for several liftings.
volumes() {
    local seed row
    for seed in 1 2 3 4 5; do
        exits 0 --bounds --seed "$seed" -e "$1"
        read -ra row <<<"${lines[1]}"
        same "${row[1]}" "$2"
        same "${row[2]}" "${3-${row[2]}}"
    done
}

# Prints x1^2 = 2, and then so many equations that each raise the last unknown to a power.
chain() {
    local k
    echo 'x1^2 = 2'
    for ((k = 1; k <= $1; k++)); do echo "x$((k + 1)) = x$k^$2"; done
}

@test "a chain of powers has the two roots of its first equation" {
    volumes 'w=z^2000; z=y^2000; y=x^2000; x^2=2' 2 2
    volumes "$(chain 32 2)" 2 2
    volumes "$(chain 60 1000000)" 2 2
}

@test "the affine bound misses no cell of small volume" {
    # x1^2 = x2^100000 = x1^-9999900000.
    volumes 'vars x1,x2,x3; x1^99999*x2=1; x2^100000=x1*x3; x1=x3' 9999900002 9999900002
}

@test "the mixed volume misses no cell of large volume" {
    # The second and last equations give x2^2 + x2^500000 = 1, and x4 has 100 values for each root.
    volumes 'vars x1,x2,x3,x4; x1*x4^500000=1; x3=x2^2+x2^500000
             x3^500000*x4^100=x2^500000; x3=x2^2*x3+x2^500000' 50000000
}

@test "three equations in two of the unknowns leave no volume" {
    volumes 'vars x1,x2,x3,x4; x1^3000=x3^2999*x4^3000; x2^3000=1
             x1^3000=x1^2999*x2^3000; x1=x1^3000' 0 0
}

@test "a volume may exceed a word" {
    volumes 'w^1000000 = x; x^1000000 = y; y^1000000 = z; z^1000000 = w' \
        999999999999999999999999 1000000000000000000000000
}
