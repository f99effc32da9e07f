#!/usr/bin/env bats
# A run meets the conditions of its case, whatever its reference scales, or says that it does not.

load ../support/helpers
load ../support/solve

# box LENGTH ALONG ACROSS: mesh.hdf, a rectangle 1 m high with the sides south, east, north and west.
box() {
    cat >box.geo <<GEO
Point(1) = {0, 0, 0}; Point(2) = {$1, 0, 0}; Point(3) = {$1, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Physical Surface("gas") = {1};
Transfinite Curve{1, 3} = $2 + 1; Transfinite Curve{2, 4} = $3 + 1;
Transfinite Surface{1}; Recombine Surface{1};
Physical Curve("south") = {1}; Physical Curve("east") = {2};
Physical Curve("north") = {3}; Physical Curve("west") = {4};
GEO
    mesh2gsis -q box.geo -o mesh.hdf
}

# write_case LINE...: argon at Kn 1.2 between the walls south and north, and these lines.
write_case() {
    printf '%s\n' '[gas]' 'name = argon' '[reference]' 'length = 1' 'temperature = 300' 'pressure = 0.006' \
        '[boundary north]' 'type = isothermal' 'temperature = 300' \
        '[boundary south]' 'type = isothermal' 'temperature = 300' "$@" >case.ini
}

# duct [LENGTH]: at a pressure ratio of 10.
duct() {
    box "${1:-4}" 8 6
    write_case '[boundary west]' 'type = pressure' 'pressure = 0.006' 'temperature = 300' \
        '[boundary east]' 'type = pressure' 'pressure = 0.0006' 'temperature = 300'
}

# make_grid KEY=VALUE...: grid.hdf, for `solve` with the same keys.
make_grid() {
    OVERRIDES=("${@/#/--set=}")
    vgrid -q case.ini mesh.hdf "${OVERRIDES[@]}" -o grid.hdf
}

# flow KEY=VALUE...: flow.hdf, on a grid made for it.
flow() {
    make_grid "$@" && solve flow.hdf
}

# in_si COLUMN BOUNDARY: a total of flow.hdf.
in_si() {
    gsis-probe totals flow.hdf 2>/dev/null | value "$1" "$2"
}

# bats test_tags=slow
@test "no answer depends on the reference length, pressure or temperature of an open domain" {
    duct
    local fed=(boundary.west.type=mass-flow boundary.west.mass_flow=1e-6 boundary.east.type=vacuum)
    for count in 0 3; do
        flow "${fed[@]:0:count}"
        expected=("$(in_si Fx south)" "$(info velocities flow.hdf) $(info iterations flow.hdf)")
        for scales in 'pressure=1e-13 length=1e7 temperature=5' 'pressure=1e9 length=1e-8 temperature=9000'; do
            read -ra keys <<<"$scales"
            flow "${fed[@]:0:count}" "${keys[@]/#/reference.}"
            assert_close "$(in_si Fx south)" "${expected[0]}" 1e-9
            assert_equal "$(info velocities flow.hdf) $(info iterations flow.hdf)" "${expected[1]}"
        done
    done
}

@test "a solution is as good a start under another reference pressure" {
    duct
    flow
    solve same.hdf --from flow.hdf --set solver.tolerance=1e-4
    solve other.hdf --from flow.hdf --set solver.tolerance=1e-4 --set reference.pressure=1e5
    assert_equal "$(info change other.hdf)" "$(info change same.hdf)"
}

@test "the first lines of progress give Kn and Mach" {
    prepare cylinder auto around=16 radial=8
    run -3 gsis-solve case.ini grid.hdf -o flow.hdf --set solver.max_iterations=1
    assert_line --index 0 --regexp '128 cells, .* kernel$'
    assert_line --index 1 'gsis-solve: Kn 0.1 (mean free path 0.1 m), Mach 5'
}

# gap: plates 1 m apart.
gap() {
    box 0.2 1 6
    write_case '[boundary west]' 'type = periodic' 'partner = east'
}

# advised KEY MESSAGE: the value that the message gives the key in its advice.
advised() {
    [[ $2 =~ \;.*\ $1\ =\ ([-+.0-9e]+) ]] && echo "${BASH_REMATCH[1]}"
}

# on_wall COLUMN BOUNDARY: its mean in flow.hdf.
on_wall() {
    gsis-probe surface "$2" flow.hdf | mean "$1"
}

COOLED=(boundary.south.type=convective boundary.south.heat_transfer_coefficient=100
    boundary.south.ambient_temperature=4)

# bats test_tags=slow
@test "a wall that liquid helium cools takes the heat of an isothermal one" {
    gap
    flow boundary.south.temperature=4.003
    heat=$(on_wall q south)
    flow "${COOLED[@]}"
    assert_close "$(on_wall q south)" "$heat" 1e-3
    assert_close "$(on_wall T_w south)" "$(calc "4 + $heat / 100")" 1e-5
}

# bats test_tags=slow
@test "a radiating satellite obeys Stefan and Boltzmann's law on every face" {
    prepare cylinder auto around=16 radial=8 reference.mach=8 reference.knudsen=1000 gas.name=nitrogen \
        boundary.wall.type=radiative boundary.wall.emissivity=0.85 boundary.wall.ambient_temperature=3
    solve flow.hdf
    worst=$(gsis-probe surface wall flow.hdf --columns T_w,q | awk -F, '
        NR > 1 { e = (($2 / (0.85 * 5.670374e-8) + 3 ^ 4) ^ 0.25 / $1 - 1) ^ 2; if (e > most) most = e }
        END { print sqrt(most) }')
    assert_at_most "$worst" 1e-3
    assert_at_most "$(info velocities flow.hdf)" 1500
}

@test "a wall too cold for the grid is named, and the advice mends it" {
    gap
    local warmer=("${COOLED[@]}" boundary.south.ambient_temperature=40)
    run -3 flow "${warmer[@]}" velocities.rule=uniform velocities.points=16 velocities.max=5
    assert_output --regexp '"south" at \(0.1, 0, 0\) is at 40 K, but emits gas at .* rule = auto'
    flow "${warmer[@]}" velocities.rule=uniform velocities.points=16 velocities.max=5 \
        "velocities.refine=$(advised refine "$output")"
    assert_close "$(on_wall T_w south)" 40 1e-3
}

@test "a wall that cannot take its heat is named, and the advice mends it" {
    duct
    run -3 flow boundary.south.type=heat-flux boundary.south.heat_flux=-1
    assert_output --regexp '"south" at \(3.75, 0, 0\) .* is to take 1 W/m\^2, and gets 0\.'
    flux=$(advised heat_flux "$output")
    flow boundary.south.type=heat-flux "boundary.south.heat_flux=$flux"
    assert_close "$(on_wall q south)" "${flux#-}" 1e-6
}

# bats test_tags=slow
@test "a wall too hot for the grid is named, and the advice mends it" {
    gap
    local heated=(boundary.south.type=heat-flux boundary.south.heat_flux=10)
    run -3 flow "${heated[@]}" velocities.points=16 velocities.max=5
    assert_output --regexp '"south" at \(0.1, 0, 0\) cannot shed its heat.* rule = auto'
    run -0 flow "${heated[@]}"
    refute_output
    assert_close "$(on_wall q south)" -10 1e-6
}

@test "suction that the gas cannot feed is named, on any rank, and the advice mends it" {
    duct
    make_grid boundary.east.type=mass-flow boundary.east.mass_flow=-1e-4
    run -3 solve flow.hdf -n 2
    assert_output --regexp '"east" at \(4, 0\.[0-9]+, 0\) is to draw mass_flow = -0.0001, .* only -4\.[0-9]+e-06'
    drawn=$(advised mass_flow "$output")
    flow boundary.east.type=mass-flow "boundary.east.mass_flow=$drawn"
    assert_close "$(in_si mass_out east)" "${drawn#-}" 1e-6
}

@test "the balance of momentum is the net force over the forces that drive the flow" {
    duct
    local weak=(boundary.east.pressure=0.005994 solver.method=cis)
    run -3 flow "${weak[@]}" solver.max_iterations=1
    assert_at_least "$(info momentum_balance flow.hdf 2>/dev/null)" 0.01
    flow "${weak[@]}"
    assert_at_most "$(info momentum_balance flow.hdf)" 5e-5
    assert_near "$(calc "$(in_si Fx west) + $(in_si Fx east)")" "$(calc "-2 * $(in_si Fx south)")" 1e-9
    run -0 gsis-probe history "$ROOT/tests/data/format-1.hdf"
    assert_line --index 0 --regexp 'Q_out_kinetic[^,]*,momentum_balance$'
    assert_line --index 1 --regexp '[0-9],$'
}

@test "a flat wall may only slide, and insulated walls may not rub in any frame" {
    gap
    run -2 flow 'boundary.north.velocity=100 3'
    assert_output --partial '"north" moves across its own surface, at 3 m/s at (0.1, 1, 0)'
    local insulated=(boundary.north.type=adiabatic boundary.south.type=adiabatic 'boundary.north.velocity=1 0')
    run -2 solve flow.hdf "${insulated[@]/#/--set=}" --set 'boundary.south.velocity=-1 0'
    assert_output --regexp 'no steady state.*friction'
    run -0 solve flow.hdf "${insulated[@]/#/--set=}" --set 'boundary.south.velocity=1 0' --dry-run
}

# bats test_tags=slow
@test "a sphere of flat facets may spin, but not drift" {
    prepare sphere reference.mach=0
    run -0 solve flow.hdf --dry-run --set boundary.wall.angular_velocity=100 --set 'boundary.wall.axis=1 2 3'
    run -2 solve flow.hdf --dry-run --set boundary.wall.angular_velocity=100 --set 'boundary.wall.centre=0.1 0 0'
    assert_output --partial 'across its own surface'
}

@test "in axisymmetric flow a mirror may lie on the axis, or be a cylinder about it" {
    duct
    local tube=(domain.geometry=axisymmetric boundary.west.type=far-field boundary.east.type=vacuum)
    flow "${tube[@]}" boundary.south.type=axis boundary.north.accommodation=0
    mass=$(in_si mass_out east)
    flow "${tube[@]}" boundary.south.type=symmetry boundary.north.type=symmetry
    assert_close "$(in_si mass_out east)" "$mass" 1e-4
    assert_close "$mass" "$(calc 'pi * 0.006 / sqrt(2 * pi * 1.380649e-23 / 6.63e-26 * 300)')" 0.15
}

@test "the advice for a mirror that the grid lacks works" {
    local polygon=(around=12 radial=4 reference.knudsen=1 boundary.inner.type=symmetry)
    prepare annulus "${polygon[@]}" velocities.points=20
    run -0 solve flow.hdf
    assert_output --regexp 'does not mirror.*rule = auto'
    prepare annulus auto "${polygon[@]}"
    run -0 solve flow.hdf
    refute_output
    assert_near "$(total Q_out inner flow.hdf)" 0 1e-9
}

@test "implausible gas data earn a warning, and the table's gases none" {
    write_case
    for key in omega=0.081 viscosity=21.17 viscosity_temperature=20 mass=6.63e-23; do
        run -0 vgrid -q case.ini --dim 2 -o grid.hdf --set "gas.$key"
        assert_output --regexp "warning: case.ini: in \[gas\], .*${key%=*}"
    done
    while read -r name; do
        run -0 vgrid -q case.ini --dim 2 -o grid.hdf --set "gas.name=$name"
        refute_output
    done < <(grep -oP '^\[\K[^]]+' "$ROOT/share/gases.ini")
}

# bats test_tags=slow
@test "conductance warns where pressure ends are no reservoirs, and its advice gives Clausing's value" {
    local tube=(domain.geometry=axisymmetric boundary.south.type=axis boundary.west.pressure=6e-7
        boundary.east.pressure=3e-7)
    duct 1
    flow "${tube[@]}"
    run -0 gsis-probe conductance west east flow.hdf
    assert_output --regexp 'warning: .* is no reservoir.*each pressure end type = far-field'
    flow "${tube[@]}" boundary.west.type=far-field boundary.east.type=far-field
    run -0 gsis-probe conductance west east flow.hdf
    refute_output --partial warning
    assert_close "$(value transmission <<<"$output")" 0.672 0.01
}

# bats test_tags=slow
@test "the pressure ends of a long duct are as good as reservoirs, and of a short, dense one need tanks" {
    local dense=(boundary.west.pressure=0.1 boundary.east.pressure=0.099)
    duct 100
    flow "${dense[@]}"
    run -0 gsis-probe conductance west east flow.hdf
    refute_output --partial warning
    duct 2
    flow "${dense[@]}"
    run -0 gsis-probe conductance west east flow.hdf
    assert_output --partial 'mesh a tank'
}

# bats test_tags=slow
@test "a wall at 1 K, on which the synthetic equations swing, is solved without them" {
    gap
    flow boundary.south.temperature=1
    fast=$(in_si Q_out south)
    flow boundary.south.temperature=1 solver.method=cis
    assert_close "$fast" "$(in_si Q_out south)" 0.01
}
