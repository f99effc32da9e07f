#!/usr/bin/env bats
# rule = auto against a grid twice as fine each way, by the totals of real solutions.

load ../support/helpers

CASES=$ROOT/share/cases

# mesh CASE NAME=VALUE...
mesh() {
    local name=$1
    shift
    mesh2gsis -q "$CASES/$name/$name.geo" -o mesh.hdf "${@/#/--set=}"
}

# solve CASE.ini KEY=VALUE...: makes flow.hdf.
solve() {
    local file=$CASES/$1
    shift
    local keys=(--set=velocities.rule=auto --set=solver.tolerance=1e-4 "${@/#/--set=}")
    vgrid -q "$file" mesh.hdf "${keys[@]}" -o grid.hdf &&
        gsis-solve -q "$file" grid.hdf "${keys[@]}" -o flow.hdf
}

# assert_settled BOUNDARY COLUMNS CASE.ini KEY=VALUE...
assert_settled() {
    solve "${@:3}" && gsis-probe totals flow.hdf >auto.csv || return
    solve "${@:3}" velocities.refine=2 && gsis-probe totals flow.hdf >fine.csv || return
    for column in $2; do
        assert_close "$(value "$column" "$1" <auto.csv)" "$(value "$column" "$1" <fine.csv)" 0.005 ||
            return
    done
}

@test "a cold cylinder at Mach 5" {
    mesh cylinder around=24 radial=12
    assert_settled wall "Fx Q_out" cylinder/cylinder.ini \
        boundary.wall.type=isothermal boundary.wall.temperature=300
}

@test "the lee of an adiabatic cylinder, which few molecules reach" {
    mesh cylinder around=48 radial=14
    local refine means=()
    for refine in 1 2; do
        solve cylinder/cylinder.ini reference.knudsen=10 velocities.refine=$refine
        means+=("$(gsis-probe surface wall flow.hdf --columns T_w |
            awk 'NR > 1 { sum += $1 } END { print sum / (NR - 1) }')")
    done
    assert_close "${means[@]}" 0.005
}

@test "a slow, rarefied cavity" {
    mesh cavity cells=8
    assert_settled lid Fx cavity/cavity.ini reference.knudsen=1
}

@test "a slow cavity on a poor grid fails the same check" {
    mesh cavity cells=8
    run assert_settled lid Fx cavity/cavity.ini reference.knudsen=1 \
        velocities.rule=gauss-hermite velocities.points=6
    assert_output --partial "is not within 0.005"
}

@test "a channel at pressure ratio 10, free-molecular and choked" {
    mesh channel along=16 across=8
    assert_settled inlet mass_out channel/channel.ini reference.delta=0.001
    assert_settled inlet mass_out channel/channel.ini reference.delta=1000
}

@test "an axisymmetric nozzle" {
    mesh nozzle quarters=0 fine=0.15
    assert_settled inner "Fx Q_out" nozzle/axisymmetric.ini
}

@test "a wall that ends far hotter than anything in the case is foreseen" {
    mesh annulus around=16 radial=10
    run -0 solve annulus/annulus.ini reference.knudsen=0.1 "boundary.inner.heat_flux=5 Q0"
    assert_output ""
    assert_at_least "$(gsis-probe surface inner flow.hdf --reduced | value T_w)" 4
}
