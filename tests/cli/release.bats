#!/usr/bin/env bats
# See tests/release/README.md.
load helpers

@test "the commands and files of the release give what they gave" {
    "$ROOT/tests/release/replay" "$(type -P psolve)" >transcript
    diff -u -F '^\$ ' "$ROOT/tests/release/transcript" transcript
}
