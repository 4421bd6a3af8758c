#!/usr/bin/env bats
# The documents, the help and the program agree.
load helpers

# Each prints the examples of a document: lines that start with "$ ", and what follows them.
markdown_examples() {
    awk '/^```console/ { inside = 1; next } /^```/ { inside = 0 } inside' "$1"
}

roff_examples() {
    awk '/^\.EX/ { getline; inside = /^\$ / } /^\.EE/ { inside = 0 } inside' "$1" |
        sed "s/\\\\-/-/g; s/\\\\(aq/'/g; s/\\\\(ha/^/g; s/\\\\&//g; s/\\\\e/\\\\/g"
}

squeeze() {
    sed -E 's/[ \t]+/ /g; s/^ //; s/ $//'
}

# Runs the commands in turn, and compares their output, but for the width of spaces. A command goes
# on after a trailing backslash or bar. "cat FILE" creates a file that does not exist yet.
check_examples() {
    local script file
    mkdir examples work
    awk '/^\$ / { name = sprintf("examples/%03d", ++count); printf "" >name ".out"; more = 1; sub(/^\$ /, "") }
        more { print >name ".sh"; more = /[\\|]$/; next }
        { print >name ".out" }'
    cd work || return
    for script in ../examples/*.sh; do
        file=$(sed -n 's/^cat \([^ ]*\)$/\1/p' "$script")
        if [[ $file && ! -e $file ]]; then cp "${script%.sh}.out" "$file"; fi
        cat "$script"
        same "$(env -u MAKEFLAGS -u MAKELEVEL bash "$script" 2>&1 </dev/null | squeeze)" "$(squeeze <"${script%.sh}.out")"
    done
}

@test "the examples of the README" {
    check_examples < <(markdown_examples "$ROOT/README.md")
}

@test "the examples of the methods" {
    check_examples < <(markdown_examples "$ROOT/docs/methods.md")
}

@test "the examples of psolve(1)" {
    check_examples < <(roff_examples "$ROOT/man/psolve.1")
    [[ -s roots.svg ]]
}

@test "the examples of psolve(5)" {
    check_examples < <(roff_examples "$ROOT/man/psolve.5")
}

@test "the man pages pass mandoc's lint" {
    mandoc -Tlint -Wwarning "$ROOT"/man/psolve.[15]
}

long_options() {
    grep -oE -- '--[a-z][a-z-]+' | sort -u
}

@test "the program, its help, its manual and the completions have the same options" {
    grep -oE '"[a-z-]+", [a-z]+_argument' "$ROOT/src/cli/options.c" | sed 's/^"/--/' | long_options >known
    psolve --help | long_options | diff - known
    sed -n '/^\.SH OPTIONS/,/^\.SH OUTPUT/ s/\\-/-/gp' "$ROOT/man/psolve.1" | long_options | diff - known
    long_options <"$ROOT/scripts/completion/psolve.zsh" | diff - known
    zsh -n "$ROOT/scripts/completion/psolve.zsh"
    complete_bash '' -- | sed 's/=$//' | sort | diff - known
}

complete_bash() {
    bash -c 'source "$0"; _psolve psolve "$2" "$1"; printf "%s\n" "${COMPREPLY[@]}"' \
        "$ROOT/scripts/completion/psolve.bash" "$@"
}

@test "bash completes methods, formats and objects" {
    same "$(complete_bash -m h | xargs)" 'hidden homotopy'
    same "$(complete_bash --format j)" json
    same "$(complete_bash --show m | xargs)" 'multiplication= macaulay'
}
