#!/usr/bin/env bats
# The shape of the source.

load ../support/helpers

# folder_pairs ROOT: "includer included" for each include that leaves a folder. A folder's kernel/
# counts as that folder.
folder_pairs() {
    (cd "$1" && grep -rE '^#include "' --include='*.[ch]' share/libgsis mesh2gsis vgrid gsis-*) |
        sed -E 's|^share/||; s|/kernel/|/|g; s|^([^:]*)/[^/:]*:#include "(.*)/[^/]*".*|\1 \2|' |
        awk 'NF == 2 && $1 !~ /:/ && $1 != $2' | sort -u
}

@test "no folders include each other in a circle" {
    folder_pairs "$ROOT" >pairs
    assert grep -qx 'gsis-solve/outer gsis-solve/kinetic' pairs
    run -0 tsort pairs
    echo 'libgsis/base gsis-solve/outer' >>pairs
    run -1 tsort pairs
}

@test "the library includes no program, and no program another" {
    folder_pairs "$ROOT" | sed -E 's|/[^ ]*||g' | awk '$1 != $2 && $2 != "libgsis"' >strays
    run cat strays
    assert_output ''
}

@test "only its own folder names a kind of boundary" {
    run grep -rlE '\b(ISOTHERMAL|FAR_FIELD|PRESSURE|MASS_FLOW|VACUUM)_KIND\b' \
        "$ROOT"/{share/libgsis,mesh2gsis,vgrid,gsis-*}
    assert_line "$ROOT/share/libgsis/boundary/kinds.c"
    run -1 grep -v /libgsis/boundary/ <<<"$output"
}
