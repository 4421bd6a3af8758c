#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
load helpers

small_systems() {
    awk -v count="$1" 'BEGIN { for (k = 1; k <= count; k++) print "x^2 = " k * k "\n---" }'
}

@test "several files have a column system, and a header when the unknowns change" {
    echo 'x = 1' >a
    echo 'x = 2' >b
    echo 'y = 3' >c
    exits 0 -r a b c
    prints 'system x multiplicity residual' 'a 1 1 0' 'b 2 1 0' 'system y multiplicity residual' 'c 3 1 0'
}

@test "a batch numbers its systems, with the file when there are several" {
    printf 'x = 1\n---\nx = 2\n' | tee a >b
    exits 0 -r --no-header --batch a
    prints '1 1 1 0' '2 2 1 0'
    exits 0 -r --no-header --batch a b
    prints 'a:1 1 1 0' 'a:2 2 1 0' 'b:1 1 1 0' 'b:2 2 1 0'
}

@test "a file name stays one cell" {
    name=$'a\tb\n"\\\xff'
    echo 'x = 1' | tee "$name" >plain
    exits 0 -r --no-header "$name" plain
    prints 'a\tb\n"\\\xff 1 1 0' 'plain 1 1 0'
    same "$(psolve -f json "$name" | jq -r .system)" $'a\tb\n"\\\xef\xbf\xbd'
}

@test "one failure does not stop the rest, and the status is the first of 2, 1, 3, 0" {
    printf 'x = 1\n---\n\nx +\n---\nx = 3\n' >in
    exits 2 -r --no-header --batch in
    prints '1 1 1 0' '3 3 1 0'
    says 'in:4:4:'
    same "$(psolve --batch -f json in 2>/dev/null | jq .complete | xargs)" 'true false true'
    echo 'x = 1' >status0
    echo '(x - 1)*(x - 1 - 1e-3000)*(x - 2); y^2 = 2' >status1
    echo 'x +' >status2
    echo 'x*y' >status3
    exits 3 -m homotopy status0 status3 status0
    exits 1 -m homotopy status3 status1 status0
    exits 2 -m homotopy status1 status2 status3
}

@test "a slow system costs only itself" {
    { echo 'x = 1' && echo --- && endless && echo --- && echo 'x = 3'; } >in
    exits 1 -r --no-header --batch --timeout 1 in
    prints '1 1 1 0' '3 3 1 0'
    says 'system 2: timed out'
}

@test "a huge system costs only itself" {
    skip_if_sanitized
    { endless && echo --- && echo 'x = 2'; } >in
    exits 1 -r --no-header --batch -m groebner --max-memory 40M in
    prints '2 2 1 0'
}

@test "each answer is flushed before the next system is written" {
    mkfifo in
    psolve -r --no-header --batch <in >out 3>&- &
    exec 4>in
    printf 'x = 7\n---\n' >&4
    eventually grep -q 7 out
    exec 4>&-
    wait $!
}

@test "answers come in input order, whatever the threads" {
    { family katsura 8 | sed '$ a ---' && small_systems 3000; } >in
    psolve --batch -j 4 --count --no-header in | cut -f 1 | cmp - <(seq 3001)
    small_systems 500 | psolve --batch -j 3 -r --no-header | awk '$1 * $1 != $2 * $2 { exit 1 }'
}

@test "a long batch runs in the memory of a short one" {
    skip_if_sanitized
    for count in 10000 100000; do
        small_systems "$count" | command time -f %M -o "kib$count" psolve --batch | wc -l >rows
        same "$(cat rows)" $((2 * count + 1))
    done
    (($(cat kib100000) < $(cat kib10000) * 11 / 10))
}
