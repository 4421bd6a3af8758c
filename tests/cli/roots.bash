# Checks of the roots of a text, for the tests of functions and conditions.
# shellcheck disable=SC2154 # bats sets output

# Checks the last output against rows without their residuals.
prints_roots() {
    same "$(sed 's/\t[^\t]*$//; s/\t/ /g' <<<"$output")" "$(printf '%s\n' "$@")"
}

# Checks a text's rows, to six digits.
has_roots() {
    exits 0 --no-header -d 6 -e "$1"
    prints_roots "${@:2}"
}

# The same for a system of tests/data/reports, to so many digits.
file_has_roots() {
    exits 0 --no-header -d "$2" "$DATA/reports/$1.eq"
    prints_roots "${@:3}"
}

# Checks the dimension, and the roots without and with multiplicity.
counts() {
    exits 0 --no-header --count -e "$1"
    prints "$2"
}
