#!/usr/bin/env bats
# See tests/release/README.md.
load helpers

replays() {
    local transcript=$ROOT/tests/release/transcript-$1
    "$ROOT/tests/release/replay" "$(type -P psolve)" "$transcript" >replayed
    diff -u -F '^\$ ' "$transcript" replayed
}

@test "the commands and files of release 82aab4e give what they gave" {
    replays 82aab4e
}

@test "the commands and files of release c6b7203 give what they gave" {
    replays c6b7203
}
