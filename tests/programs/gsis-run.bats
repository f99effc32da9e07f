#!/usr/bin/env bats
# The loop from a geometry to a given accuracy.

load ../support/helpers

setup() {
    common_setup
    cp "$ROOT"/tests/data/{rotor,disc}.{geo,ini} .
    DISC=(disc.geo disc.ini --around --size 0.3 --for wall.Cd -o flow.hdf)
}

drag() {
    gsis-probe totals "${1:-flow.hdf}" | value Cd wall
}

# bats test_tags=slow
@test "a coarse start ends within the accuracy of the exact drag" {
    run -0 gsis-run "${DISC[@]}" --accuracy 0.15%
    assert_line --regexp '^gsis-run: +2 +[0-9]+ cells +[0-9]+ velocities +wall.Cd = 3\.0.* \+- '
    assert_close "$(drag)" 3.0583 0.0015
}

# bats test_tags=slow
@test "a rotor's script is refined until its torque is right" {
    gsis-run rotor.geo rotor.ini --scale 0.001 --set h=6 --set 'reference.pressure=10 mbar' \
        --for rotor.Mz --accuracy 6% -o flow.hdf
    assert_close "$(gsis-probe totals flow.hdf | value Mz rotor)" -1.503e-4 0.06
}

@test "it gives up at its limits, says why, and keeps its best" {
    run -3 gsis-run "${DISC[@]}" --accuracy 1e-5 --rounds 1
    assert_output --partial 'not reached in 1 round'
    assert_close "$(drag)" 3.0583 0.03
    cp flow.hdf kept.hdf
    run -3 gsis-run "${DISC[@]}" --memory 0.001
    assert_output --regexp 'no solution: round 1 would take [0-9.]+ GiB'
    cmp flow.hdf kept.hdf
}

# bats test_tags=slow
@test "a finished mesh that is too coarse is named" {
    mesh2gsis -q rotor.geo --scale 0.001 --set h=8 -o mesh.hdf
    run -3 gsis-run mesh.hdf rotor.ini -o flow.hdf
    assert_output --partial 'mesh.hdf cannot be refined'
}

# bats test_tags=slow
@test "a signal leaves the best solution, and nothing else" {
    mkdir scratch
    TMPDIR=$PWD/scratch gsis-run "${DISC[@]}" --accuracy 1e-6 2>log &
    wait_until test -f flow.hdf
    kill $!
    local status=0
    wait $! || status=$?
    assert_equal $status 3
    grep -q 'stopped by a signal' log
    assert_close "$(drag)" 3.0583 0.03
    assert_equal "$(ls -A scratch)" ''
}

@test "bad input is refused with its cause" {
    run -2 gsis-run "${DISC[@]}" --accuracy 2
    assert_output --partial 'write 2%'
    run -2 gsis-run "${DISC[@]}" --accuracy 'system("touch bad")'
    assert [ ! -e bad ]
    run -2 gsis-run "${DISC[@]}" --for wall.drag
    assert_output --partial 'wall.drag'
    run -2 gsis-run "${DISC[@]}" --set reference.temperature=-1
    assert_output --partial temperature
    run -2 gsis-run "${DISC[@]}" -o disc.ini
    assert_output --partial 'would overwrite'
    assert [ ! -e flow.hdf ]
}

# bats test_tags=slow
@test "names with spaces, commas and quotes stay text, also in a study" {
    local name="it's a, b"
    mv rotor.geo "$name.geo"
    sed -i "s/rotor\([]\"]\)/$name\1/" "$name.geo" rotor.ini
    run -0 gsis-run "$name.geo" rotor.ini --scale 0.001 --set h=6 --set reference.pressure=10 \
        --for "$name.Mz" --accuracy 50% -o "$name.hdf"
    assert_output --partial "$name.Mz = -"
    make -f "$ROOT/share/gsis.mk" CASE=disc.ini MESH=disc.geo MESH_FLAGS='--around --size 0.3' \
        ACCURACY=2% disc.accuracy.csv
    assert_close "$(drag disc.flow.hdf)" 3.0583 0.02
}
