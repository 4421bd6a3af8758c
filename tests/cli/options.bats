#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
load helpers

@test "a system comes from standard input, -, a file or -e" {
    echo 'x = 2' >one.eq
    exits 0 --no-header <one.eq
    prints '2 0 1 0'
    exits 0 --no-header - <one.eq
    prints '2 0 1 0'
    exits 0 --no-header one.eq
    prints '2 0 1 0'
    exits 0 --no-header -e 'x = 2' --equations '-y = x'
    prints '2 0 -2 0 1 0'
}

@test "--real has one column for each unknown" {
    exits 0 --real -e '(x^2 + 1)*(x - 3); y = 2x'
    prints 'x y multiplicity residual' '3 6 1 0'
    exits 0 -r -e 'x^2 = -1'
    prints 'x multiplicity residual'
    says 'no real solutions'
}

@test "--real finds the real roots of complex equations" {
    exits 0 -r --no-header -e '(x^2 - 4)*(x - I)*(x - 2 - 1e-50*I)'
    prints '-2 1 0' '2 1 0'
}

@test "--digits sets the significant digits" {
    exits 0 -r --no-header --digits 50 -e 'x^2 = 2'
    contains "${lines[1]}" $'1.4142135623730950488016887242096980785696718753769\t'
    exits 0 -r --no-header -d 1 -e '3x = 2'
    prints '0.7 1 0.1'
}

@test "-D gives a value, and overrides a let" {
    exits 0 -r --no-header -D a=3 -D 'b=1/2' -e 'let a = 1' -e 'x = a*b'
    prints '1.5 1 0'
    exits 0 -D typo=1 -e 'x = 1'
    says 'typo has no effect'
    exits 2 -D a=y -e 'x = a'
    exits 2 -D a -e 'x = a'
}

@test "--vars fixes the columns" {
    exits 0 -r --vars y,x -e 'x = 1; y = 2'
    prints 'y x multiplicity residual' '2 1 1 0'
}

@test "--count gives the dimension and both counts" {
    exits 0 --count "$DATA/fat-origin.eq"
    prints 'dimension distinct with_multiplicity' '0 17 27'
    exits 0 --count --no-header -e 'x = 1; x = 2'
    prints '-1 0 0'
    exits 3 --count --no-header "$DATA/canny-embedded-point.eq"
    prints '1 1 2'
    exits 0 --count --real --no-header -e '(x - 1)^2*(x^2 + 1)'
    prints '0 1 2'
    same "$(psolve --count -f json -e 'x^3' | jq -c '[.dimension, .distinct, .with_multiplicity]')" '[0,1,3]'
}

@test "--bounds gives three bounds" {
    exits 0 --bounds "$DATA/emiris-mixed-volume.eq"
    prints 'bezout mixed_volume affine_bound' '6 3 3'
    exits 0 --bounds --no-header <(family cyclic 7)
    prints '5040 924 924'
    same "$(psolve --bounds -f json -e 'x^2 = x; y^3 = y' | jq -c '[.bezout, .mixed_volume, .affine_bound]')" '[6,2,6]'
}

@test "--groups adds the multihomogeneous bound" {
    # An eigenproblem: n pairs of a value and a vector, where the degrees allow 2^n.
    echo '2x + y = l*x; x + 3y + z = l*y; y + 5z = l*z; x + 2y + 3z = 1' >eigen.eq
    exits 0 --bounds --groups 'x, y, z; l' eigen.eq
    prints 'bezout mixed_volume affine_bound multihomogeneous' '8 3 3 3'
    same "$stderr" ''
    exits 0 --bounds --no-header --groups l,x,y,z eigen.eq
    prints '8 3 3 8'
    exits 0 --bounds --groups auto -f json eigen.eq
    same "$(jq .multihomogeneous <<<"$output")" 3
    says "--groups 'l;x,y,z'"
}

@test "--groups refuses what is no partition, and gives the fix" {
    exits 2 --bounds --groups 'x;w' -e 'x; y; z'
    says "'w' is not an unknown"
    says 'x, y, z'
    exits 2 --bounds --groups x -e 'x; y; z'
    says "--groups 'x;y,z'"
    exits 2 --bounds --groups 'x,y;x,z' -e 'x; y; z'
    says "'x' is named twice"
    for groups in '' 'x;;y,z' 'x;y;z;'; do
        exits 2 --bounds --groups "$groups" -e 'x; y; z'
        says 'is empty'
        prints
    done
    exits 2 --groups auto -e x
    says 'only to --bounds'
}

@test "every shortened option of the first release keeps its meaning" {
    local uses=(method=gcp format=json digits=3 real 'equations=x' 'vars=y,x' input-format=phc batch
        output=out no-header count bounds eliminate=x echo explain threads=0 timeout=0 max-memory=0
        seed=x quiet help version) use name length prefix tried=0
    outcome() {
        psolve -D unused=1 "$1" <<<'3x = y; y = 1' 2>&1 | sed -E 's/^\[[^]]*\]//' | head -n 3
    }
    for use in "${uses[@]}"; do
        name=${use%%=*}
        for ((length = 1; length < ${#name}; length++)); do
            prefix=${name:0:length}
            [[ $(printf '%s\n' "${uses[@]}" | grep -c "^$prefix") == 1 ]] || continue
            same "$(outcome "--$prefix${use#"$name"}")" "$(outcome "--$use")"
            tried=$((tried + 1))
        done
    done
    ((tried > 100))
    exits 2 --s x -e x
    says '--seed takes'
    exits 0 --sh basis -e 2x
    prints x
    exits 2 --e x
    says ambiguous
}

@test "a refused option is named, whatever comes before it" {
    exits 2 --real -vars x,y
    says "unknown option '-v'"
    exits 2 --real - one.eq -é
    says "unknown option '-é'"
    exits 2 -r one.eq --real=1
    says "option '--real=1' takes no value"
    exits 2 --real one.eq --digits
    says "option '--digits' needs a value"
}

@test "-q drops notes, not errors" {
    exits 3 -q -e 'x*y'
    same "$stderr" ''
    exits 2 --quiet -e 'x +'
    says 'expected'
}

@test "--explain writes to standard error alone" {
    exits 0 --explain "$DATA/two-conics.eq"
    says 'auto gives time to'
    says ' s] '
    same "$output" "$(psolve "$DATA/two-conics.eq")"
}

@test "--help and --version" {
    exits 0 -h
    contains "$output" 'Usage: psolve'
    exits 0 --version
    [[ $output =~ ^psolve\ [0-9]+\.[0-9]+\.[0-9]+$ ]]
    same "$(psolve -V)" "$output"
}

@test "bad usage exits 2 and prints nothing" {
    for arguments in --bogus -Z '-m newton' '-f xml' '-d 0' '-d 1.5' '-d 100001' '-j 0' '--seed x' \
        '--timeout -1' '--timeout nan' '--max-memory 5X' '--input-format cobol' --echo=maple \
        '--count --bounds' '--real --bounds' --real=yes -d file; do
        read -ra words <<<"$arguments"
        exits 2 -e x "${words[@]}"
        same "$output" ''
        says 'psolve: '
    done
}

@test "a file that cannot be read exits 2" {
    exits 2 missing.eq
    says 'missing.eq: No such file'
    exits 2 .
    exits 2 'x^2=2'
    says 'put -e before it'
}

@test "-o writes the whole file, and leaves it alone after a failure" {
    exits 0 -r --no-header -o out -e 'x = 1'
    same "$output" ''
    exits 2 --output out -e 'x +'
    exits 1 -o out -m box -e 'x = y; 0 < x < 1; 0 < y < 1'
    same "$(cat out)" $'1\t1\t0'
    exits 3 -r --no-header -o out -e 'x*(x - 2); x*y'
    same "$(cat out)" $'2\t0\t1\t0'
    same "$(find . -name '.psolve*')" ''
}

# Runs psolve under strace with one option, and writes the calls to the file "calls".
traced() {
    skip_if_sanitized
    strace -o calls true || skip 'processes cannot be traced here'
    run "-$1" --separate-stderr strace -o calls -y "$2" psolve "${@:3}"
}

@test "-o syncs the file before the rename, and the file's directory after it" {
    mkdir results
    ln -s results/out link
    traced 0 --trace=/fsync\|rename -o link -e 'x = 1'
    same "$(sed -nE 's/^fsync.*\/(results[^-]*).*>.*/\1/p; s/^(rename).*/\1/p' calls | xargs)" \
        'results/.psolve rename results'
}

@test "-o reports a sync that fails, but not one that the file system lacks" {
    echo old >out
    traced 1 --inject=fsync:error=EIO:when=1 -r --no-header -o out -e 'x = 1'
    says 'cannot write out: Input/output error'
    same "$(cat out; find . -name '.psolve*')" old
    traced 1 --inject=fsync:error=EIO:when=2 -r --no-header -o out -e 'x = 2'
    says 'out was written, but may not survive a crash'
    same "$(cat out)" $'2\t1\t0'
    traced 0 --inject=fsync:error=EINVAL -r --no-header -o out -e 'x = 3'
    same "$(cat out)" $'3\t1\t0'
}

@test "-o keeps links and permissions" {
    echo old >target
    chmod 640 target
    ln -s target link
    exits 0 -o link -e 'x = 1'
    [[ -L link ]]
    same "$(stat -c %a target) $(wc -l <target)" '640 2'
}

@test "--relative adds a column and a key to roots, and leaves --re its meaning" {
    exits 0 --re --relative -e 'x^2 = 4'
    prints 'x multiplicity residual relative_residual' '-2 1 0 0' '2 1 0 0'
    same "$(psolve --rel -f json -e 'x = 3' | jq -c '.roots[0] | keys_unsorted[-2:]')" \
        '["residual","relative_residual"]'
    exits 2 --relative --count -e x
    says 'applies only to roots'
}

@test "options that cannot take functions or conditions say so" {
    for option in --bounds --eliminate=y --show=basis --echo=phc --echo=msolve; do
        exits 1 "$option" -e 'x = sin(y); y = 1'
        says "${option%=[yb]*} cannot take functions"
        says sin
        exits 1 "$option" -e 'x = y; y^2 = 1; y > 0'
        says "${option%=[yb]*} cannot take conditions"
    done
    exits 1 --echo=phc -e 'x^2 = 1; x != 1'
    says 'cannot take conditions'
}

@test "!= is a guard for the options that work on polynomials" {
    exits 0 --eliminate y -e 'x = y; y^2 = 1; y != 1'
    prints 'x + 1'
    exits 0 --show basis -e 'x^2 = x; x != 0'
    prints 'x - 1'
}

@test "labels that became unknowns are pointed out" {
    exits 3 -e 'f1 = x + y - 1; f2 = x - y'
    says 'not as labels: f1, f2'
    exits 3 -e 'circle = x^2 + y^2 - 1; line = x - y'
    says 'not as labels: circle, line'
    exits 3 -e 'y = x^2'
    [[ $stderr != *label* ]]
}

@test "a condition of order implies --real, also within a batch" {
    printf '%s\n---\n' 'x^2 = 4' 'x^2 = 4; x > 0' 'abs(x) = 3; x < 0' 'x^2 = 4; x != 2' >many
    exits 0 --batch many
    prints 'system x_re x_im multiplicity residual' '1 -2 0 1 0' '1 2 0 1 0' \
        'system x multiplicity residual' '2 2 1 0' '3 -3 1 0' \
        'system x_re x_im multiplicity residual' '4 -2 0 1 0'
}

@test "--positive, and --count with conditions and functions" {
    exits 0 --positive -e 'x^2 + y^2 = 5; x*y = 2'
    prints 'x y multiplicity residual' '1 2 1 0' '2 1 1 0'
    exits 0 --count --no-header --positive -e '(x - 1)^2*(x - 2)*(x + 3)*(x^2 + 1)'
    prints '0 2 3'
    exits 0 --count --no-header -e 'sqrt(x) = x - 2'
    prints '0 1 1'
}

@test "the note for no rows tells whether conditions are the cause" {
    exits 0 -e 'x^2 = 4; x > 3'
    same "$stderr" 'psolve: no real solutions that meet the conditions'
    exits 0 -e 'x = 1; x != 1'
    same "$stderr" 'psolve: no solutions that meet the conditions'
    exits 0 -e 'x = 1; x = 2; x > 0'
    same "$stderr" 'psolve: no solutions'
    exits 0 -e 'sqrt(x) = -1'
    same "$stderr" 'psolve: no solutions'
}

@test "a note gives the range of angles, unless -q" {
    exits 0 -r -e 'sin(a) = 1/2'
    says 'pi]'
    exits 0 -q -r -e 'sin(a) = 1/2'
    same "$stderr" ''
}
