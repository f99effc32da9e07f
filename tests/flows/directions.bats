#!/usr/bin/env bats
# Grids that follow the geometry: ducts, beams, plumes, and symmetry planes at any angle.

load ../support/helpers

DATA=$ROOT/tests/data/directions
ABOUT_AXIS=(domain.geometry=axisymmetric boundary.middle.type=axis)
PUMP=boundary.pump.type=vacuum
ALONG_WEDGE='reference.direction=2 1 2'

# sqrt(R T) of argon at 300 K.
C0=249.946

# walls NAME...: the settings that make them diffuse walls at 300 K.
walls() {
    local name
    for name in "$@"; do
        printf '%s\n' "boundary.$name.type=isothermal" "boundary.$name.temperature=300"
    done
}
mapfile -t WALL < <(walls wall)
mapfile -t PLATES < <(walls floor roof)

# grid MESH CASE [SETTING]...: makes grid.hdf. A setting is section.key=VALUE, or name=VALUE for
# the .geo.
grid() {
    local setting parameters=()
    CASE=("$DATA/$2.ini")
    for setting in "${@:3}"; do
        case $setting in
        *.*=*) CASE+=(--set "$setting") ;;
        *) parameters+=(--set "$setting") ;;
        esac
    done
    mesh2gsis -q "$DATA/$1.geo" "${parameters[@]}" -o mesh.hdf &&
        vgrid -q "${CASE[@]}" mesh.hdf -o grid.hdf
}

# warned_flow MESH CASE [SETTING]...: makes flow.hdf too, and leaves what was printed in $WARNINGS.
warned_flow() {
    grid "$@" 2>warnings && gsis-solve -q "${CASE[@]}" grid.hdf --set solver.tolerance=1e-4 \
        -o flow.hdf 2>>warnings || fail "$(<warnings)" || return
    WARNINGS=$(sed '/may be off by/d' warnings)
}

# The same, with no word of rays or mirrors.
flow() {
    warned_flow "$@" && refute_regex "$WARNINGS" 'too few directions|does not mirror'
}

# per_area COLUMN BOUNDARY, over the reference scales.
per_area() {
    gsis-probe totals --reduced flow.hdf >totals.csv
    calc "$(value "$1" "$2" <totals.csv) / $(value area "$2" <totals.csv)"
}

# The share of the molecules from the inlet that leave by an outlet of the same size.
transmission() {
    calc "$(per_area mass_out outlet) * sqrt(2 * pi)"
}

# traced FLIGHTS: the mass that test particles carry through the outlet.
traced() {
    "$GSIS_BIN/../particles" "${CASE[@]}" mesh.hdf --flights "$1" | value mass_out outlet
}

outflow() {
    gsis-probe totals flow.hdf | value mass_out outlet
}

# The force along the axis of the wedge, over the wall's area.
axial_stress() {
    calc "(2 * $(per_area Fx wall) + $(per_area Fy wall) + 2 * $(per_area Fz wall)) / 3"
}

# long_channel [SETTING]...: the reduced flow G at delta = 0.01, which is 3.0516 if it is endless.
long_channel() {
    warned_flow channel duct length=1000 along=40 "${PLATES[@]}" reference.delta=0.01 \
        boundary.{in,out}let.{type=pressure,temperature=300} \
        'boundary.inlet.pressure=1.01 p0' 'boundary.outlet.pressure=1 p0' "$@" &&
        G=$(calc "$(per_area mass_out outlet) * sqrt(2) * 1000 / 0.01")
}

# bats test_tags=slow
@test "a long channel carries the same flow at any turn" {
    local turn flows=()
    for turn in 0 30 131.7; do
        long_channel turn=$turn
        assert_equal "$WARNINGS" ""
        assert_close "$G" 3.0516 0.03
        flows+=("$G")
        assert_close "$G" "${flows[0]}" 0.003
    done
}

@test "a grid of the user's that is too coarse for a duct is named, and is indeed wrong" {
    long_channel turn=30 velocities.rule=polar 'velocities.points=5 48'
    assert_regex "$WARNINGS" 'too few directions for the long flights from .* use rule = auto'
    assert_at_most "$G" 2.8
}

# bats test_tags=slow
@test "both legs of a bend get their directions" {
    flow bend duct leg=30 "${WALL[@]}"
    assert_close "$(outflow)" "$(traced 10000000)" 0.03
}

# bats test_tags=slow
@test "a fast stream into a bend is right, or earns a warning whose advice works" {
    local bend=(bend duct leg=25 bend=40 turn=10 "${WALL[@]}")
    flow "${bend[@]}" reference.mach=5
    assert_close "$(outflow)" "$(traced 2000000)" 0.05
    bend+=(reference.mach=12)
    run -0 grid "${bend[@]}"
    [[ $output =~ too\ few\ directions.*refine\ =\ ([0-9.]+) ]]
    flow "${bend[@]}" "velocities.refine=${BASH_REMATCH[1]}"
    assert_close "$(outflow)" "$(traced 5000000)" 0.03
}

# bats test_tags=slow
@test "a turned pipe, and wedges of it, pass Clausing's share" {
    local clausing
    clausing=$(value transmission tube-20 <"$ROOT/share/reference/published/clausing.csv")
    flow pipe duct "${WALL[@]}"
    assert_close "$(transmission)" "$clausing" 0.03
    for wedge in 30 45; do
        flow pipe duct wedge=$wedge "${WALL[@]}" boundary.sides.type=symmetry
        assert_close "$(transmission)" "$clausing" 0.03
    done
}

# bats test_tags=slow
@test "an outgassing tube of 200 radii fills its closed end" {
    # Test particles hit a square radius of the end 12.32 times for each that the wall gives off.
    flow channel duct length=200 along=100 domain.geometry=axisymmetric boundary.floor.type=axis \
        boundary.inlet.{type=isothermal,temperature=300} \
        boundary.roof.{type=mass-flow,mass_flow=1e-12,temperature=300}
    local density
    density=$(gsis-probe surface inlet flow.hdf --columns area,rho_w |
        awk -F, 'NR > 1 { area += $1; sum += $1 * $2 } END { print sum / area }')
    assert_close "$(calc "$density * $C0 / sqrt(2 * pi) / 1e-12")" 12.32 0.03
}

# bats test_tags=slow
@test "drag pumps of 20 and 100 gaps compress as test particles do" {
    local pump=(channel duct turn=30 "${PLATES[@]}" boundary.outlet.{type=isothermal,temperature=300}
        gas.name=nitrogen 'boundary.floor.velocity=173.205 100')
    flow "${pump[@]}"
    assert_close "$(gsis-probe surface outlet flow.hdf --reduced | mean rho_w)" 16.11 0.03
    flow "${pump[@]}" length=100 along=150 reference.knudsen=1e6
    assert_close "$(gsis-probe surface outlet flow.hdf --reduced | mean rho_w)" 100.5 0.03
}

# bats test_tags=slow
@test "a beam passes two apertures 10 to 50 radii apart" {
    # The shares are those of test particles, and near the view factor of two discs.
    for job in 10:9.89e-3 20:2.50e-3 50:4.00e-4; do
        flow beam duct "gap=${job%:*}" "${WALL[@]}" $PUMP "${ABOUT_AXIS[@]}"
        assert_close "$(transmission)" "${job#*:}" 0.1
    done
    flow beam duct quadrilaterals=1 "${WALL[@]}" $PUMP "${ABOUT_AXIS[@]}"
    assert_close "$(transmission)" 4.00e-4 0.1
}

# bats test_tags=slow
@test "a beam passes two tubes with a pumped stage between them" {
    flow beam duct depth=10 gap=60 h=0.5 "${WALL[@]}" $PUMP "${ABOUT_AXIS[@]}"
    assert_close "$(calc "-$(outflow) / $(gsis-probe totals flow.hdf | value mass_out inlet)")" \
        1.46e-3 0.1
}

@test "a planar beam may point any way" {
    flow beam duct half=0 turn=33 aside=12 "${WALL[@]}" $PUMP
    assert_close "$(outflow)" "$(traced 1000000)" 0.05
}

# bats test_tags=slow
@test "so may a beam in 3D" {
    flow beam3 duct "${WALL[@]}" $PUMP velocities.rule=polar velocities.points=4
    assert_close "$(outflow)" "$(traced 3000000)" 0.1
}

# bats test_tags=slow
@test "a plume thins as the square of the distance, and has no hole on its axis" {
    flow nozzle duct "${WALL[@]}" "${ABOUT_AXIS[@]}" gas.name=nitrogen reference.knudsen=0.0066
    local near x
    near=$(gsis-probe line 15,0 15,1 --points 2 flow.hdf | value n)
    for x in 20 30 40 50; do
        gsis-probe line "$x,0" "$x,$((2 * x / 5))" --points 11 flow.hdf | values n >across
        assert_close "$(calc "$(head -1 across) * $x ^ 2")" "$(calc "$near * 15 ^ 2")" 0.1
        assert_close "$(head -1 across)" "$(sort -g across | tail -1)" 0.1
    done
}

@test "a dense or a short duct keeps its plain grid" {
    for setting in reference.knudsen=0.01 length=4; do
        grid channel duct turn=30 "${PLATES[@]}" $setting boundary.outlet.type=far-field
        assert_at_most "$(info velocities grid.hdf)" 240
    done
}

@test "the grid does not depend on the numbering of the mesh" {
    grid bend duct leg=30 "${WALL[@]}"
    gmsh -v 1 -2 "$DATA/bend.geo" -setnumber leg 30 -o plain.su2
    awk '/=/ { while (n) print kept[n--]; print; turn = /ELEM/; next }
        turn { kept[++n] = $0; next } 1
        END { while (n) print kept[n--] }' plain.su2 >reversed.su2
    for mesh in plain reversed; do
        mesh2gsis -q $mesh.su2 | vgrid -q "${CASE[@]}" | gsis-probe velocities >$mesh.csv
    done
    assert_equal "$(wc -l <plain.csv)" "$(wc -l <reversed.csv)"
    assert_close "$(values weight <plain.csv | sort -g | head -1)" \
        "$(values weight <reversed.csv | sort -g | head -1)" 1e-6
}

# bats test_tags=slow
@test "a turned channel with partly specular walls reflects exactly, as an unturned one does" {
    local channel=(channel duct length=8 along=16 "${PLATES[@]}" boundary.{floor,roof}.accommodation=0.5)
    flow "${channel[@]}"
    local unturned
    unturned=$(outflow)
    flow "${channel[@]}" turn=37
    assert_close "$(outflow)" "$unturned" 1e-3
    assert_close "$(outflow)" "$(traced 1000000)" 0.02
}

# bats test_tags=slow
@test "a sector of any angle conducts as the whole ring does" {
    local angle thin dense
    thin=$(calc "-0.2 / sqrt(2 * pi)")
    # Fourier's law at the mean conductivity. The jumps of temperature take 1.4% from it.
    dense=$(calc "-3.75 * 0.003 * sqrt(2 / pi) * 0.1 * 1.05 ^ 0.81 / log(2) * 0.986")
    for angle in 60 5 47.3; do
        warned_flow sector body angle=$angle
        assert_close "$(per_area Q_out wall)" "$thin" 0.002
        warned_flow sector body angle=$angle reference.knudsen=0.003
        assert_close "$(per_area Q_out wall)" "$dense" 0.01
        if [[ $angle == 47.3 ]]; then
            assert_regex "$WARNINGS" 'does not mirror in symmetry boundary "sides"'
        else
            assert_equal "$WARNINGS" ""
        fi
    done
}

# bats test_tags=slow
@test "a wedge of a ball in a fast, collisionless stream has the exact drag" {
    local s drag
    s=$(calc "5 * sqrt(5 / 6)")
    drag=$(calc "2 + 2 / $s ^ 2 - 0.5 / $s ^ 4 + 2 * sqrt(1.1 * pi) / (3 * $s)")
    for wedge in 30 10; do
        flow ball body wedge=$wedge h=0.12 reference.mach=5 "$ALONG_WEDGE"
        assert_close "$(axial_stress)" "$(calc "$drag * $s ^ 2 / 4")" 0.01
    done
}

# bats test_tags=slow
@test "wedges of a ball in a slow, dense stream agree with the axisymmetric flow" {
    local stream=(reference.knudsen=0.01 reference.mach=0.1) drag heat
    flow ball body wedge=0 domain.geometry=axisymmetric "${stream[@]}"
    drag=$(per_area Fx wall) heat=$(per_area Q_out wall)
    for wedge in 30 47.3; do
        warned_flow ball body wedge=$wedge "${stream[@]}" "$ALONG_WEDGE"
        assert_close "$(axial_stress)" "$drag" 0.02
        assert_close "$(per_area Q_out wall)" "$heat" 0.01
    done
}
