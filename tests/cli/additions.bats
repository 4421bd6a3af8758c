#!/usr/bin/env bats
# What joins a system from outside its text: the columns of --keep.
# shellcheck disable=SC2154 # bats sets output

load helpers

@test "--keep copies columns after system" {
    printf 'id,r,"the day"\n007,2,2026-03-01\n,3\n' >table
    exits 0 -r --table table --keep 'the day,id' --sweep s=1,2 -e 'x = r*s'
    prints 'system the day id r s x multiplicity residual' '1 2026-03-01 007 2 1 2 1 0' \
        '2 2026-03-01 007 2 2 4 1 0' '3   3 1 3 1 0' '4   3 2 6 1 0'
    exits 0 --count --table table --keep id -f json -e 'x = r'
    same "$(jq -c '[.kept, .values]' <<<"$output")" $'[{"id":"007"},{"r":2}]\n[{"id":""},{"r":3}]'
}

@test "kept text stays text" {
    printf 'r,"a\\b"\n1,"tab\there\nline ""two"" \\n"\n2,!\001\002x\377\n' >table
    exits 0 -r --table table --keep 'a\b' -e 'x = r'
    prints 'system a\\b r x multiplicity residual' '1 tab\there\nline "two" \\n 1 1 1 0' \
        '2 !\x01\x02x\xff 2 2 1 0'
    exits 0 -f json --table table --keep 'a\b' -e 'x = r'
    same "$(jq -r '.kept["a\\b"]' <<<"${lines[0]}")" $'tab\there\nline "two" \\n'
    jq -e . <<<"${lines[1]}"
    exits 0 --exact --table table --keep 'a\b' -e 'x = r'
    contains "${lines[0]}" 'tab\there\nline'
}

@test "kept text stays with its row in a long table" {
    { echo name,r && seq 3000 | sed 's/.*/n&,&/'; } >table
    exits 0 --positive --no-header --table table --keep name -e 'x^2 = r^2'
    same "$(awk '$2 == "n" $4' <<<"$output" | wc -l)" 3000
}

@test "a kept column's name may repeat another" {
    printf 'system,r,r.1\na,1.50,b\n' >table
    exits 0 -r --table table --keep system,r,r.1 -e 'x = r'
    prints 'system system.1 r r.1 r.2 x multiplicity residual' '1 a 1.50 b 1.5 1.5 1 0'
}

@test "--keep needs one column of each name" {
    printf 'id,id,r\na,b,1\n' >table
    exits 2 --table table --keep day -e 'x = r'
    says "table:1: no column is named 'day'"
    exits 2 --table table --keep id -e 'x = r'
    says "two columns are named 'id'"
    exits 2 --table table --keep r,r -e 'x = r'
    says 'each once'
    exits 2 --sweep r=1,2 --keep r -e 'x = r'
    says 'add that option'
}
