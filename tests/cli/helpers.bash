# What the bats files share. Each test runs in an empty directory, with psolve on its PATH.
# shellcheck disable=SC2034,SC2154 # bats sets and reads these variables

bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
DATA=$ROOT/tests/data
PATH=$(dirname "${PSOLVE:-$ROOT/psolve}"):$PATH
BATS_TEST_TIMEOUT=300

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# Sanitizers need far more time and address space than the tests of limits allow.
skip_if_sanitized() {
    [[ -z ${ASAN_OPTIONS-} ]] || skip 'under a sanitizer'
}

same() {
    [[ $1 == "$2" ]] || { printf 'got:\n%s\nexpected:\n%s\n' "$1" "$2" && false; }
}

contains() {
    [[ $1 == *"$2"* ]] || { printf 'got:\n%s\nwithout:\n%s\n' "$1" "$2" && false; }
}

# Runs psolve, and checks its exit status.
exits() {
    run "-$1" --separate-stderr psolve "${@:2}"
}

# Checks the last output against lines, with spaces for tabs.
prints() {
    same "${output//$'\t'/ }" "$(printf '%s\n' "$@")"
}

says() {
    contains "$stderr" "$1"
}

# Checks that a text, given with printf's escapes, reads as these lines of --echo.
reads() {
    printf '%b' "$1" >in
    exits 0 --echo in
    prints "${@:2}"
}

# Checks that a text is refused at LINE:COLUMN, with all these words in the message.
refuses() {
    local words
    printf '%b' "$1" >in
    exits 2 in
    same "$output" ''
    says "psolve: in:$2: "
    for words in "${@:3}"; do says "$words"; done
}

family() {
    "$ROOT/scripts/family" "$@"
}

# A system that takes minutes and gigabytes by any route.
endless() {
    family cyclic 12
}

# Waits up to ten seconds for a command to succeed.
eventually() {
    local tries
    for ((tries = 0; tries < 200; tries++)); do
        if "$@"; then return; fi
        sleep 0.05
    done
    false
}
