# Loaded by every bats file. A file that needs a setup() of its own calls common_setup from it.

bats_require_minimum_version 1.5.0
bats_load_library bats-support
bats_load_library bats-assert

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export ROOT
export GSIS_BIN=${GSIS_BIN:-$ROOT/build/bin}
export PATH=$GSIS_BIN:$PATH

# A test that runs make must not inherit the jobs and variables of the make that runs the test.
unset MAKEFLAGS MFLAGS MAKELEVEL

# shellcheck source=tests/support/numbers.bash
source "$ROOT/tests/support/numbers.bash"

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

# assert_links_lead_to_files PAGE.md...
assert_links_lead_to_files() {
    local page link
    for page in "$@"; do
        while read -r link; do
            assert [ -e "${page%/*}/$link" ]
        done < <(grep -oP '\]\(\K(?!https?:)[^)#]+' "$page")
    done
}

# validate PART...: a part of `make validate`, in the test's own folder.
validate() {
    OUT=$BATS_TEST_TMPDIR JOBS=1 "$ROOT/tests/validation/run" "$@"
}

# make_as_built FOLDER [ARGUMENT]...: runs the project's Makefile in a copy of the project, on the
# programs under test instead of a new build.
make_as_built() {
    if [[ ! -d $1/build ]]; then
        mkdir "$1/build"
        ln -s "$GSIS_BIN" "$1/build/bin"
    fi
    command make --no-print-directory -C "$1" --old-file=all BUILD=build "${@:2}"
}

# copy_project FOLDER: the sources as `make dist` packs them.
copy_project() {
    mkdir -p "$1"
    make --silent -C "$ROOT" dist BUILD="$BATS_TEST_TMPDIR/dist"
    tar -xf "$BATS_TEST_TMPDIR"/dist/gsis-*.tar.gz -C "$1" --strip-components 1
}

# wait_until COMMAND...: fails if the command has not succeeded within a minute.
wait_until() {
    local tries=0
    until "$@"; do
        ((++tries < 1200)) || fail "still not true: $*" || return
        sleep 0.05
    done
}

# A process that nobody has waited for yet counts as ended.
has_ended() {
    [[ $(ps -o stat= -p "$1") != [!Z]* ]]
}
