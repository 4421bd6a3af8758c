#!/usr/bin/env bats
# Random formulas, printed in each language with as few parentheses as its manual allows, have the
# value of the same formulas with every parenthesis. SEED chooses them.
# shellcheck disable=SC2154 # bats sets output

load helpers

# Prints equations in a language, and writes them in psolve's own to the file "plain".
formulas() {
    awk -v language="$1" -v seed="${SEED:-1}" '
        function pick(n) { return int(rand() * n) }
        function wrap(text, level, least) { return level < least ? "(" text ")" : text }
        # Sets own, full, and the level of the loosest operator: 1 sum, 2 product, 3 power, 4 none.
        function make(depth,    kind, a, A, l, n, name) {
            kind = depth ? pick(7) : -1
            if (kind < 0) { own = full = 1 + pick(9); level = 4; return }
            make(depth - 1); a = own; A = "(" full ")"; l = level
            if (kind == 4) { own = "-" wrap(a, l, 3); full = "-" A; level = 1; return }
            if (kind == 5) {
                n = 2 + pick(2)
                own = wrap(a, l, language == "matlab" ? 3 : 4) (language == "python" ? "**" : "^") n
                full = A "^" n; level = 3; return
            }
            if (kind == 6) {
                own = language == "mathematica" ? "Abs[" a "]" : "abs(" a ")"
                full = "abs" A; level = 4; return
            }
            if (kind == 3) { own = full = 1 + pick(9); level = 4 } else make(depth - 1)
            name = substr("+-*/", kind + 1, 1); full = A name "(" full ")"
            n = kind < 2 ? 1 : 2
            if (kind == 2 && language == "mathematica") name = " "
            own = wrap(a, l, n) name wrap(own, level, n + 1); level = n
        }
        BEGIN {
            srand(seed)
            equals = language ~ /maple|maxima/ ? " = " : language == "julia" ? " ~ " : " == "
            for (k = 1; k <= 200; k++) {
                make(1 + pick(4))
                print "x" k equals own ";"
                print "x" k " = " full >"plain"
            }
        }'
}

@test "random formulas keep their values" {
    local language expected
    for language in python julia matlab mathematica maple maxima; do
        formulas "$language" >in
        exits 0 --echo plain
        expected=$output
        exits 0 --echo --input-format "$language" in
        same "$output" "$expected"
    done
}
