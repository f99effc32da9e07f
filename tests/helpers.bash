# Loaded by every bats file. A file that needs a setup() of its own calls common_setup from it.

bats_require_minimum_version 1.5.0
bats_load_library bats-support
bats_load_library bats-assert

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export ROOT
export GSIS_BIN=${GSIS_BIN:-$ROOT/build/bin}
export PATH=$GSIS_BIN:$PATH

# A test that runs make must not inherit the jobs and variables of the make that runs the test.
unset MAKEFLAGS MFLAGS MAKELEVEL

# shellcheck source=tests/numbers.bash
source "$ROOT/tests/numbers.bash"

common_setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

setup() {
    common_setup
}

# assert_close ACTUAL EXPECTED RELATIVE
assert_close() {
    is_close "$1" "$2" "$3" || fail "'$1' is not within $3 of '$2', relatively"
}

# assert_near ACTUAL EXPECTED ABSOLUTE
assert_near() {
    is_near "$1" "$2" "$3" || fail "'$1' is not within $3 of '$2'"
}

# assert_at_most ACTUAL LIMIT
assert_at_most() {
    is_ordered "$1" "$2" || fail "'$1' is not at most '$2'"
}

# assert_at_least ACTUAL LIMIT
assert_at_least() {
    is_ordered "$2" "$1" || fail "'$1' is not at least '$2'"
}
