# What vacuum systems, satellites and microdevices need: walls that vary, pump or scatter in a lobe,
# and a pressure drop across periodic sides.

DEVICES=$ROOT/tests/data/devices
LOBE=(scattering=cercignani-lampis normal_accommodation=0.7 tangential_accommodation=0.8)
SENTMAN=(scattering=sentman energy_accommodation=0.8)
COLLISIONLESS=reference.knudsen=1e5

# wall_keys cercignani-lampis|sentman|maxwell BOUNDARY...: sets KEYS.
wall_keys() {
    local boundary
    KEYS=()
    for boundary in "${@:2}"; do
        [[ $1 == cercignani-lampis ]] && KEYS+=("${LOBE[@]/#/boundary.$boundary.}")
        [[ $1 == sentman ]] && KEYS+=("${SENTMAN[@]/#/boundary.$boundary.}")
    done
}

# creep DELTA G_T LENGTH [SETTING]...: a channel between equal pressures, which warms by 2% along it.
creep() {
    local warming="temperature=T0 * (0.99 + 0.02 * x / $3)"
    solve "${LAST_TRIAL#*/}" channel "length=$3" "reference.delta=$1" "${@:4}" \
        'boundary.outlet.pressure=1 p0' "boundary."{inlet,outlet,bottom,top}".$warming" || return
    at_most iterations "$(iterations)" 30
    within G_T "$(calc "$(total mass_out outlet) * sqrt(2) * $3 / 0.02")" "$2" 1
}
trial creep-0.1 creep 0.1 0.7327 1000
trial creep-1 creep 1 0.3655 1000
trial creep-100 creep 100 0.01152 200 across=80
trial creep-triangles-10 creep 10 0.09814 60 triangles=1 across=24
trial creep-10 creep 10 0.09814 200
control bgk G_T gas.model=bgk

# endless planar|axisymmetric|solid DELTA PERCENT [SETTING]...: Poiseuille flow in one period.
endless() {
    local shape=tube area=pi
    local -a settings=("--mesh=$DEVICES/period.geo" '--edit=/^velocity/d' "reference.delta=$2"
        'boundary.left.pressure_drop=1e-5 p0')
    case $1 in
    planar) shape=channel area=1 ;;
    axisymmetric) settings+=(turn=0 domain.geometry=axisymmetric boundary.bottom.type=axis) ;;
    solid) settings+=(solid=1 size=0.15 '--edit=/^\[boundary top/,/^$/d') ;;
    esac
    solve "endless-$1-$2" plates/couette "${settings[@]}" "${@:4}" || return
    at_most iterations "$(iterations)" 30
    within G_P "$(calc "$(total mass_out right) / $area * sqrt(2) * 0.25 / 1e-5")" \
        "$(sed -n "s/^$shape,shakhov,$2,//p" "$PUBLISHED/poiseuille.csv")" "$3"
}
trial endless-channel-0.01 endless planar 0.01 0.5 size=0.02
for delta in 0.1 1 10 40; do
    trial "endless-channel-$delta" endless planar "$delta" 0.5
done
control steeper G_P 'boundary.left.pressure_drop=1.02e-5 p0'
for delta in 0.1 1 50; do
    trial "endless-tube-$delta" endless axisymmetric "$delta" 0.5
done
trial endless-tetrahedra-1 endless solid 1 2
trial endless-tetrahedra-50 endless solid 50 2

lobed_cylinder() {
    wall_keys cercignani-lampis wall
    solve "lobed-cylinder-$1" cylinder "$AUTO" "${@:2}" '--edit=s/^knudsen.*/number_density = 5.6e18/' \
        boundary.wall.type=isothermal 'boundary.wall.temperature=1 T0' "${KEYS[@]}" || return
    at_most iterations "$(iterations)" 30
    within drag "$(total Cd wall)" "$(value Cd cylinder-argon-cll <"$DSMC/totals.csv")" 2
    within heat "$(UNITS=SI total Q_out wall)" "$(value Q_out cylinder-argon-cll <"$DSMC/totals.csv")" 3
    matches "$DSMC/cylinder-argon-cll/surface.csv" "$(surface wall)" Cp:4% --by theta_deg
}
trial lobed-cylinder-triangles lobed_cylinder triangles triangles=1 around=72
trial lobed-cylinder lobed_cylinder quadrilaterals around=72 radial=40
control smooth 'drag|heat|Cp' boundary.wall.{normal,tangential}_accommodation=0.3

# plate KERNEL SOLID DEGREES...: the windward side, at Mach 8. The plate lies at 20 degrees to x.
plate() {
    local angle exact
    local -a numbers
    wall_keys "$1" front
    numbers=("${KEYS[@]##*=}")
    for angle in "${@:3}"; do
        solve "plate-$1-$2-$angle" cylinder "$AUTO" "--mesh=$DEVICES/plate.geo" "solid=$2" "$COLLISIONLESS" \
            reference.mach=8 reference.area=1 reference.ambient_pressure=0 \
            "reference.angle_of_attack=$((angle + 20))" boundary.{wall,front}.type=isothermal \
            'boundary.'{wall,front}'.temperature=0.4 T0' "${KEYS[@]}" || return
        exact=$("$HERE/exact_plate.py" "$(calc '8 * sqrt(5 / 6)')" "$angle" 0.4 "${numbers[@]}")
        at_most "iterations at $angle" "$(iterations)" 8
        within "drag at $angle" "$(total Cd front)" "$(value Cd <<<"$exact")" 2
        within "heat at $angle" "$(average Ch front)" "$(value Ch <<<"$exact")" 2
        if ((angle == 90)); then
            at_most "lift over drag at 90" "$(calc "abs($(total Cl front) / $(total Cd front))")" 0.001
        else
            within "lift at $angle" "$(total Cl front)" "$(value Cl <<<"$exact")" 2
        fi
    done
}
for kernel in cercignani-lampis sentman; do
    trial "plate-$kernel-tetrahedra" plate "$kernel" 1 10 45
    trial "plate-$kernel" plate "$kernel" 0 10 20 30 45 60 75 90
done
control accommodated '^(drag|heat|lift) at' boundary.front.energy_accommodation=1

# at_rest KERNEL KNUDSEN SOLID: the walls and the far field have one temperature.
at_rest() {
    wall_keys "$1" front wall
    solve "at-rest-$1-$2-$3" cylinder "$AUTO" "--mesh=$DEVICES/plate.geo" "solid=$3" "reference.knudsen=$2" \
        reference.mach=0 boundary.front.type=isothermal 'boundary.front.temperature=1 T0' "${KEYS[@]}" || return
    at_most 'furthest from rest' "$(gsis-probe cells "$FLOW" --reduced --columns Ma,T,p |
        awk -F , 'NR > 1 { print sqrt($1 ^ 2 + ($2 - 1) ^ 2 + ($3 - 1) ^ 2) }' | sort -g | tail -n 1)" 1e-4
}
for kernel in cercignani-lampis sentman; do
    trial "at-rest-$kernel-tetrahedra" at_rest "$kernel" 1 1
    for knudsen in 1e-3 1e5 1; do
        trial "at-rest-$kernel-$knudsen" at_rest "$kernel" "$knudsen" 0
    done
done
control warm rest 'boundary.front.temperature=1.01 T0'

# A plate that takes no heat is as hot as makes the exact Ch vanish. Ch is linear in that temperature.
adiabatic_plate() {
    local cold hot
    wall_keys "$1" front
    solve "adiabatic-plate-$1" cylinder "$AUTO" "--mesh=$DEVICES/plate.geo" "$COLLISIONLESS" \
        reference.mach=2 reference.angle_of_attack=60 boundary.front.type=adiabatic "${KEYS[@]}" || return
    cold=$("$HERE/exact_plate.py" "$(calc '2 * sqrt(5 / 6)')" 40 1 "${KEYS[@]##*=}" | value Ch)
    hot=$("$HERE/exact_plate.py" "$(calc '2 * sqrt(5 / 6)')" 40 2 "${KEYS[@]##*=}" | value Ch)
    within T_w "$(average T_w front)" "$(calc "1 + $cold / ($cold - ($hot))")" 0.5
}
trial adiabatic-plate-sentman adiabatic_plate sentman
trial adiabatic-plate-cercignani-lampis adiabatic_plate cercignani-lampis
control faster T_w reference.mach=2.1

# lobed_slip DELTA: Loyalka's slip length, in which only the accommodation of momentum counts.
lobed_slip() {
    wall_keys cercignani-lampis bottom top
    solve "lobed-slip-$1" plates/couette "reference.delta=$1" "${KEYS[@]}" || return
    at_most iterations "$(iterations)" 30
    within slip "$(calc "(2 * $1 / ($(average tau top) * $1 * sqrt(2 * 1.380649e-23 / 6.63e-26 * 273.15)) - $1) / 2")" \
        "$(calc '(2 - 0.8) / 0.8 * (1.018 - 0.1211 * (1 - 0.8))')" 3
}
trial lobed-slip-1000 lobed_slip 1000
trial lobed-slip-20 lobed_slip 20
control rough slip boundary.top.tangential_accommodation=1

# Two walls that each take a share a of the energy pass on a / (2 - a) of the diffuse heat.
sentman_plates() {
    wall_keys sentman bottom top
    solve sentman-plates plates/fourier across=10 bump=1 "$COLLISIONLESS" "${KEYS[@]}" &&
        within heat "$(average q top)" "$(calc '0.8 / 1.2 * 0.01 * sqrt(2 / pi)')" 0.5
}
trial sentman-plates sentman_plates
control accommodated heat boundary.top.energy_accommodation=1

# chamber NAME [SETTING]...: against test particles on the same mesh.
chamber() {
    local traced boundary
    local -a keys=("${@:2}")
    solve "chamber-$1" chamber "${keys[@]}" || return
    traced=$("$(dirname "$(command -v vgrid)")/../particles" "$RUN/case.ini" "$RUN/mesh.hdf" \
        --flights 10000000 "${keys[@]/#/--set=}")
    at_most iterations "$(iterations)" 20
    for boundary in lid pump; do
        within "impingement on $boundary" "$(gsis-probe surface $boundary "$FLOW" --columns area,impingement |
            awk -F , '{ sum += $1 * $2 } END { print sum * 2.991e-26 }')" \
            "$(value impingement $boundary <<<"$traced")" 2
    done
}
trial chamber-cold-neck chamber cold-neck boundary.neck.sticking=0.3 'boundary.neck.temperature=150 K'
trial chamber chamber pumped
control slower impingement 'boundary.pump.pumping_speed=280 l/s'

# Dense gas leaves the walls of a channel for a slow pump at its end. The pump's speed sets the
# pressure there, and Berman's flow between porous walls, with slip, the parabola before it.
dense_pump() {
    local speed=0.002 scale delta
    scale=$(calc 'sqrt(1.380649e-23 / 6.63e-26 * 273.15)')
    solve "dense-pump-$1" channel length=10 across=16 "triangles=$1" reference.pressure=10 \
        boundary.{in,out}let.type=isothermal "boundary.outlet.pumping_speed=$(calc "$speed * $scale")" \
        "boundary."{bottom,top}".outgassing=$(calc "$speed * $scale * 10 / 20")" || return
    at_most iterations "$(iterations)" 30
    within 'pressure at the pump' "$(average p outlet)" 1 0.5
    delta=$(info delta "$FLOW")
    within 'rise from x = 8 to 2' "$(gsis-probe line 2,0.5 8,0.5 --points 2 "$FLOW" --reduced | values p |
        xargs | awk '{ print $1 - $2 }')" \
        "$(calc "3 * $speed * sqrt(2) / ($delta / 6 + 1.018) * (1 + 27 / 35 * $speed / 40 * sqrt(2) * $delta)")" 2
}
trial dense-pump-triangles dense_pump 1
trial dense-pump dense_pump 0
control slower 'pressure|rise' 'boundary.outlet.pumping_speed=300 l/s'
