#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
# --show, on the worked examples of the sources in docs/methods.md.
load helpers

OBJECTS=(basis multiplication=x macaulay gcp u-resultant bezoutians triangular cells toric)

# Checks that the last line of the output is this polynomial, in any spelling.
equals() {
    same "$(psolve -q --echo -e "(${lines[-1]}) - ($1)" | tail -n 1)" 0
}

# Checks that each row of a resultant's matrix is the multiple that its label names. The arguments
# after the object define f0, f1 and so on; the equations are those but f0.
rows_are_multiples() {
    local f equations=()
    for f in "${@:2}"; do [[ $f == f0* ]] || equations+=(-e "${f#*=}"); done
    psolve -q --show "$1" -f json "${equations[@]}" >matrix
    jq -r '.matrices[0] | . as $m | range(.rows | length) as $r |
        [range(.columns | length) | "(\($m.entries[$r][.]))*\($m.columns[.])"] |
        join(" + ") + " = " + $m.rows[$r]' matrix >rows
    same "$({ printf 'let %s\n' "${@:2}" && cat rows; } | psolve -q --echo | sed 1d | sort -u)" 0
    same "$(jq '.matrices[0] | (.rows | unique | length) == (.columns | unique | length)' matrix)" true
}

# The number of rows of that matrix that are multiples of an equation.
rows_of() {
    jq --arg f "$1" '.matrices[0].rows | map(select(endswith($f))) | length' matrix
}

@test "the notes: the companion matrix of a cubic" {
    exits 0 --show multiplication=x "$DATA/companion-cubic.eq"
    prints 'M(x) 1 x x^2' '1 0 0 6' 'x 1 0 -11' 'x^2 0 1 6'
}

@test "the notes: the basis and the matrices of two conics" {
    exits 0 --show basis "$DATA/two-conics.eq"
    prints 'x2^2 - 2/3*x1 - 5/3*x2 + 2/3' 'x1*x2 - 4/3*x1 - 4/3*x2 + 4/3' \
        'x1^2 - 5/3*x1 - 2/3*x2 + 2/3'
    exits 0 --show multiplication=x1 "$DATA/two-conics.eq"
    prints 'M(x1) 1 x1 x2' '1 0 -2/3 -4/3' 'x1 1 5/3 4/3' 'x2 0 2/3 4/3'
    exits 0 --show multiplication=x2 "$DATA/two-conics.eq"
    prints 'M(x2) 1 x1 x2' '1 0 -4/3 -2/3' 'x1 0 4/3 2/3' 'x2 1 4/3 5/3'
}

@test "the basis is Singular's, with its terms in degree reverse lexicographic order" {
    exits 0 --show basis -e 'x^2 + y*z - 2; y^2 - x*z + 1; x*y + z^2 - 3x'
    prints 'z^2 - 10/3*x + 2/3*z' 'y*z + 2/3*y + 1/3*z - 2' 'y^2 - x*z + 1' \
        'x*y + 1/3*x - 2/3*z' 'x^2 - 2/3*y - 1/3*z'
    exits 0 --show basis --vars y,x -e 'x = 2y'
    prints 'y - 1/2*x'
}

@test "Cardinal: formulas 8 to 10, in one unknown" {
    exits 0 --show bezoutians -e 'x^2 - 3x + 2'
    prints 'B(1) 1 y1' '1 -3 1' 'x 1 0' '' 'B(x) 1 y1' '1 -2 0' 'x 0 1'
    exits 0 -m bezout --show multiplication=x -e 'x^2 - 3x + 2'
    prints 'M(x) 1 x' '1 0 -2' 'x 1 3'
    exits 0 -m bezout --show multiplication=x^2 -e 'x^2 - 3x + 2'
    prints 'M(x^2) 1 x' '1 -2 -6' 'x 3 7' # the square of the last, which the paper misprints
    exits 0 -m bezout --show multiplication=x^3 -e 'x^2 - 3x + 2'
    prints 'M(x^3) 1 x' '1 -6 -14' 'x 7 15'
}

@test "Cardinal: the Bezoutians of example 3, and Barnett's matrices (21)" {
    exits 0 --show bezoutians "$DATA/cardinal-example3.eq"
    local columns='1 y1 y1*y2 y1^2 y1^2*y2 y1^3'
    prints "B(1) $columns" '1 0 0 -1 0 0 1' 'x2 0 -1 0 0 -1 0' 'x2^2 0 0 0 0 0 0' \
        'x1 0 0 0 1 0 0' 'x1*x2 0 0 -1 0 0 0' 'x1*x2^2 0 -1 0 0 0 0' '' \
        "B(x1) $columns" '1 0 0 0 1 0 0' 'x2 0 0 0 0 0 0' 'x2^2 0 0 0 0 0 0' \
        'x1 0 0 0 0 0 1' 'x1*x2 0 0 0 0 -1 0' 'x1*x2^2 0 0 0 -1 0 0' '' \
        "B(x2) $columns" '1 -1 0 0 0 0 0' 'x2 0 -1 -1 0 0 1' 'x2^2 0 -1 0 0 -1 0' \
        'x1 0 -1 0 0 0 0' 'x1*x2 -1 0 0 1 0 0' 'x1*x2^2 0 0 -1 0 0 0'
    exits 0 -m bezout --show multiplication=x1 "$DATA/cardinal-example3.eq"
    prints 'M(x1) 1 x2 x2^2' '1 0 -1 0' 'x2 -1 0 -1' 'x2^2 -1 0 0'
    exits 0 -m bezout --show multiplication=x2 "$DATA/cardinal-example3.eq"
    prints 'M(x2) 1 x2 x2^2' '1 0 0 1' 'x2 1 0 0' 'x2^2 0 1 -1'
}

@test "Barnett's matrix is on monomials that occur in the Bezoutians" {
    # y^3 does not. The columns say that x x = 5 - y^2, and x y^2 = 2y.
    exits 0 -m bezout --show multiplication=x -e 'x^2 + y^2 = 5; x*y = 2'
    prints 'M(x) 1 y y^2 x' '1 0 2 0 5' 'y 0 0 2 0' 'y^2 0 0 0 -1' 'x 1 0 0 0'
}

@test "the Bezoutians exist where B(1) is zero" {
    # For parallel lines, formula 11 gives the determinants of (1 1; 2 1) and (1 1; 1 2).
    exits 0 --show bezoutians --no-header -e 'x + y = 1; x + y = 2'
    prints '1 0' '' '1 -1' '' '1 1'
}

@test "Canny: for linear equations, C(s) is the characteristic polynomial" {
    exits 0 --show macaulay -e 'x + 2y + 3; 4x + 5y + 6; 7x + 8y + 10'
    prints 'macaulay x y 1' 'f1 1 2 3' 'f2 4 5 6' 'f3 7 8 10'
    exits 0 --show gcp -e 'x + 2y + 3; 4x + 5y + 6; 7x + 8y + 10'
    prints '-s^3 + 16*s^2 + 12*s - 3'
}

@test "Canny: C(s) is the resultant of the perturbed equations, of degree D" {
    exits 0 --show gcp -e 'x^2 - 3x + 2'
    equals '(1 - s)*(u0 - s)^2 + 3*(u0 - s)*u1 + 2*u1^2'
    exits 0 --show gcp "$DATA/canny-line-at-infinity.eq"
    same "$(grep -oE 's\^[0-9]+' <<<"$output" | sort -V | tail -n 1)" 's^20' # 3 * 4 + 8
}

@test "Canny: Macaulay's matrix has N rows, as formula 4 gives them" {
    rows_are_multiples macaulay 'f0 = u0 + u1*x + u2*y + u3*z' 'f1 = x^2 + 2y*z - 3' \
        'f2 = 5x*y + 11z' 'f3 = z^3 - 7x + y/2'
    # 8 choose 3 monomials of degree 5, of which 6 choose 3 are multiples of x^2.
    same "$(rows_of '') $(rows_of f1) $(rows_of f0)" '56 20 12'
}

@test "Canny: the u-resultant has a factor for each root" {
    exits 0 --show u-resultant -e 'x^2 + y^2 = 5; x*y = 2'
    equals '(u0 + u1 + 2u2)*(u0 + 2u1 + u2)*(u0 - u1 - 2u2)*(u0 - 2u1 - u2)'
    same "$stderr" ''
    exits 0 --show u-resultant -e '(x - I)^2'
    equals '(u0 + I*u1)^2'
}

@test "Canny: the lowest coefficient keeps the root beside a line" {
    # The factor of the isolated root (2, 3) is u0 + 2 u1 + 3 u2.
    exits 0 --show u-resultant -e 'x*(x - 2); x*(y - 3)'
    says 'the u-resultant vanishes'
    [[ ${lines[-1]} == *u0* ]]
    same "$(psolve -q --echo -e 'let u0 = -2u1 - 3u2' -e "${lines[-1]}" | tail -n 1)" 0
}

@test "McNaughton: the first subresultant and the resultant" {
    # For monic quadratics the first subresultant is the difference. The resultant is Singular's.
    exits 0 --show triangular -e 'x^2 + y^2 - 5; x^2 + x*y + 2y - 7'
    prints 'x*y - y^2 + 2*y - 2' '2*y^4 - 4*y^3 + 3*y^2 - 8*y + 4'
}

@test "Emiris: the mixed cells of slide 74 have volume 3" {
    exits 0 --show cells -f json "$DATA/emiris-mixed-volume.eq"
    same "$(jq -c '.matrices[0] | [.columns, (.entries | map(.[2] | tonumber) | add)]' <<<"$output")" \
        '[["f1","f2","volume"],3]'
    exits 0 --show cells -e 'x^3*y = 2; x*y^2 = 5'
    prints 'cells f1 f2 volume' '1 x^3*y - 2 x*y^2 - 5 5'
    same "$(family cyclic 5 | psolve --show cells | awk -F '\t' '{ sum += $NF } END { print sum }')" 70
}

@test "Emiris: the toric matrices of slides 77, 79 and 91" {
    exits 0 --show toric --no-header -e '3x + 2; 7x^2 + 5x + 4'
    same "$(sort <<<"${output//$'\t'/ }")" $'f1 0 3 2\nf2 7 5 4\nx*f1 3 2 0'
    local f1='2 + 3x*y - 5x^2*y + 7x' f2='11y + 13x^2*y^2 - x^2*y + 17x' f3='1 - 4y + 6x*y + 9x'
    rows_are_multiples toric "f1 = $f1" "f2 = $f2" "f3 = $f3"
    (($(rows_of f1) >= 4 && $(rows_of f2) >= 3 && $(rows_of f3) == 4)) # the mixed volumes
    rows_are_multiples toric 'f0 = u0 + u1*x + u2*y' "f1 = $f1" "f2 = $f3"
    same "$(rows_of f0)" 3
}

@test "no object depends on the seed or the threads" {
    for object in "${OBJECTS[@]}"; do
        psolve --show "$object" -e 'x^2*y + 3y = I; x*y^2 - x + y/7 = 2' -o first
        [[ -s first ]]
        psolve --show "$object" -e 'x^2*y + 3y = I; x*y^2 - x + y/7 = 2' --seed 5 -j 1 | cmp - first
    done
}

@test "G is any polynomial in the unknowns" {
    for method in groebner bezout; do
        exits 0 -m "$method" -D c=1/2 --show 'multiplication=(x + I)^2 c' -e 'x^2 = 2'
        prints 'M(1/2*x^2 + I*x - 1/2) 1 x' '1 1/2 2*I' 'x I 1/2'
    done
    exits 0 --show multiplication=0 -e 'x = 1'
    prints 'M(0) 1' '1 0'
    for g in '' y 1/x 'x;x' 'x=1' 'x +'; do
        exits 2 --show "multiplication=$g" -e 'x^2 = 2'
        says '--show multiplication'
        prints
    done
}

@test "added names give way to the unknowns" {
    exits 0 --show gcp -e 's = 2'
    equals '(1 - s_)*(u0 - s_) + 2u1'
    says 's_ stands for s'
    exits 0 --show u-resultant -f json -e 'u1 = 2'
    same "$(jq -c '[.variables, .parameters, .equations]' <<<"$output")" \
        '[["u1"],["u_0","u_1"],["u_0 + 2*u_1"]]'
    exits 0 --show bezoutians -e 'y1^2'
    same "${lines[0]}" $'B(1)\t1\ty_1'
    exits 0 --show macaulay -e 'f1 = 2'
    prints 'macaulay f1 1' 'f_1 1 -2' 'f_0 u1 u0'
}

@test "the basis and the multiplication leave out the zeros of denominators" {
    exits 0 --show basis -e '(x^2 - 3x + 2)/(x - 1)'
    prints 'x - 2'
    for method in groebner bezout; do
        exits 0 -m "$method" --show multiplication=x -e '(x^2 - 3x + 2)/(x - 1)'
        prints 'M(x) 1' '1 2'
    done
    exits 0 --show u-resultant -e '(x^2 - 3x + 2)/(x - 1)'
    equals '(u0 + u1)*(u0 + 2u1)'
    says 'denominators are left out'
}

@test "curves, surplus equations and no solutions" {
    exits 0 --show basis -e '2x*y = 1'
    prints 'x*y - 1/2'
    exits 1 --show multiplication=x -e '2x*y = 1'
    says 'infinitely many solutions'
    exits 0 --show multiplication=x -e 'x^2 = 1; x^3 = 1'
    prints 'M(x) 1' '1 1'
    exits 0 --show basis -e 'x = 1; 3'
    prints 'vars x' 1
    exits 0 --show multiplication=x -e 'x = 1; 3'
    prints 'M(x)'
    says 'no solutions'
    exits 1 --show macaulay -e 'x + y; 3'
    says 'no unknown in it'
    for object in "${OBJECTS[@]:2}"; do
        exits 1 --show "$object" -e 'x*y = 1'
        says 'as many equations as unknowns'
        prints
    done
}

@test "what is too large is refused with its size" {
    family katsura 12 >big.eq
    exits 1 --show macaulay big.eq
    says '10400600 by 10400600' # 26 choose 13
    exits 1 --show bezoutians -e 'x^30 = y; y^20 = x'
    says '1200 by 1200'
    exits 1 --show multiplication=x -e 'x^30 = y; y^20 = x'
    says '600 by 600'
    exits 1 --show multiplication=x^100000 -e 'x^2 = 3'
    says 'degree 100000'
    exits 1 --show gcp -e 'x^20 = y; y^20 = x'
    says 'degree 440'
    exits 1 --show toric -e 'x^5000 = 2'
    says 'more than 2000 rows'
    exits 1 --show basis big.eq
    says ' terms'
    prints
}

@test "batches, JSON and -o" {
    printf '%s\n' '2x = 1' --- 'x*y' --- 'x = 3' >many.eq
    exits 0 --batch --show basis many.eq
    prints 'x - 1/2' --- 'x*y' --- 'x - 3'
    exits 1 --batch --show multiplication=x many.eq
    prints 'system M(x) 1' '1 1 1/2' 'system M(x) 1' '3 1 3'
    exits 1 --batch --show multiplication=x -f json many.eq
    same "$(jq -c '.matrices // .complete' <<<"$output" | head -n 2)" \
        '[{"name":"M(x)","rows":["1"],"columns":["1"],"entries":[["1/2"]]}]'$'\nfalse'
    exits 1 --batch --show multiplication=x -o out many.eq
    [[ ! -e out ]]
}

@test "--show refuses other objects, tasks and methods" {
    for arguments in '--show roots' '--show basis=x' '--show multiplication' '--show basis --count' \
        '--eliminate x --show basis' '--show basis --eliminate x' '--show basis --real'; do
        read -ra words <<<"$arguments"
        exits 2 -e 'x; y' "${words[@]}"
        prints
    done
    exits 1 -m gcp --show basis -e x
    says 'use --method groebner'
}

@test "an object of the numerators does not multiply the denominators" {
    printf '1/(x%d - 1) = 2\n' {1..24} >fractions
    exits 0 --show cells --no-header fractions
    prints "1 $(printf -- '-2*x%d + 3 ' {1..24})1"
}
