#!/usr/bin/env bats
# Tables as people save them.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

# Checks the status of a table, given with printf's escapes, for x = a + b.
sums() {
    printf '%b' "$2" >table
    exits "$1" -r --no-header --table table -e 'x = a + b'
}

# Checks that it has the rows (1.5, 2) and (-3, 0.25).
usual() {
    sums 0 "$1"
    prints '1 1.5 2 3.5 1 0' '2 -3 0.25 -2.75 1 0'
}

@test "tabs, commas, semicolons or spaces part the cells" {
    usual 'a\tb\n1.5\t2\n-3\t0.25\n'
    usual 'a, b\n1.5, 2\n-3, 0.25'
    usual 'a;b\r\n1.5;2\r\n-3;0.25\r\n'
    usual '  a   b\r1.5   2\r -3   0.25\r'
}

@test "spare columns are ignored, whatever their quotes hold" {
    usual 'name,"a","time\n(s)",b,\n"Smith, ""J""",1.5,"x\n\ny","2",\n5" disc,-3,,0.25\n'
}

@test "titles, remarks and blank rows are passed over" {
    usual 'Run 7\nValues of x, a\n\na,b\n\n1.5,2\n  \n# a pause\n-3,0.25\n,\n'
    usual '# a b\n1.5 2\n-3 0.25\n'
    usual 'sep=;\na;b\n1.5;2\n-3;0.25\n'
}

@test "a row of totals gets a note" {
    sums 0 'name,a,b\none,1,2\nTotal,1,2\n'
    says 'table:3: this looks like a row of totals'
}

@test "a byte-order mark and UTF-16" {
    usual '\xef\xbb\xbfa,b\n1.5,2\n-3,0.25\n'
    for encoding in UTF-16 UTF-16LE UTF-16BE; do
        printf 'a\tb\r\n1.5\t2\r\n' | iconv -t "$encoding" >table
        exits 0 -r --no-header --table table -e 'x = a + b'
        prints '1 1.5 2 3.5 1 0'
    done
}

@test "cells are exact, in any usual spelling" {
    usual 'a,b\n+15e-1,2.\n\xe2\x88\x923.00,.25\n'
    usual 'a,b\n3/2,\xc2\xa02\n-0.3E+1,1/4\n'
    sums 0 'a,b\n1.00000000000000000000000001,-1\n1/3,2/3\n'
    prints '1 1.00000000000000000000000001 -1 1e-26 1 0' '2 0.33333333333333333 0.66666666666666667 1 1 0'
}

@test "a decimal comma is read where it cannot group thousands" {
    usual 'a;b\n1,500;2\n-3;0,25\n'
    usual 'a\tb\n1,5\t2,000\n-3\t0,250\n'
    usual 'a,b\n"1,5",2\n-3,"0,25"\n'
    sums 2 'a\tb\n1,500\t2\n'
    says "row 1: table:2: column a: '1,500' could have decimals or thousands"
    sums 2 'a;b\n1.500;2,5\n'
    says "'1.500' could have decimals or thousands"
    sums 2 'a;b\n1,500;2.5\n'
    sums 2 'a;b\n1.234,5;2\n'
    says 'without grouping'
    sums 2 'a,b\n1,5,2\n'
    says 'the row has 3 cells and the header 2'
}

@test "a bad cell is named, and the other rows go on" {
    sums 2 'a,b\n1,n/a\n\n,1\n#N/A,1\n1/0,1\n1e1000001,1\n1\n2,3\n'
    prints '7 2 3 5 1 0'
    says "row 1: table:2: column b: 'n/a' is not a number"
    says 'row 2: table:4: column a: the value is missing'
    says "row 3: table:5: column a: '#N/A'"
    says "row 4: table:6: column a: '1/0' divides by zero"
    says 'exponent past 1000000'
    says 'row 6: table:8: column b: the value is missing'
    psolve -f json --table table -e 'x = a + b' 2>/dev/null | jq -r '"\(.system)\(.complete)"' >out
    same "$(xargs <out)" '1false 2false 3false 4false 5false 6false 7true'
}

@test "a header that is missing or doubtful is refused" {
    sums 2 'a,B\n1,2\n'
    says "table:1: the column 'B' differs only in case from the system's 'b'"
    prints
    sums 2 'a,b,a\n1,2,3\n'
    says "two columns are named 'a'"
    sums 2 '1,2\n3,4\n'
    says 'no column has a name of the system'
    sums 2 ''
    says 'the table is empty'
    sums 0 'a,b\n'
    says 'the table has no rows'
    exits 2 --table missing -e 'x = a'
    says 'missing: No such file'
    exits 2 --table . -e 'x = a'
    says 'Is a directory'
}

@test "a column named as a function is spare, and pasted names are found" {
    printf 'log,alpha\n7,1\n' >table
    exits 0 -r --no-header --table table -e 'x = log(alpha)'
    prints '1 1 0 1 0'
    printf 'a,b\n6,3\n' >table
    exits 0 -r --no-header --table table -e '\frac{ax}{b} = 4'
    prints '1 6 3 2 1 0'
}

@test "a row past the limits costs only itself" {
    { echo a && head -c 1100000 /dev/zero | tr '\0' 1 && printf '\n2\n"3\n'; } >table
    exits 2 -r --no-header --table table -e 'x = a'
    prints '2 2 2 1 0'
    says 'row 1: table:2: the row is longer than 1 MiB'
    says 'row 3: table:4: a quote is never closed'
}

@test "a row from a pipe is answered before the next is written" {
    mkfifo in
    psolve -r --no-header --table - -e 'x = 111a' <in >out 3>&- &
    exec 4>in
    echo a >&4
    for a in 1 2 3; do
        echo "$a" >&4
        eventually grep -q "$a$a$a" out
    done
    exec 4>&-
    wait $!
}

@test "a long table runs in the memory of a short one" {
    skip_if_sanitized
    for count in 10000 100000; do
        { echo a && seq "$count"; } | command time -f %M -o "kib$count" psolve --table - -e 'x^2 = a^2' | wc -l >rows
        same "$(cat rows)" $((2 * count + 1))
    done
    (($(cat kib100000) < $(cat kib10000) * 11 / 10))
}

@test "a heading may have a unit, or characters that do not show" {
    local heading
    for heading in 'r (mm)' 'r(mm)' 'r [mm]' 'r/mm' 'r / kg m-3' '"r, mm"' 'r in mm' 'r..mm.' \
        '"r\n(J/(kg K))"' 'r\xc2\xa0(\xb5m)' '\xe2\x80\x8br' 'r\xe2\x80\x8e' 'r\xc2\xad' 'r\xa0' \
        '\xef\xbb\xbf\xef\xbb\xbf"r"' '\xc3\xaf\xc2\xbb\xc2\xbfr' "'r'" 'r:' 'r %' \
        'r\xc2\xb0C'; do
        printf '%b,c\n1,2\n' "$heading" >table
        exits 0 -r --table table -e 'let r = 99; x = r + c'
        same "$(cut -f 4 <<<"$output" | xargs)" 'x 3'
        exits 0 -r --table table -e 'x = r + c; -9 < x < 9'
        same "$(cut -f 4 <<<"$output" | xargs)" 'x 3'
    done
    usual 'a (m);b (s)\n1.5;2\n-3;0.25\n'
    says "table:1: the column 'a (m)' gives a, with no change of unit"
}

@test "a heading with a unit is spare if its name needs no value" {
    usual 'a,a (error),b,x (measured)\n1.5,9,2,9\n-3,9,0.25,9\n'
    says "the column 'x (measured)' is ignored"
    printf 'a (m),b\n9,2\n' >table
    exits 0 -r --no-header -D a=1 --table table -e 'x = a + b'
    prints '1 2 3 1 0'
}

@test "an ignored column that mentions a let gets a note" {
    local heading
    for heading in 'radius (r)' 'r mm' r_mm 'R (ohm)' r/c; do
        printf '%s,c\n1,2\n' "$heading" >table
        exits 0 -r --no-header --table table -e 'let r = 99; x = r + c'
        prints '1 2 101 1 0'
        says "the column '$heading' is ignored, and r keeps the value of its let"
    done
    printf 'r,r error,c\n1,7,2\n' >table
    exits 0 -r --no-header --table table -e 'let r = 99; x = r + c'
    prints '1 1 2 3 1 0'
    same "$stderr" ''
}

@test "a heading with two readings is refused" {
    sums 2 'a (m),b,x (m)\n1,2,3\n'
    says "the column 'a (m)' could hold the values of a, or something else; name it 'a'"
    sums 2 'a/b,b\n1,2\n'
    says "the column 'a/b' could hold"
    sums 2 'A (m),b\n1,2\n'
    says 'differs only in case'
}

@test "later rows of a file show whether a mark groups thousands" {
    sums 2 'a;b\n1.234;2\n1.500;2\n1,5;2\n'
    prints '3 1.5 2 3.5 1 0'
    says "row 1: table:2: column a: '1.234' could have decimals or thousands"
    sums 2 'a;b\n1,234;2\n1.5;2\n'
    prints '2 1.5 2 3.5 1 0'
    sums 2 'a;b;c\n1.234;2;7\n1;2;0,5\n'
    prints '2 1 2 3 1 0'
    sums 2 'a;b\n1.234;2\n1.234.567;2\n'
    prints
    sums 2 'a;b\n1,234;2\n1,234,567;2\n'
    prints
    usual 'a;b;day;part\n1.500;2;24.12.2020;1.234.567\n-3;0.25;;\n'
    usual 'a\tb\n1,500\t2\n-3\t0,25\n'
    usual 'a;b\n1.500;2\n# 1,5;1,5\n-3;0.25\n'
}

@test "a row from a pipe that contradicts an earlier mark is an error" {
    exits 2 -r --table <(printf 'a;b\n1.234;2\n1,5;2\n') -e 'x = a + b'
    says "the '.' that was read as decimal from line 2 on may group thousands"
    exits 0 -r --no-header --table <(printf 'a;b\n1.234;2\n1.5;2\n') -e 'x = a + b'
    prints '1 1.234 2 3.234 1 0' '2 1.5 2 3.5 1 0'
}

@test "R's row names shift no column" {
    usual 'a\tb\tz\n1\t1.5\t2\t7\n2\t-3\t0.25\t\n'
    says 'is taken for its name'
    usual 'a\tb\tz\n1\t1.5\t2\t\n2\t-3\t0.25\t7\n'
    usual '"a" "b"\n"4" 1.5 2\n"9" -3 0.25\n'
    usual '"a","b"\n"1",1.5,2\n"2",-3,0.25\n'
    usual '"","a","b"\n"1",1.5,2\n"2",-3,0.25\n'
    usual 'a\tb\nfirst run\t1.5\t2\nsecond\t-3\t0.25\n'
    usual '     a    b\n1  1.5 2.00\n2 -3.0 0.25\n'
    usual 'a\tb\n1.5\t2\t\n-3\t0.25\t\n'
    sums 2 'a\tb\tz\n4\t1.5\t2\t\n9\t-3\t0.25\t7\n'
    prints
    says 'give that column a heading'
}

@test "a row of empty cells keeps its number, unless no row follows" {
    local table
    for table in 'a,b\n1,2\n,\n\n"",""\n3,4\n,\n' 'a\tb\r\n1\t2\r\n\t\r\n\r\n \t \r\n3\t4\r\n\t\r\n'; do
        sums 2 "$table"
        prints '1 1 2 3 1 0' '4 3 4 7 1 0'
        says 'row 2: table:3: every value is missing'
        says 'row 3: table:5: every value is missing'
    done
    usual 'a,,\n,,\na,b,\n1.5,2,\n-3,0.25,\n,,\n,,\n'
}

@test "a stray quote joins no rows" {
    usual 'name\ta\tb\n"big\t1.5\t2\n5"\t-3\t0.25\n'
    usual 'a\tb\tname\n1.5\t2\t"\n\n-3\t0.25\t"\n'
    usual 'a\tb\tname\n1.5\t2\t"big\n-3\t0.25\tsmall'
    usual 'p\ta\tb\tq\n"\t1.5\t2\t"\nx\t-3\t0.25\ty\n'
    usual 'a,b,name\n1.5,2,"big\n-3,0.25,5"\n'
    usual '"Run 7\n"name\ta\tb\nx\t1.5\t2\ny\t-3\t0.25\n'
    usual 'a\tb\tname\n1.5\t2\t"two\nlines"\n-3\t0.25\t"a\ttab"\n'
    sums 2 'a\tb\tname\n1\t2\t"big\n3\tNA\t5"\n5\t6\tsmall\n'
    prints '1 1 2 3 1 0' '3 5 6 11 1 0'
    sums 2 'a,b\n"1,2\n3,4\n'
    prints '2 3 4 7 1 0'
    says 'row 1: table:2: a quote is never closed'
}
