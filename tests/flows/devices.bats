#!/usr/bin/env bats
# Pumps, lobed walls, periodic drops and loads. `make validate PARTS=devices` has the long checks.

load ../support/helpers
load ../support/solve

si() {
    gsis-probe totals flow.hdf "${@:3}" | value "$1" "$2"
}

# refused PATTERN SETTING...: by gsis-solve, for the case last prepared.
refused() {
    local -a keys=("${@:2}")
    run -2 solve refused.hdf "${keys[@]/#/--set=}"
    assert_output --regexp "$1"
}

# bats test_tags=slow
@test "creep, a periodic channel, a lobed cylinder and a dense pump meet their known answers" {
    ONLY='creep-10$|endless-channel-1$|lobed-cylinder$|dense-pump$' run -0 validate devices
    assert_line '11 passed, 0 failed, 0 skipped'
}

@test "a lobed wall leaves gas at rest, and finds its own temperature" {
    ONLY='at-rest-cercignani-lampis-1$|adiabatic-plate-sentman$' run -0 validate devices
    assert_line '2 passed, 0 failed, 0 skipped'
}

@test "a duct with a getter, an outgassing wall and a pump agrees with test particles" {
    prepare channel length=2 triangles=1 across=10 reference.pressure=1e-7 boundary.inlet.type=far-field \
        boundary.outlet.{type=isothermal,'pumping_speed=5e4 l/s'} boundary.top.sticking=0.2 \
        'boundary.bottom.outgassing=3e-9 mbar l/(s cm^2)'
    solve flow.hdf
    "$GSIS_BIN/../particles" case.ini flow.hdf "${OVERRIDES[@]}" >traced.csv
    assert_close "$(si mass_out outlet)" "$(value mass_out outlet <traced.csv)" 0.02
    assert_close "$(si mass_out top)" "$(value mass_out top <traced.csv)" 0.02
}

@test "a plate has the exact kernel's drag and lift, and its moment about any centre" {
    local -a keys=(reference.knudsen=1e5 reference.mach=3 reference.ambient_pressure=0
        reference.angle_of_attack=50 'reference.centre=2 0' boundary.front.type=isothermal
        'boundary.front.temperature=1 T0' boundary.front.scattering=cercignani-lampis
        boundary.front.normal_accommodation=0.3 boundary.front.tangential_accommodation=0.5)
    keys=("${keys[@]/#/--set=}")
    sed '/^\[velocities\]/,/^$/d' "$CASES/cylinder/cylinder.ini" >case.ini
    mesh2gsis -q "$ROOT/tests/data/devices/plate.geo" | vgrid -q case.ini "${keys[@]}" |
        gsis-solve -q case.ini "${keys[@]}" -o flow.hdf
    "$ROOT/tests/validation/exact_plate.py" "$(calc '3 * sqrt(5 / 6)')" 30 1 cercignani-lampis 0.3 0.5 >exact.csv
    drag=$(value Cd <exact.csv) lift=$(value Cl <exact.csv)
    assert_close "$(si Cd front)" "$drag" 0.005
    assert_close "$(si Cl front)" "$lift" 0.005
    assert_close "$(si Cmz front)" "$(calc "-2 * ($drag * sin(pi * 5 / 18) + $lift * cos(pi * 5 / 18))")" 0.005
}

@test "a gas load may be a throughput or in slm, and tables give it back in mbar and l/s" {
    local load
    prepare chamber size=0.2 velocities.refine=0.5 boundary.lid.type=mass-flow boundary.lid.mass_flow=1e-12
    for load in '2e-5 mbar l/s:2e-5' '2e-6 Pa m^3/s:2e-5' '1.5e-5 Torr l/s:1.5e-5 * 1013.25 / 760' \
        '1e-6 slm:1e-6 / 60 * 1013.25 * 293.15 / 273.15'; do
        solve flow.hdf --set "boundary.lid.mass_flow=${load%:*}"
        assert_close "$(si throughput lid --units mbar,l/s)" "$(calc "-(${load#*:})")" 1e-6
    done
    assert_close "$(si throughput wall)" "$(calc "-1e-6 * $(si area wall)")" 1e-6
    assert_close "$(gsis-probe surface lid flow.hdf --units degC | value T_w)" 20 1e-9
    run -2 gsis-probe totals flow.hdf --units mbar,furlong
    assert_output --partial '"furlong" is not a fixed unit'
    run -2 gsis-probe totals flow.hdf --units mbar --reduced
}

# So slow a pump leaves the gas in equilibrium, at p = Q / S.
@test "a slow pump holds the pressure and the impingement that its speed allows, in each new gas" {
    local gas
    for gas in H2:2.016 water:18.015 carbon-monoxide:28.010 CO2:44.009; do
        prepare chamber size=0.2 velocities.refine=0.7 "gas.name=${gas%:*}" 'boundary.pump.pumping_speed=1 l/s'
        solve flow.hdf
        p=$(calc "$(si throughput pump) / 1e-3")
        assert_close "$(gsis-probe surface lid flow.hdf | mean p)" "$p" 0.003
        assert_close "$(gsis-probe surface lid flow.hdf | mean impingement)" \
            "$(calc "$p / sqrt(2 * pi * ${gas#*:} * 1.660539e-27 * 1.380649e-23 * 293.15)")" 0.003
    done
}

# A hole passes half the pressure of the gas behind it, and a nozzle's thrust is what passes.
@test "with no ambient pressure the force on a vacuum is the thrust" {
    prepare channel length=0.002 along=2 across=10 bump=1 reference.knudsen=1e5 boundary.inlet.type=far-field \
        boundary.outlet.type=vacuum reference.ambient_pressure=0
    solve flow.hdf
    assert_close "$(total Fx outlet flow.hdf)" 0.5 0.005
}

@test "an outlet with no temperature passes the gas as it comes, and warns if gas enters" {
    for delta in 1 100; do
        prepare channel length=5 along=12 across=8 "reference.delta=$delta" 'boundary.outlet.pressure=0.99 p0' \
            'boundary.'{inlet,outlet,top,bottom}'.temperature=1.5 T0'
        solve given.hdf
        sed -i '/boundary outlet/,/^$/{/temperature/d}' case.ini
        read -ra OVERRIDES <<<"$(printf -- '--set boundary.%s.temperature=409.725 ' inlet top bottom)"
        OVERRIDES+=(--set "reference.delta=$delta")
        solve flow.hdf --set 'boundary.outlet.pressure=0.99 p0'
        # In thin gas the end of the duct cools a little, which a given temperature prevents.
        assert_same_totals outlet flow.hdf given.hdf $((delta == 1 ? 20 : 2))e-3 mass_out
        assert_close "$(wall T_w outlet flow.hdf)" 1.5 0.002
    done
    run -0 solve flow.hdf --set 'boundary.outlet.pressure=1.01 p0'
    assert_output --partial 'gas enters through "outlet"'
}

@test "pumps and walls that cannot be are refused" {
    prepare chamber size=0.15
    refused 'only 1153 l/s of this gas reach' 'boundary.pump.pumping_speed=2000 l/s'
    refused 'no outlet.*sticking' boundary.pump.pumping_speed=0
    refused 'nothing replaces it' boundary.{lid,wall}.outgassing=0
    refused 'sticking.*(between 0 and 1|at most 1)' boundary.neck.sticking=1.1
    refused 'energy_accommodation.*scattering' boundary.neck.energy_accommodation=0.5
    refused 'accommodation.*scattering' boundary.neck.{scattering=sentman,accommodation=0.5}
    refused "cannot set the wall's temperature" boundary.neck.{type=adiabatic,scattering=sentman,energy_accommodation=0}
    refused 'lies along the stream' 'reference.lift_direction=2 0 0'
    refused 'must blow along the x axis' reference.angle_of_attack=5
}

@test "a periodic drop shows in the pressure, pushes on the walls, and is refused if nothing can bear it" {
    prepare plates/fourier across=12 boundary.left.{type=periodic,partner=right} boundary.right.type=periodic \
        'boundary.left.pressure_drop=1e-3 p0'
    solve flow.hdf
    assert_close "$(calc "$(wall p left flow.hdf) - $(wall p right flow.hdf)")" 1e-3 1e-3
    assert_close "$(total Fx top flow.hdf)" 5e-4 1e-3
    refused 'no periodic flow; give it at most' 'boundary.left.pressure_drop=0.2 p0'
    refused 'contradicts' 'boundary.right.pressure_drop=1e-3 p0'
    refused 'no wall holds back' boundary.{top,bottom}.accommodation=0
    refused 'no wall takes the heat' boundary.{top,bottom}.type=adiabatic
    refused 'only openings are periodic' boundary.top.type=far-field
}
