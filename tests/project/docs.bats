#!/usr/bin/env bats
# bats file_tags=slow
# The commands that the docs show. Every block marked sh is run, in order, in one shell.

load ../support/helpers

commands_of() {
    # shellcheck disable=SC2016 # Markdown's backquotes
    sed -n '/^```sh$/,/^```$/{/^```/!p}' "$1"
}

@test "the tutorial runs from the first command to the last" {
    commands_of "$ROOT/share/doc/tutorial.md" >tutorial.sh
    SHARE=$ROOT/share bash -eu -o pipefail tutorial.sh
    assert_close "$(gsis-probe totals wire.hdf | value Cd wall)" 1.5917 0.015
    assert_equal "$(values run <summary.csv | uniq | wc -l)" 3
}

# Each ends with a check of its own. The sweep is cut to the angles that it checks.
@test "the how-to pages run from the first command to the last" {
    # shellcheck disable=SC2317 # called by the pages
    make() { command make "$@" RUNS='0 30'; }
    export -f make
    for page in pumped-chamber satellite-drag knudsen-pump; do
        commands_of "$ROOT/share/doc/$page.md" >"$page.sh"
        SHARE=$ROOT/share bash -eu -o pipefail "$page.sh" >"$page.out"
    done
    assert_close "$(sed -n 's/^pump,//p' pumped-chamber.out)" 7.461e-6 1e-3
    grep -qx angle,Cd,Cl,Cmy satellite-drag.out
    grep -q Cmy satellite/sweep.svg
    assert_close "$(tail -n 1 knudsen-pump.out)" 0.0284 0.005
}

# Targets that test, measure or install are only shown to exist.
@test "the README's commands run" {
    copy_project .
    commands_of README.md >readme.sh
    grep -q 'make demo' readme.sh
    # shellcheck disable=SC2317 # called by readme.sh
    make() {
        case ${1-all} in
        all | demo | -C) make_as_built . "${@:-all}" ;;
        *) make_as_built . --dry-run "$@" >/dev/null ;;
        esac
    }
    # shellcheck disable=SC2317
    sudo() { "$@"; }
    export -f make sudo make_as_built
    run -0 bash -eu -o pipefail readme.sh
    assert_output --regexp 'outer,[0-9.]+,0\.314'
    assert_line --regexp '^body,Cd,3\.0[0-9]+,0\.0'
}

@test "every link between the pages leads to a file" {
    assert_links_lead_to_files "$ROOT"/README.md "$ROOT"/share/doc/*.md "$ROOT"/share/reference/README.md
}
