#!/usr/bin/env bats
# --exact. The components of the reports are Singular's minimal primes; the rest is done by hand.
# shellcheck disable=SC2154 # bats sets $stderr
load helpers

# The dimension and degree of each component.
shapes() {
    psolve --exact -f json "$@" | jq -r '[.components[] | "\(.dimension):\(.degree)"] | sort | join(" ")'
}

# The coordinates of the roots, to 12 digits.
points() {
    psolve -q -d 12 -f json "$@" | jq -c '.roots[].point' | sort -u
}

@test "the quadratic formula" {
    exits 0 --exact -f json --vars x -e 'a*x^2 + b*x + c'
    prints '{"system":"-","variables":["x"],"parameters":["a","b","c"],"dimension":0,"complete":true,"components":[{"dimension":0,"degree":2,"free":[],"equations":["a*x^2 + b*x + c"],"nonzero":["a"]}]}'
    exits 0 --exact -e 'vars x; a*x^2 + b*x + c'
    prints '# dimension 0, degree 2' 'vars x' 'a*x^2 + b*x + c = 0' 'a != 0' \
        '# root 1: x = (-b + sqrt(b^2 - 4*a*c))/(2*a)' '# root 2: x = (-b - sqrt(b^2 - 4*a*c))/(2*a)'
}

@test "rational roots show as fractions, and quadratic ones with sqrt" {
    exits 0 --exact -e '(3x - 1)^2 (x^2 - 8)'
    prints '# dimension 0, degree 1' 'vars x' 'x = 1/3' --- '# dimension 0, degree 2' 'vars x' \
        'x^2 - 8 = 0' '# root 1: x = 2*sqrt(2)' '# root 2: x = -2*sqrt(2)'
}

@test "the empty set and the whole space" {
    exits 0 --exact -e 'x = 1; x = 2'
    prints '# no solutions' 'vars x' '1 = 0'
    exits 0 --exact -f json -e 'vars x; x = a; x = b'
    contains "$output" '"dimension":-1,"complete":true,"components":[]}'
    says 'no solutions for general values of the parameters'
    exits 0 --exact -e 'x + y = y + x'
    prints '# dimension 2, degree 1; free: x, y' 'vars x, y' '0 = 0'
}

@test "parameters are in natural order, and -D, let and unused lets make none" {
    same "$(psolve --exact -f json -D c=2 -e 'vars y, x; let d = 3; let u = w' \
        -e 'x = a10 + c*a2; y = d*B' | jq -c '[.variables, .parameters]')" '[["y","x"],["B","a2","a10"]]'
    same "$(psolve --exact -f json -e 'x = a' | jq -c '[.variables, .parameters]')" '[["a","x"],[]]'
    same "$(printf 'x,a\n0\nx - a' | psolve --exact --vars x | tail -n 1)" 'x = a'
    exits 2 --exact -D x=1 -e 'vars x; x = a'
    says 'no unknowns'
}

@test "denominators and != are honoured" {
    exits 0 --exact -f json -e '(x^2 - 1)(x - 2)/(x - 1); x != 2'
    contains "$output" '"components":[{"dimension":0,"degree":1,"free":[],"equations":["x = -1"],"nonzero":[]}]'
    same "$(shapes -e 'x*y = 0; x != 0')" 1:1
}

@test "pi and the unit are numbers, and their names may be taken" {
    exits 0 --exact -e 'vars r; 2 pi r = c'
    prints '# dimension 0, degree 1' 'vars r' 'r = c/(2*pi)'
    exits 0 --exact -e 'vars I; I^2 + 4'
    contains "$output" '# root 1: I = 2*i'
    exits 0 --exact -e 'vars i, I; i = 1; I^2 + 1'
    contains "$output" 'I = (-1)^(1/2)'
    same "$(shapes -e '(x^2 + 1)(x - 2I)')" '0:1 0:1 0:1'
}

@test "names that were probably meant otherwise are pointed out" {
    exits 0 --exact -e 'vars x; ax^2 + bx + c'
    says 'x is in no equation, and ax is read as one parameter'
    exits 0 --exact -e 'vars R; V = I*R'
    says 'I is the imaginary unit'
    exits 2 --exact -e 'vars x, y; xy = 1; x = y'
    says 'spells a product'
}

@test "the insulation divider" {
    same "$(shapes "$DATA/reports/insulation-divider.eq")" 0:1
    formula=$(psolve --exact "$DATA/reports/insulation-divider.eq" | sed -n 's/^P = //p')
    exits 0 --echo -e "$formula = R1*R3*V*(U0 - U1)/(U0*(R2*U1 + R3*U1 - R3*V))"
    [[ ${lines[1]} =~ ^\(?0($|\)|\ ) ]]
}

@test "three quadrics, and a growth model" {
    same "$(shapes "$DATA/reports/three-quadrics-parameters.eq")" 0:5
    same "$(shapes "$DATA/reports/growth-model.eq")" 0:3
}

@test "two points beside two lines" {
    exits 0 --exact -f json "$DATA/reports/multipliers-with-lines.eq"
    same "$(jq -c '.components[] | [.free, (.equations | sort)]' <<<"$output")" \
        '[["l"],["m = -1","u^2 - 3","v = 0"]]
[[],["l = 0","m = -1","u = 0","v^2 - 24"]]'
}

@test "the text reads back as the same components" {
    for system in 'x*(x - 2); x*(y - 3)' 'vars x, y; x^2 + y^2 = a; b*x + y = 1' 'x - x + 0*y' 'x; x - 1'; do
        psolve -q --exact -e "$system" >parts.eq
        same "$(psolve -q --exact --batch -f json parts.eq | jq -c '.components[] | [.dimension, .degree]')" \
            "$(psolve -q --exact -f json -e "$system" | jq -c '.components[] | [.dimension, .degree]')"
    done
}

@test "the formulas, and their roots with sqrt, agree with -D" {
    printf '%s\n' 'vars c1, s1, c2, s2' 'l1*c1 + l2*(c1*c2 - s1*s2) = px' \
        'l1*s1 + l2*(s1*c2 + c1*s2) = py' 'c1^2 + s1^2 = 1' 'c2^2 + s2^2 = 1' >arm.eq
    values=(-D l1=2 -D l2=1.5 -D px=0.7 -D py=2.1)
    psolve --exact arm.eq >formulas.eq
    same "$(points "${values[@]}" formulas.eq)" "$(points "${values[@]}" arm.eq)"
    sed -n 's/^# root 2:/---\n&/; s/^# root.:*.*\|\n# root.*/\nvars c1, s1, c2, s2/p; s/^#   //p' formulas.eq >roots.eq
    same "$(points "${values[@]}" --batch roots.eq)" "$(points "${values[@]}" arm.eq)"
    (($(points "${values[@]}" arm.eq | wc -l) == 2))
}

@test "batches, files, tables and -o" {
    printf 'vars x\nx = a\n---\nx^2 = 0\n' >two.eq
    exits 0 --exact --batch -o out two.eq
    same "$(<out)" "$(printf '%s\n' '# system 1: dimension 0, degree 1' 'vars x' 'x = a' --- \
        '# system 2: dimension 0, degree 1' 'vars x' 'x = 0')"
    echo 'vars x; k*x = a' >one.eq
    exits 0 --exact -f json one.eq one.eq
    same "${#lines[@]}" 2
    printf 'k\n2\n0\n' >table
    exits 0 --exact --table table one.eq
    prints '# system 1, k = 2: dimension 0, degree 1' 'vars x' 'x = a/2' --- \
        '# system 2, k = 0: no solutions' 'vars x' '1 = 0'
}

@test "a limit on time holds" {
    endless >endless.eq
    exits 1 --exact --timeout 0.2 -f json endless.eq
    contains "$output" '"complete":false'
}

@test "what --exact cannot take is refused by name" {
    exits 1 --exact -e 'x^2 = 2; x > 0'
    says 'conditions of order'
    exits 1 --exact --positive -e 'x^2 = 2'
    says --positive
    exits 2 --exact --real -e 'x^2 = 2'
    says '--exact cannot take --real'
    exits 1 --exact -e 'vars x; x = cos(a)'
    says 'the function cos'
    exits 1 --exact -e 'x = sqrt(2)'
    says sqrt
    exits 1 --exact -e 'vars x; x^n = 2'
    says 'a name in an exponent'
    exits 1 --exact -m homotopy -e 'x = 2'
    exits 2 --exact --count -e 'x = 2'
    says 'only one of'
}

@test "other messages point to --exact, and --ex is still --explain" {
    exits 3 -e 'x = y'
    says '-D or --table, or get formulas with --exact'
    exits 2 -e 'vars x; x = a'
    says '-D or --table, keep it as a symbol with --exact'
    exits 0 --ex -e 'x = 1'
    contains "$output" multiplicity
    exits 0 --exa -e 'x = 1'
    contains "$output" 'x = 1'
}

@test "a quadratic in nine parameters is not taken for a product" {
    local square='(a + b + c + d + f + g + h + k + m + 1)^2'
    exits 0 --exact -e "vars y; y = $square - d"
    # (1 + 2 + ... + 9 + 1)^2 - 4 = 2112
    same "$(points -D a=1 -D b=2 -D c=3 -D d=4 -D f=5 -D g=6 -D h=7 -D k=8 -D m=9 -e "$output")" \
        "$(points -e 'y = 2112')"
    same "$(shapes -e "vars d; $square - d")" 0:2
}

@test "a product on which FLINT aborts before version 3.2 is factored" {
    # The example of FLINT's own report belongs to the outside corpus. Its factors have degrees 1
    # and 2 in x1, and the second has a discriminant that is no square.
    local file=$BATS_TEST_DIRNAME/../../../shared/questions/files/factoring-abort.eq
    [ -f "$file" ] || skip 'the outside corpus is missing'
    same "$(shapes "$file")" '3:1 3:2'
    exits 0 --exact "$file"
    contains "$output" 'x1 = (x3 + 1)/(x2*x3*x4 + x2*x3 + x3 + 1)'
}

@test "the printed formulas are checked against the input" {
    exits 0 --exact --explain -e 'vars x; pi*x^2 + a*x = 1'
    says 'the formulas, read back, hold at solutions of the input'
    # The unit is spelled as a power where both of its names are taken.
    exits 0 --exact -e 'vars x, I, i; x = 1 + sqrt(-1); I = 1; i = 2'
    contains "$output" 'x = 1 + (-1)^(1/2)'
}

@test "the advice for the sine of a parameter gives the same solutions" {
    exits 1 --exact -e 'vars x, y; x*cos(a) - y*sin(a) = 1; x*sin(a) + y*cos(a) = 0'
    says 'add s^2 + c^2 = 1, and add c, but not s, to vars'
    # The inverse rotation takes (1, 0) to (cos a, -sin a). Here sin a = 3/5 and cos a = 4/5.
    exits 0 --exact -e 'vars x, y, c; x*c - y*s = 1; x*s + y*c = 0; s^2 + c^2 = 1'
    same "$(points -D s=3/5 -e "$output" -e 'c > 0')" "$(points -e 'vars x, y, c; x = 4/5; y = -3/5; c = 4/5')"
}

@test "the advice for the sine of an unknown, and of a constant, keeps the solutions" {
    exits 1 --exact -e 'vars t; sin(t) = a*cos(t)'
    says 'replace it, also in vars, with unknowns s and c'
    exits 0 --exact -e 'vars s, c; s = a*c; s^2 + c^2 = 1'
    same "$(points -D a=3/4 -e "$output" -e 'c > 0')" "$(points -e 'vars s, c; s = 3/5; c = 4/5')"
    exits 1 --exact -e 'vars x; x = cos(pi/4)'
    says 'an unknown and an equation, as 2*c^2 = 1'
    same "$(shapes -e 'vars x, c; x = c; 2*c^2 = 1')" 0:2
}
