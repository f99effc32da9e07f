#!/usr/bin/env bats
# The error that a solution states, against its true one.

load ../support/helpers

setup() {
    common_setup
    cp "$ROOT"/tests/data/{rotor,disc}.{geo,ini} .
}

# stated COLUMN BOUNDARY QUANTITY BUNDLE
stated() {
    gsis-probe accuracy --causes "$4" | sed "1b; /^$2,$3,/!d" | value "$1" "$2"
}

# assert_covered BOUNDARY QUANTITY BUNDLE EXACT MOST: MOST limits the error, as a share of EXACT.
assert_covered() {
    assert_near "$(stated value "${@:1:3}")" "$4" "$(stated error "${@:1:3}")"
    assert_near "$(stated error "${@:1:3}")" 0 "$(calc "$5 * sqrt(($4) ^ 2)")"
}

# disc OUTPUT SIZE [OPTION]...
disc() {
    mesh2gsis -q disc.geo --around --size "$2" | vgrid -q disc.ini "${@:3}" |
        gsis-solve -q disc.ini "${@:3}" -o "$1"
}

@test "a coarse rotor states an error that covers its true one, and warns of the mesh" {
    mesh2gsis -q rotor.geo --scale 0.001 --set h=6 | vgrid -q rotor.ini -o grid.hdf
    run -0 gsis-solve rotor.ini grid.hdf -o flow.hdf
    assert_output --regexp 'rotor: Mz = [-0-9.e]+ N \+- [0-9]+% \(mesh\)'
    assert_output --regexp 'warning: .* because of the mesh'
    assert_covered rotor Mz flow.hdf -1.503e-4 5
    assert_equal "$(gsis-probe accuracy flow.hdf | head -n 1)" boundary,quantity,value,error,cause
    assert_equal "$(gsis-probe accuracy flow.hdf | sed '1b; /^rotor/!d' | values quantity | xargs)" \
        "$(gsis-probe totals flow.hdf | head -n 1 | cut -d , -f 2- | tr , ' ')"
}

@test "the error of a cylinder's drag covers the exact one, and follows its cause" {
    disc fine.hdf 0.08
    assert_covered wall Cd fine.hdf 3.0583 0.02
    assert_close "$(stated error far Cd fine.hdf)" "$(stated error wall Cd fine.hdf)" 0.01
    disc few.hdf 0.08 --set velocities.refine=0.6
    assert_at_least "$(stated velocities wall Cd few.hdf)" \
        "$(calc "2 * $(stated velocities wall Cd fine.hdf)")"
    run -3 disc short.hdf 0.08 --set reference.knudsen=0.05 --set solver.max_iterations=3
    assert_equal "$(stated cause wall Cd short.hdf)" iteration
}

# bats test_tags=slow
@test "a near far field in a slow stream is named, and its error covers a move outwards" {
    local far
    local -a slow=(--set reference.knudsen=0.1 --set reference.mach=0.05)
    for far in 1 3; do
        mesh2gsis -q disc.geo --around --size 0.1 --far $far | vgrid -q disc.ini "${slow[@]}" |
            gsis-solve -q disc.ini "${slow[@]}" -o $far.hdf
    done
    assert_equal "$(stated cause wall Cd 1.hdf)" domain
    assert_covered wall Cd 1.hdf "$(stated value wall Cd 3.hdf)" 2
}

# bats test_tags=slow
@test "a start from a coarser mesh gives the same answer, and measures its error, on two ranks too" {
    local -a thin=(--set 'reference.pressure=10 mbar')
    mesh2gsis -q rotor.geo --scale 0.001 --set h=3.5 | vgrid -q rotor.ini "${thin[@]}" |
        gsis-solve -q rotor.ini "${thin[@]}" -o coarse.hdf
    mesh2gsis -q rotor.geo --scale 0.001 --set h=2 | vgrid -q rotor.ini "${thin[@]}" -o grid.hdf
    gsis-solve -q rotor.ini grid.hdf "${thin[@]}" -o alone.hdf
    gsis-solve -q rotor.ini grid.hdf "${thin[@]}" -n 2 --from coarse.hdf -o after.hdf
    assert_close "$(stated value rotor Mz after.hdf)" "$(stated value rotor Mz alone.hdf)" 1e-4
    local step
    step=$(calc "$(stated value rotor Mz after.hdf) - $(stated value rotor Mz coarse.hdf)")
    assert_close "$(stated mesh rotor Mz after.hdf)" "$(calc "$step / ((3.5 / 2) ^ 1.3 - 1)")" 0.1
    assert_covered rotor Mz after.hdf -1.503e-4 0.1
}

@test "a solution that has no estimate gives empty errors" {
    run -0 gsis-probe accuracy "$ROOT/tests/data/format-1.hdf"
    assert_line --regexp '^[^,]+,Q_out,[-0-9.e]+,,$'
}

# bats test_tags=slow
@test "the stated error hardly depends on how the mesh is split" {
    disc whole.hdf 0.15 --set reference.knudsen=1
    mesh2gsis -q disc.geo --around --size 0.15 | vgrid -q disc.ini --set reference.knudsen=1 |
        gsis-solve -q disc.ini --set reference.knudsen=1 -n 2 --set solver.mesh_parts=2 -o split.hdf
    assert_close "$(stated error wall Cd split.hdf)" "$(stated error wall Cd whole.hdf)" 0.3
}
