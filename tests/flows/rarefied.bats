#!/usr/bin/env bats
# Users' jobs in nearly collisionless gas, with the defaults, against answers from outside.

load ../support/helpers
load ../support/job

DATA=$ROOT/tests/data/rarefied
MM=--scale=0.001

assert_iterations() {
    assert_at_most "$(info iterations flow.hdf)" "$1"
}

# pressure_at X,Y
pressure_at() {
    gsis-probe line "$1" 1,1 --points 2 flow.hdf --columns p 2>/dev/null | value p
}

# traced COLUMN BOUNDARY CASE [ARGUMENT]...: by test particles, on the mesh of flow.hdf.
traced() {
    "$GSIS_BIN/../particles" "$3" flow.hdf "${@:4}" | value "$1" "$2"
}

# p = mass flow sqrt(2 pi R T) / (area x Clausing's factor).
@test "an outgassing chamber fills to the pressure that its small port allows" {
    job "$DATA/chamber.geo" "$DATA/chamber.ini" $MM h=2
    assert_iterations 15
    assert_close "$(pressure_at 0.1,0.1)" 6.61e-7 0.01
}

# bats test_tags=slow
@test "a dead volume takes the pressure at its hole, however small that is" {
    for hole in 0.1 0.003; do
        job "$DATA/gauge.geo" "$DATA/gauge.ini" $MM hole=$hole
        assert_iterations 20
        assert_close "$(pressure_at -0.03,0.01)" "$(pressure_at 0.0005,0.0005)" 0.05
    done
}

# It starts at the inlet's 293 K.
# bats test_tags=slow
@test "a dead volume with adiabatic walls takes the temperature at its hole" {
    sed '$d' "$DATA/gauge.ini" >case.ini
    job "$DATA/gauge.geo" case.ini $MM boundary.gauge.type=adiabatic boundary.wall.temperature=600
    assert_close "$(gsis-probe surface gauge flow.hdf | mean T_w)" \
        "$(gsis-probe line 0.0005,0.0005 1,1 --points 2 flow.hdf 2>/dev/null | value T)" 0.1
    assert_at_least "$(gsis-probe surface gauge flow.hdf | mean T_w)" 450
}

# bats test_tags=slow
@test "the plain iteration does not call a dead volume converged while it still empties" {
    run -3 job "$DATA/gauge.geo" "$DATA/gauge.ini" $MM h=2 hole=0.01 solver.method=cis \
        solver.tolerance=1e-4 solver.max_iterations=150
    assert_at_most "$(gsis-probe history flow.hdf 2>/dev/null | values change | tail -n 1)" 1e-4
    assert_at_least "$(pressure_at -0.03,0.01)" "$(calc "1.3 * $(pressure_at 0.005,0.01)")"
}

# Schaaf and Chambre's formula gives 2.9817.
# bats test_tags=slow
@test "a CubeSat in orbit has its drag within a few iterations" {
    job "$DATA/cubesat.geo" "$DATA/orbit.ini"
    assert_iterations 8
    assert_close "$(total Cd wall)" 2.9817 0.01
}

@test "a box at an angle has its drag within a few iterations, at any accommodation" {
    local keys
    for share in 1 0.5 0; do
        keys=(reference.knudsen=1e4 'reference.direction=0.984808 0.173648 0'
            "boundary.wall.accommodation=$share")
        job "$DATA/rect.geo" "$DATA/orbit.ini" "${keys[@]}"
        assert_iterations 8
        assert_close "$(total Fx wall)" "$(traced Fx wall "$DATA/orbit.ini" "${keys[@]/#/--set=}")" 0.01
    done
}

# The shares are those of test particles.
# bats test_tags=slow
@test "an intake collects its share of the stream at any accommodation" {
    for run in 1:0.187 0.8:0.288 0.5:0.477 0.1:0.808 0:0.908; do
        job "$DATA/intake.geo" "$DATA/intake.ini" h=0.016 "boundary.wall.accommodation=${run%:*}"
        assert_close "$(calc "$(total mass_out outlet) / 6.5105e-9")" "${run#*:}" 0.03
    done
}

# bats test_tags=slow
@test "a slow run stops early by itself, and goes on to a given tolerance" {
    local intake=("$DATA/intake.geo" "$DATA/intake.ini" h=0.016 boundary.wall.accommodation=0)
    job "${intake[@]}"
    early=$(total mass_out outlet) iterations=$(info iterations flow.hdf)
    job "${intake[@]}" solver.tolerance=1e-6 solver.max_iterations=300
    assert_at_least "$(info iterations flow.hdf)" $((iterations + 5))
    assert_close "$early" "$(total mass_out outlet)" 0.002
}

# bats test_tags=slow
@test "an intake converges while the gas that it compresses begins to collide" {
    for density in 1e18 3e18; do
        job "$DATA/intake.geo" "$DATA/intake.ini" h=0.016 reference.number_density=$density solver.tolerance=1e-5
        fast=$(total mass_out outlet)
        job "$DATA/intake.geo" "$DATA/intake.ini" h=0.016 reference.number_density=$density solver.tolerance=1e-4 \
            solver.method=cis solver.max_iterations=2000
        assert_close "$fast" "$(total mass_out outlet)" 0.01
    done
}

# ring_error ACCOMMODATION [SETTING]...: the torque over 2 pi r^3 w rho sqrt(R T / 2 pi) a / (2 - a), less 1.
ring_error() {
    job "$DATA/ring.geo" "$DATA/ring.ini" "${@:2}" boundary.{inner,outer}.accommodation="$1" 2>warnings
    calc "-($(total Mz inner)) / ($(info rho0 flow.hdf) * sqrt(2 * pi * 208.243 * 273.15) * 135 * $1 / (2 - $1)) - 1"
}

# bats test_tags=slow
@test "the torque between partly specular cylinders is right but for the error of the mesh" {
    assert_near "$(ring_error 0.8 n=2)" 0 0.03
    ring_error 0.9 >/dev/null
    refute grep -q specular warnings
    coarse=$(ring_error 0.1)
    assert grep -q 'specular reflections in a row, .*torque.*finer mesh' warnings
    assert_at_most "$(ring_error 0.1 n=2)" "$(calc "0.8 * $coarse")"
    assert_near "$coarse" 0 0.15
}

@test "a specular wall tells a very weak flow from a gas at rest" {
    local weak=(boundary.inner.angular_velocity=5e-5 velocities.rule=half-range n=0.5)
    assert_near "$(calc "1e5 * ($(ring_error 0.5 "${weak[@]}") + 1)")" \
        "$(calc "$(ring_error 0.5 "${weak[@]:1}") + 1")" 0.002
}

# bats test_tags=slow
@test "partial accommodation at most doubles the memory of a 3D run" {
    mesh2gsis -q "$DATA/ball.geo" --set h=0.03 | vgrid -q "$DATA/ball.ini" -o grid.hdf
    for share in 1 0.9; do
        gsis-solve -q "$DATA/ball.ini" grid.hdf --set boundary.wall.accommodation=$share --dry-run >$share.csv
    done
    assert_at_most "$(value value peak_memory <0.9.csv)" "$(calc "2 * $(value value peak_memory <1.csv)")"
}

# Far from the jet, the gas of the chamber effuses through the port: p = mass flow sqrt(2 pi R T) / area.
# bats test_tags=slow
@test "a dense nozzle fires into a thin, pumped chamber" {
    job "$DATA/jet.geo" "$DATA/jet.ini" $MM port=2 h=0.15 reference.pressure=3 velocities.refine=0.7
    assert_iterations 25
    assert_close "$(pressure_at 0.02,0.04)" \
        "$(calc "$(total mass_out space) * sqrt(2 * pi * 296.8 * 300) / (pi * 0.002 ^ 2)")" 0.05
}

# bats test_tags=slow
@test "ranks share the specular walls and the rebalance" {
    mesh2gsis -q "$DATA/intake.geo" --set h=0.02 | vgrid -q "$DATA/intake.ini" -o grid.hdf
    local solve=(gsis-solve -q "$DATA/intake.ini" grid.hdf --set boundary.wall.accommodation=0.6 -o flow.hdf)
    "${solve[@]}"
    alone=$(total mass_out outlet)
    for parts in 1 2; do
        "${solve[@]}" -n 2 --set solver.mesh_parts=$parts
        assert_close "$(total mass_out outlet)" "$alone" "$(calc "$parts == 1 ? 1e-5 : 0.005")"
    done
}

# Between concentric mirrors no molecule turns back, but some take very long to pass.
# bats test_tags=slow
@test "a run that stalls in thin gas stops early, and its advice works" {
    local arc=("$DATA/arc.geo" "$ROOT/tests/data/directions/duct.ini"
        boundary.wall.{type=isothermal,temperature=300,accommodation=0} solver.max_iterations=5000)
    run -3 job "${arc[@]}"
    assert_output --regexp 'stalled at .* most of it at \(.*set method = cis'
    assert_iterations 400
    job "${arc[@]}" solver.method=cis solver.tolerance=1e-4
    assert_close "$(calc "$(total mass_out outlet --reduced) * sqrt(2 * pi)")" 1 0.05
}
