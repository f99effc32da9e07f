#!/usr/bin/env bats
# The test-particle Monte Carlo against exact answers. `make particles` builds it.

load ../support/helpers

# Of argon at 300 K and 1 Pa, as expressions for awk: R T, the most probable speed, the one-way flux.
RT='(1.380649e-23 / 6.63e-26 * 300)'
SPEED="sqrt(2 * $RT)"
FLUX="(1 / sqrt(2 * pi * $RT))"

setup() {
    common_setup
    cat >case.ini <<'END'
[gas]
name = argon
[reference]
length = 1
temperature = 300
pressure = 1
END
}

# section NAME TYPE [KEY=VALUE]...
section() {
    printf '%s\n' "[boundary $1]" "type = $2" "${@:3}" >>case.ini
}

particles() {
    "$GSIS_BIN/../particles" case.ini mesh.hdf --flights "${FLIGHTS:-100000}" "$@"
}

# assert_tally COLUMN BOUNDARY EXPRESSION [NOISE]: in $output, within four standard errors, each of
# which is at most that share of the answer.
assert_tally() {
    awk -F , -v column="$1" -v row="$2" -v noise="${4:-0.015}" '
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
        $1 == row { found = $at[column]; error = $at[column "_error"] }
        END {
            pi = atan2(0, -1); right = '"$3"'
            print column " of " row " is " found " +- " error ", for " right
            exit !(found error ~ /^[-+.e0-9]+$/ && (found - right) ^ 2 <= (4 * error) ^ 2 &&
                error ^ 2 <= (noise * right) ^ 2)
        }' <<<"$output"
}

# duct LENGTH [OUTLET]: 1 high at the `inlet`, between the `floor` y = 0 and the `wall`.
duct() {
    cat >mesh.geo <<END
Point(1) = {0, 0, 0, 1}; Point(2) = {$1, 0, 0, 1}; Point(3) = {$1, ${2:-1}, 0, 1}; Point(4) = {0, 1, 0, 1};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Physical Surface("gas") = {1};
Physical Curve("floor") = {1}; Physical Curve("outlet") = {2};
Physical Curve("wall") = {3}; Physical Curve("inlet") = {4};
END
    mesh2gsis -q mesh.geo -o mesh.hdf
    section inlet far-field
    section outlet vacuum
    section wall isothermal temperature=300
    section floor symmetry
}

tube() {
    duct "$@"
    printf '[domain]\ngeometry = axisymmetric\n' >>case.ini
}

clausing() {
    value transmission "$1" <"$ROOT/share/reference/published/clausing.csv"
}

# bats test_tags=slow
@test "particles pass a tube and half a slot at Clausing's rates" {
    tube 4
    run -0 particles --set boundary.floor.type=axis
    assert_tally mass_out outlet "pi * $FLUX * $(clausing tube-4)"
    run -0 particles --set domain.geometry=planar
    assert_tally mass_out outlet "$FLUX * $(clausing slot-2)"
}

@test "particles pass a turned slot of hexahedra between mirrors at Clausing's rate" {
    cat >mesh.geo <<'END'
Point(1) = {0, 0, 0};
edge[] = Extrude {0.6, 0.8, 0} { Point{1}; Layers{2}; };
face[] = Extrude {0, 0, 2} { Curve{edge[1]}; Layers{2}; Recombine; };
made[] = Extrude {-1.6, 1.2, 0} { Surface{face[1]}; Layers{3}; Recombine; };
Physical Surface("inlet") = {face[1]}; Physical Surface("outlet") = {made[0]};
Physical Surface("mirror") = {made[2], made[4]}; Physical Surface("wall") = {made[3], made[5]};
Physical Volume("gas") = {made[1]};
END
    mesh2gsis -q mesh.geo -o mesh.hdf
    section inlet pressure pressure=3 temperature=1200
    section outlet vacuum
    section wall isothermal temperature=100
    section mirror symmetry
    run -0 particles
    assert_tally mass_out outlet "2 * 3 / 2 * $FLUX * $(clausing slot-2)"
}

# bats test_tags=slow
@test "particles find the view factor of two discs, and all pass a specular tube" {
    tube 2 0.5
    run -0 particles --set boundary.wall.type=vacuum
    assert_tally mass_out outlet "pi * $FLUX * (5.25 - sqrt(5.25 ^ 2 - 1)) / 2" 0.02
    setup
    tube 10
    run -0 particles --set boundary.wall.accommodation=0
    assert_close "$(value mass_out outlet <<<"$output")" "$(calc "pi * $FLUX")" 1e-9
}

# plate RATIO COSINE ACCOMMODATION: nitrogen over a floor of 1 m^2 at 600 K, by Schaaf and Chambre.
plate() {
    local s flux speed along bell tail
    speed=$(calc "$SPEED * sqrt(6.63 / 4.65)") s=$(calc "$1 * $2") along=$(calc "sqrt(1 - ($2) ^ 2)")
    bell=$(calc "exp(-($s) ^ 2) / sqrt(pi)") tail=$(python3 -Sc "import math; print(math.erfc(-($s)))")
    flux=$(calc "$bell + ($s) * $tail")
    run -0 particles --set gas.name=nitrogen --set boundary.floor.accommodation="$3" \
        --set boundary.outlet.type=far-field --set boundary.wall.type=far-field \
        --set boundary.floor.type=isothermal --set boundary.floor.temperature=600 \
        --set reference.speed="$(calc "$1 * $speed")" --set reference.direction="$along $(calc "-($2)")"
    assert_tally impingement floor "$flux / $speed" 0.02
    assert_tally Fx floor "$3 * $1 * $along * $flux" 0.02
    assert_tally Fy floor \
        "1 - (2 - $3) * (($s) * $bell + (0.5 + ($s) ^ 2) * $tail) - $3 * sqrt(2 * pi) / 2 * $flux" 0.03
    assert_tally Q_out floor "$3 * $speed / 2 * (($1 ^ 2 + 3.5 - 6) * $flux - $bell / 2)" 0.02
}

# bats test_tags=slow
@test "particles load a plate as Schaaf and Chambre say, up to a speed ratio of 20" {
    duct 1
    plate 20 0.6 1
    plate 3 0.1 0.3
    plate 0.5 -0.5 0.8
}

# The answers of this test and the next two are from another Monte Carlo program.
# bats test_tags=slow
@test "particles collect a stream in a partly specular cone" {
    tube 3 0.3
    local stream=(--set gas.mass=16u --set reference.temperature=900 --set reference.speed=7800)
    local inflow row
    inflow=$(calc 'pi * 7800 * 16 * 1.66053907e-27 / 1.380649e-23 / 900')
    for row in 1,0.187 0.5,0.477 0,0.908; do
        run -0 particles "${stream[@]}" --set boundary.wall.accommodation="${row%,*}"
        assert_tally mass_out outlet "$inflow * ${row#*,}" 0.02
    done
}

# bats test_tags=slow
@test "particles pile up at the closed end of an outgassing tube" {
    tube 50
    FLIGHTS=1000000 run -0 particles --set boundary.wall.type=mass-flow \
        --set boundary.wall.mass_flow=2 --set boundary.inlet.type=isothermal \
        --set boundary.inlet.temperature=300
    assert_tally impingement inlet "2 * pi * 3.30" 0.05
    assert_close "$(value mass_out outlet <<<"$output")" 2 1e-9
}

# bats test_tags=slow
@test "particles are compressed by a sliding floor" {
    duct 20
    FLIGHTS=1000000 run -0 particles --set gas.name=nitrogen --set boundary.floor.velocity='200 0' \
        --set boundary.floor.type=isothermal --set boundary.floor.temperature=300 \
        --set boundary.outlet.type=isothermal --set boundary.outlet.temperature=300
    assert_tally impingement outlet "16.11 * $FLUX * sqrt(4.65 / 6.63)" 0.03
}

# bats test_tags=slow
@test "particles in a closed annulus give the exact torque on a turning cylinder" {
    cat >mesh.geo <<'END'
SetFactory("OpenCASCADE");
Circle(1) = {0, 0, 0, 1}; Circle(2) = {0, 0, 0, 1.5}; Transfinite Curve{1, 2} = 101;
Curve Loop(1) = {2}; Curve Loop(2) = {1}; Plane Surface(1) = {1, 2};
Physical Curve("inner") = {1}; Physical Curve("outer") = {2}; Physical Surface("gas") = {1};
END
    mesh2gsis -q mesh.geo -o mesh.hdf
    section inner isothermal temperature=300 angular_velocity=50 accommodation=0.5
    section outer isothermal temperature=300
    FLIGHTS=700000 run -0 particles
    assert_tally Mz inner "-2 * pi * 50 * $FLUX * 0.5"
}

# bats test_tags=slow
@test "particles in a closed can at rest strike it at the rate of its mean density" {
    tube 2 0.5
    run -0 particles --set boundary.inlet.type=symmetry --set boundary.outlet.type=symmetry
    assert_tally impingement wall "$FLUX * pi * 1.5 * sqrt(4.25)"
}

# bats test_tags=slow
@test "particles depend only on their seed, and scatter as their error says" {
    tube 2
    export FLIGHTS=2000
    assert_equal "$(particles --seed 3)" "$(particles --seed 3)"
    for seed in {1..20}; do particles --seed "$seed" | grep ^outlet; done >rows
    scatter=$(awk -F , -v right="$(calc "pi * $FLUX * $(clausing tube-2)")" \
        '{ sum += (($3 - right) / $4) ^ 2 } END { print sqrt(sum / NR) }' rows)
    assert_near "$scatter" 1 0.4
}

@test "particles refuse what they cannot trace" {
    duct 2
    run -2 particles --set boundary.wall.type=adiabatic
    assert_output --partial '"wall" is adiabatic'
    run -2 particles --set boundary.wall.type=mass-flow --set boundary.wall.mass_flow=-1
    assert_output --partial 'negative mass_flow'
    run -2 particles --set boundary.inlet.type=vacuum
    assert_output --partial 'none enters'
    closed=(--set boundary.inlet.type=symmetry --set boundary.outlet.type=symmetry)
    run -2 particles "${closed[@]}" --set boundary.wall.type=mass-flow --set boundary.wall.mass_flow=1
    assert_output --partial 'none leaves'
    run -2 particles "${closed[@]}" --set boundary.wall.accommodation=0
    assert_output --partial 'needs a wall that accommodates'
    FLIGHTS=1 run -3 particles
    assert_output --partial 'raise --flights'
}
