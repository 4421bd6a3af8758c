#!/usr/bin/env bats
# What joins a system from outside its text: --data, --keep, and -e beside files.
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

@test "--data makes lists of columns" {
    printf 'Weights\nnote;y\nfirst;1,5\n;2/3\nlast;-4\n' >data
    exits 0 --echo --data data -e '6x = 6*sum(y[k], k = 1..len(y))'
    prints 'vars x' '6*x + 11'
    exits 0 -r --no-header --data - --sweep a=2,4 -e 'x = a*y[1]' <data
    prints '1 2 3 1 0' '2 4 6 1 0'
    printf 'x = y[1]\n---\nx = len(y)\n' >systems
    exits 0 -r --no-header --data data --batch systems
    prints '1 1.5 1 0' '2 3 1 0'
    exits 0 -r --no-header --data data -e '\sum_{k=1}^{3} 6 y_k = x'
    prints '-11 1 0'
}

@test "--data refuses what would spoil a list" {
    printf 't,y\n1,2\n2,\n' >data
    exits 2 --data data -e 'x = y[1]'
    says 'data:3: column y'
    exits 2 --data data --sweep t=1,2 -e 'x = t'
    says "'t' gets its values twice"
    exits 2 --data data -D t=1 -e 'x = t'
    says "'t' gets its values twice"
    exits 2 --data data -e 'x = z[1]'
    says 'no column has a name of the system'
    exits 2 --data missing -e 'x = 1'
    says 'missing: No such file'
    exits 2 --data - <data
    says 'both be on standard input'
}

@test "-e adds to the system of each file" {
    printf 'x^2 = 4 # no line end' >plain
    printf '1\nx^2 - 9;\n' >phc
    printf '\\frac{x^{2}}{4} = 4\n' >latex
    exits 0 --no-header plain latex -e 'x > 0' -e 'y = 2*x'
    prints 'plain 2 4 1 0' 'latex 4 8 1 0'
    exits 0 --no-header plain -e 'x > 0' -e 'print twice = 2*x'
    prints '2 4 1 0'
    exits 2 phc -e 'x > 0'
    says 'convert the file with --echo'
    exits 0 --no-header --batch - -e '-x > 0' <<<$'x^2 = 1\n---\nx^2 = 4'
    prints '1 -1 1 0' '2 -2 1 0'
    exits 0 -r --no-header --sweep a=1,2 plain -e 'y = a*x; x > 0'
    prints '1 1 2 2 1 0' '2 2 2 4 1 0'
    exits 0 --echo plain -e 'y = x'
    prints 'vars x, y' 'x^2 - 4' '-x + y'
}

@test "an error points into -e or into the file" {
    printf 'vars x\nx = 1\n' >good
    printf 'x = 1\nx + * 2\n' >bad
    exits 2 good -e 'x > 0' -e 'x + * 2'
    says 'psolve: -e:2:5: '
    exits 2 good -e 'x > y'
    says 'psolve: -e:1:5: '
    exits 2 bad -e 'x > 0'
    says 'psolve: bad:2:5: '
    exits 2 -e x + 1
    says 'quote a text that has spaces'
}

@test "--d still stands for --digits" {
    exits 0 --d 3 --positive --no-header -e 'x^2 = 2'
    contains "$output" $'1.41\t'
}
