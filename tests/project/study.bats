#!/usr/bin/env bats
# share/gsis.mk, and the cases that come with it.

load ../support/helpers

setup() {
    common_setup
    cp "$ROOT"/share/cases/annulus/annulus.{geo,ini} .
    cat >Makefile <<EOF
RUNS = 0.03 0.1 0.3 1 3
MESH_FLAGS = --set around=12 --set radial=6
SET = reference.knudsen=\$* 'velocities.points=16 16' 'boundary.inner.heat_flux=\$(FLUX) Q0' \$(MORE)
FLUX = 0.1
WALL = inner
PROBE_FLAGS = --reduced
include $ROOT/share/gsis.mk
EOF
}

# bats test_tags=slow
@test "a study of five Knudsen numbers runs side by side, and only once" {
    make -j 3
    assert_equal "$(values run <summary.csv | uniq | xargs)" '0.03 0.1 0.3 1 3'
    assert_close "$(value Q_out outer <3.totals.csv)" 0.3106 1e-3
    run -0 make
    refute_output --partial gsis-solve
    make gsis-clean
    assert_equal "$(echo .[!.]* *)" '.[!.]* Makefile annulus.geo annulus.ini'
}

@test "a changed setting repeats the run, or only its tables" {
    make 1.totals.csv
    make 1.totals.csv FLUX=0.05
    assert_close "$(value Q_out outer <1.totals.csv)" 0.1553 1e-3
    run -0 make 1.totals.csv FLUX=0.05 PROBE_FLAGS=--columns=Fx
    refute_output --partial gsis-solve
    assert_equal "$(head -n 1 1.totals.csv)" Fx
}

@test "a run that fails or does not converge leaves no result" {
    run ! make 1.totals.csv MORE=solver.max_iterations=2
    assert_equal "$(echo 1.*)" 1.unfinished.hdf
    run ! make 3.totals.csv MORE=gas.name=unobtainium
    assert_equal "$(echo 3.*)" '3.*'
}

@test "pictures, fields and checks are made on demand" {
    make 1.surface.csv 1.surface.svg 1.history.svg 1.cells.vtu
    grep -q '</svg>' 1.surface.svg
    grep -q '</VTKFile>' 1.cells.vtu
    gsis-probe surface inner 1.flow.hdf -o reference.csv
    local -a check=(REFERENCE=reference.csv 'CHECKS=--by theta_deg --check T_w:0.1%')
    make 1.check.svg "${check[@]}"
    run ! make 1.check.svg "${check[@]}" WALL=outer
    run ! make 0.03.check.svg "${check[@]}"
    assert [ ! -e 0.03.check.svg ]
}

# bats test_tags=slow
@test "every shipped case fits its mesh, and its Makefile has something to do" {
    for case in "$ROOT"/share/cases/*/*.ini; do
        local folder=${case%/*} parameters=() geometry=geo
        case ${case#"$ROOT"/share/cases/} in
        nozzle/nozzle.ini) parameters=(--set fine=0.2) ;;
        nozzle/axisymmetric.ini) parameters=(--set quarters=0) ;;
        knudsen-pump/*) parameters=(--scale 1e-6 --set size=0.5) ;;
        cubesat/cubesat.ini) parameters=(--around --scale 0.001) geometry=stl ;;
        esac
        mesh2gsis "$folder"/*."$geometry" "${parameters[@]}" -q -o mesh.hdf
        vgrid "$case" mesh.hdf -q -o grid.hdf
        gsis-solve "$case" grid.hdf --dry-run
        run -0 make -C "$folder" --dry-run --always-make
        assert_output --regexp 'gsis-(solve|run) '
    done
}
