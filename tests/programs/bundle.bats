#!/usr/bin/env bats
# Bundles as files and in pipes: their history, and what faults do to an output.

load ../support/helpers
load ../support/meshes

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cp "$ROOT"/share/cases/annulus/annulus.{geo,ini} .
    mesh2gsis -q annulus.geo -o mesh.hdf
}

setup() {
    common_setup
    cp "$BATS_FILE_TMPDIR"/{mesh.hdf,annulus.ini} .
    mkdir out scratch
    echo previous >out/kept.hdf
    export TMPDIR=$PWD/scratch
}

add_grid() {
    vgrid -q annulus.ini "$@"
}

assert_nothing_changed() {
    assert_equal "$(cat out/kept.hdf)" previous
    assert_equal "$(find out scratch -mindepth 1)" out/kept.hdf
}

@test "the bytes are the same in a file, through pipes and on a later run" {
    add_grid -o first.hdf <mesh.hdf
    sleep 1
    dd status=none <mesh.hdf | add_grid | cmp - first.hdf
    (cd "$BATS_FILE_TMPDIR" && mesh2gsis -q annulus.geo) | cmp - mesh.hdf
}

@test "the history holds each command once, quoted for the shell" {
    cp annulus.ini "it's mine.ini"
    vgrid "it's mine.ini" mesh.hdf -o both.hdf
    vgrid "it's mine.ini" mesh.hdf -qo other.hdf
    cmp both.hdf other.hdf
    run -0 h5dump -d history both.hdf
    assert_equal "$(grep -c 'mesh2gsis -q annulus.geo$' <<<"$output")" 1
    assert_output --partial "vgrid 'it'\\''s mine.ini' mesh.hdf"
}

@test "every dataset has a checksum, and a part that is passed on still opens in VTK" {
    add_grid mesh.hdf -o both.hdf
    h5dump -pH both.hdf >layout
    assert_at_least "$(grep -c 'DATASET "' layout)" 15
    assert_equal "$(grep -c FLETCHER32 layout)" "$(grep -c 'DATASET "' layout)"
    assert_regex "$(vtk_summary both.hdf)" "^$(info cells mesh.hdf) [0-9.]+ 0$"
}

@test "a truncated or flipped bundle is refused, also where it would only be passed on" {
    head -c 50000 mesh.hdf >short.hdf
    run -2 add_grid short.hdf -o out/kept.hdf
    assert_output --partial 'short.hdf: the bundle is truncated'
    printf 'bad' | dd of=mesh.hdf bs=1 seek=30000 conv=notrunc status=none
    run -2 add_grid -o out/kept.hdf <mesh.hdf
    assert_output --partial 'standard input: the bundle is damaged'
    assert_nothing_changed
}

@test "the wrong kind of file says what comes first" {
    run -2 add_grid "$SEEDS/square.msh"
    assert_output --partial 'mesh2gsis first'
    add_grid --dim 2 -o grid.hdf
    refused 'holds no mesh' grid.hdf
    h5mkgrp other.h5 /data
    refused 'HDF5 file, but not a bundle' other.h5
}

@test "a bundle is never written to a terminal" {
    run -2 script -qec 'vgrid annulus.ini mesh.hdf' /dev/null
    assert_output --partial 'not written to a terminal'
}

@test "a disk that fills up gives status 4 and keeps the previous output" {
    run -4 bash -c 'ulimit -f 40 && vgrid -q annulus.ini mesh.hdf -o out/kept.hdf'
    assert_output --partial 'cannot write out/kept.hdf'
    run -4 bash -c 'ulimit -f 40 && vgrid -q annulus.ini < <(cat mesh.hdf) -o out/kept.hdf'
    assert_output --partial 'TMPDIR'
    run -4 add_grid mesh.hdf -o /dev/full
    assert_output --partial 'No space left'
    assert_nothing_changed
}

@test "a closed pipe gives status 4 and a message" {
    run -4 bash -o pipefail -c 'vgrid -q annulus.ini mesh.hdf | head -c 10 >/dev/null'
    assert_output --partial 'cannot write to standard output'
    run -4 bash -c 'vgrid -q annulus.ini mesh.hdf >&-'
    assert_output --partial 'cannot write to standard output'
    assert_nothing_changed
}

@test "a killed conversion leaves no file and no process" {
    mkfifo started
    echo "SystemCall \"echo \$PPID >'$PWD/started'\"; Sleep 60;" >slow.geo
    mesh2gsis slow.geo -o out/kept.hdf 3>&- &
    read -r child <started
    kill -KILL $!
    wait_until has_ended "$child"
    assert_nothing_changed
}

@test "-o writes into a pipe, through a link, and keeps a file's permissions" {
    add_grid mesh.hdf >expected.hdf
    mkfifo pipe
    add_grid mesh.hdf -o pipe 3>&- &
    cmp pipe expected.hdf
    wait $!
    assert [ -p pipe ]
    chmod 640 out/kept.hdf
    ln -s out/kept.hdf link.hdf
    add_grid mesh.hdf -o link.hdf
    cmp out/kept.hdf expected.hdf
    assert [ -L link.hdf ]
    assert_equal "$(stat -c %a out/kept.hdf)" 640
}

@test "an output that cannot be written, or that is the user's source, is refused" {
    run -2 add_grid mesh.hdf -o nowhere/both.hdf
    assert_output --partial 'cannot write nowhere/both.hdf'
    run -2 add_grid mesh.hdf -o out
    assert_output --partial 'Is a directory'
    cp "$SEEDS/plane.su2" .
    run -2 mesh2gsis plane.su2 -o ./plane.su2
    cmp plane.su2 "$SEEDS/plane.su2"
    run -2 add_grid mesh.hdf -o ./annulus.ini
    cmp annulus.ini "$BATS_FILE_TMPDIR/annulus.ini"
}

# The file is never made again: it stands for the bundles that users have kept.
@test "a stored bundle of format 1 opens whole, and a run starts from it" {
    local old=$ROOT/tests/data/format-1.hdf
    assert_equal "$(vtk_summary "$old")" '22 2.0 0'
    assert_equal "$(boundary_counts "$old")" 'both walls:8;ends:4;left:2'
    assert_equal "$(gsis-probe velocities "$old" | wc -l)" 65
    assert_equal "$(gsis-probe cells "$old" | wc -l)" 23
    assert_equal "$(gsis-probe history "$old" | wc -l)" 11
    assert_equal "$(info knudsen "$old")" 0.5
    assert_close "$(heat_flow "$old")" 0.305489147 1e-8
    gsis-solve -q "$ROOT/tests/data/box.ini" "$old" --from "$old" -o flow.hdf
    assert_equal "$(info converged flow.hdf)" yes
}

@test "a bundle of a later format is refused as such" {
    /usr/bin/python3 - mesh.hdf <<'PYTHON'
import ctypes, ctypes.util, sys
h5 = ctypes.CDLL(ctypes.util.find_library("hdf5_openmpi"))
hid = h5.H5Fopen.restype = h5.H5Aopen.restype = h5.H5Aget_type.restype = ctypes.c_int64
file = hid(h5.H5Fopen(sys.argv[1].encode(), 1, hid(0)))
attribute = hid(h5.H5Aopen(file, b"gsis_format", hid(0)))
h5.H5Awrite(attribute, hid(h5.H5Aget_type(attribute)), ctypes.byref(ctypes.c_int32(2)))
h5.H5Aclose(attribute)
h5.H5Fclose(file)
PYTHON
    run -2 add_grid mesh.hdf
    assert_output --partial 'format 2, and this version reads format 1'
}
