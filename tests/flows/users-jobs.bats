#!/usr/bin/env bats
# Users' jobs in dense gas and on stretched cells, with the defaults, against answers from outside.

load ../support/helpers
load ../support/job

DATA=$ROOT/tests/data/jobs

# flow_rate LENGTH DRIVING: G, for unit width or radius.
flow_rate() {
    calc "$(total mass_out outlet --reduced) * sqrt(2) * $1 / $2"
}

# ramp END-TYPE: case.ini, for pieces.geo with walls that rise from 0.99 to 1.01 T0.
ramp() {
    awk -v type="$1" 'BEGIN {
        print "[gas]\nname = argon\n[reference]\nlength = 1\ntemperature = 273.15\ndelta = 100"
        end = "type = " type (type == "pressure" ? "\npressure = 1 p0" : "")
        print "[boundary cold]\n" end "\ntemperature = 0.99 T0\n[boundary hot]\n" end "\ntemperature = 1.01 T0"
        for (i = 0; i < 40; i++)
            printf "[boundary w%d]\ntype = isothermal\ntemperature = %.6f T0\n", i, 0.99 + 0.02 * (i + 0.5) / 40
    }' >case.ini
}

# shock MACH [SETTING]...: argon between the states of Rankine and Hugoniot.
shock() {
    local squeeze pressure
    squeeze=$(calc "4 * $1 ^ 2 / ($1 ^ 2 + 3)") pressure=$(calc "(5 * $1 ^ 2 - 1) / 4")
    job "$DATA/strip.geo" "$DATA/shock.ini" "reference.mach=$1" "boundary.down.pressure=$pressure p0" \
        "boundary.down.temperature=$(calc "$pressure / $squeeze") T0" \
        "boundary.down.velocity=$(calc "$1 * sqrt(5 / 3) / $squeeze") 0 c0" \
        "solver.mean_density=$(calc "(1 + $squeeze) / 2") rho0" "${@:2}"
}

# bats test_tags=slow
@test "pressure ends drive Poiseuille's flow on free triangles down to Kn 1e-4" {
    for delta in 886 8862; do
        job "$DATA/channel.geo" "$DATA/duct.ini" kind=2 "reference.delta=$delta"
        assert_close "$(flow_rate 2 1e-6)" "$(calc "$delta / 6 + 1.018")" 0.01
    done
}

# The polygon alone costs 2.3%.
# bats test_tags=slow
@test "pressure ends drive Poiseuille's flow through a pipe of prisms or tetrahedra" {
    for run in 0:100 0:1000 1:1000; do
        job "$DATA/pipe.geo" "$DATA/duct.ini" "prisms=${run%:*}" "reference.delta=${run#*:}"
        assert_close "$(flow_rate 4 '(pi * 1e-6)')" "$(calc "${run#*:} / 4 + 1.018")" 0.03
    done
}

@test "pressure ends hold their pressure while heat crosses them" {
    ramp pressure
    job "$DATA/pieces.geo" case.ini
    assert_close "$(calc "$(total mass_out hot --reduced) * sqrt(2) * 20 / 0.02")" 0.01152 0.03
}

# The first cells are 56, 19, 3, 0.9 and 0.1 mean free paths thick. Near 1, where the closures
# meet, the error is largest.
# bats test_tags=slow
@test "thermal creep is right on wall cells of any thickness" {
    ramp isothermal
    for run in '20 1 0.03' '20 0.2 0.03' '40 0.05 0.03' '60 0.02 0.04' '80 0.002 0.03'; do
        read -r across bump limit <<<"$run"
        job "$DATA/pieces.geo" case.ini reference.delta=1000 "across=$across" "bump=$bump"
        mapfile -t p < <(gsis-probe line 6,0.5 14,0.5 --points 2 --reduced flow.hdf | values p)
        assert_close "$(calc "(${p[1]} - ${p[0]}) / 0.008")" "$(calc '1.175e-3 / (1000 / 6 + 1.018)')" "$limit"
    done
}

# bats test_tags=slow
@test "triangles 40 and 400 times as long as wide carry the flow of an endless channel" {
    for run in '100 10 2.7798' '1000 0.1 2.0395' '1000 1 1.5536' '1000 100 17.78'; do
        read -r length delta rate <<<"$run"
        job "$DATA/channel.geo" "$DATA/duct.ini" kind=1 ny=16 "L=$length" "reference.delta=$delta" \
            'boundary.inlet.pressure=1.01 p0'
        assert_close "$(flow_rate "$length" 0.01)" "$rate" 0.015
    done
}

# bats test_tags=slow
@test "layers of stretched triangles on a sphere conduct as Fourier's law says" {
    job "$DATA/layers.geo" "$DATA/pirani.ini" gas.name=argon reference.length=1 reference.delta=3000 \
        domain.geometry=axisymmetric boundary.axis.type=axis boundary.mirror.type=symmetry
    assert_close "$(total Q_out tube --reduced)" \
        "$(calc '3.75 / 3000 / sqrt(2) * ((4 / 3) ^ 1.81 - 1) / 1.81 * 2 * pi / (1 - 1 / 5.46)')" 0.03
}

# The gas speeds up along it, which takes 1.3% off the flow of an isothermal creeping gas.
# bats test_tags=slow
@test "a long capillary converges at a pressure ratio of 2" {
    job "$DATA/capillary.geo" "$DATA/capillary.ini" --scale=0.01 len=1000 nx=200 nr=20
    assert_close "$(flow_rate 1000 '(0.5 * pi)')" "$(calc '750 / 4 + 1.018')" 0.03
}

@test "a Pirani wire at one atmosphere loses the heat of Fourier's law" {
    job "$DATA/pirani.geo" "$DATA/pirani.ini" --scale=5e-6 n=16
    assert_close "$(total Q_out tube)" 2.61 0.01
}

# bats test_tags=slow
@test "a wall ten times as hot as the other conducts through a dense gas" {
    job "$DATA/channel.geo" "$DATA/duct.ini" L=1 nx=24 ny=1 reference.delta=1e4 boundary.wall.type=symmetry \
        boundary.{inlet,outlet}.type=isothermal 'boundary.inlet.temperature=10 T0'
    assert_close "$(total Q_out outlet --reduced)" "$(calc '3.75 / 1e4 / sqrt(2) * (10 ^ 1.81 - 1) / 1.81')" 0.01
}

# bats test_tags=slow
@test "argon shocks stand in the middle of their strip up to Mach 9" {
    for mach in 2.05 3.8 9; do
        shock "$mach"
        mapfile -t rho < <(gsis-probe line 10,0.5 50,0.5 --points 2 --reduced flow.hdf | values rho)
        assert_close "${rho[0]}" 1 0.01
        assert_close "${rho[1]}" "$(calc "4 * $mach ^ 2 / ($mach ^ 2 + 3)")" 0.01
    done
}

# The drag is that of a fine axisymmetric mesh. These 948 cells do not resolve the shock and give 9%
# less; cut in eight, they give 4.6% less.
# bats test_tags=slow
@test "a can with the slivers of an STL file converges at Mach 26" {
    cp "$DATA/can.geo" .
    awk -f "$DATA/can.awk" >can.stl
    job can.geo "$DATA/can.ini"
    assert_close "$(total Cd wall)" 0.782 0.1
}

# bats test_tags=slow
@test "a shock between states that do not match stalls, and is told so" {
    run -3 shock 2 'boundary.down.pressure=5.5 p0' solver.max_iterations=200
    assert_output --regexp 'stalled .* at \(.*no steady state at this mean_density'
    assert_at_most "$(info iterations flow.hdf)" 70
}

@test "a run that stalls in its own noise stops, and its advice works" {
    local -a tight=("$DATA/channel.geo" "$DATA/duct.ini" nx=8 ny=4 'boundary.inlet.pressure=1.1 p0'
        solver.max_iterations=200)
    run -3 job "${tight[@]}" solver.tolerance=1e-10 solver.precision=single
    assert_output --partial 'set precision = auto'
    job "${tight[@]}" solver.tolerance=1e-10 solver.precision=auto
    run -3 job "${tight[@]}" solver.tolerance=1e-18
    assert_at_most "$(info iterations flow.hdf)" 120
    job "${tight[@]}" "solver.tolerance=$(grep -oP 'accept it with tolerance = \K\S+' <<<"$output")"
}

@test "far fields at the ends of a dense duct earn a warning, and pressure ends none" {
    local -a duct=("$DATA/channel.geo" "$DATA/duct.ini" nx=8 ny=8 reference.delta=100)
    run -0 job "${duct[@]}" boundary.{inlet,outlet}.type=far-field
    assert_output --regexp 'far field "inlet" resists .* type = pressure'
    run -0 job "${duct[@]}"
    assert_output ''
}

# bats test_tags=slow
@test "a pressure inlet at a high Reynolds number earns a warning, and a mass flow none" {
    local -a duct=("$DATA/channel.geo" "$DATA/duct.ini" L=10 nx=20 reference.delta=8862)
    run -0 job "${duct[@]}" 'boundary.inlet.pressure=1.0003 p0'
    assert_output --regexp '"inlet" at a Reynolds number of 5.. *, .*mass-flow'
    run -0 job "${duct[@]}" boundary.inlet.type=mass-flow "boundary.inlet.mass_flow=$(total mass_out outlet)"
    refute_output --partial Reynolds
}
