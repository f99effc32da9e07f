# What several parts use.

# The unaccelerated iteration, cut short: the control for a limit on iterations.
# shellcheck disable=SC2034
UNACCELERATED=(solver.method=cis solver.max_iterations=61)

# solve_quarter solve|baseline KNUDSEN
solve_quarter() {
    "$1" "nozzle-quarter-kn$2" nozzle quarters=1 fine=0.5 boundary.symmetry.type=symmetry \
        "reference.knudsen=$2" "reference.area=$(calc 'pi * 0.055 ^ 2 / 4')"
}

# totals_against_dsmc CASE BOUNDARY...: the drag and the heat of the last run, whose mesh is one
# of COPIES mirror images.
totals_against_dsmc() {
    within drag "$(total Cd "${@:2}")" "$(value Cd "$1" <"$DSMC/totals.csv")" 1.5
    [[ $1 == *adiabatic* ]] ||
        within heat "$(calc "${COPIES:-1} * $(UNITS=SI total Q_out "${@:2}")")" \
            "$(value Q_out "$1" <"$DSMC/totals.csv")" 6
}

# nozzle_against_dsmc KNUDSEN MODEL; the loads jump at the three corners, so their neighbours are out.
nozzle_against_dsmc() {
    local check wall
    wall=$(surface inner)
    for check in Cp:5% Ch:8%; do
        matches "$DSMC/nozzle-kn$1/inner_wall.csv" "$wall" "$check" --by x --range 0:0.028 \
            --range 0.032:0.098 --range 0.102:0.123 --range 0.127:0.19 \
            --plot "$(figure "nozzle-$2-kn$1-${check%:*}.svg")"
    done
}

# The flux of molecules between plates at rest with no collisions, over rho0 c0: T1 T2 in T0.
free_flux() {
    calc "2 / sqrt(2 * pi) / (1 / sqrt($1) + 1 / sqrt($2))"
}

# free_plates NAME ENERGY [SETTING]...: heat between plates at 2 T0 and T0, where a molecule
# carries ENERGY k T from a wall.
free_plates() {
    solve "$1" plates/fourier across=10 bump=1 reference.knudsen=1e5 \
        'boundary.bottom.temperature=2 T0' 'boundary.top.temperature=1 T0' "${@:3}" || return
    within 'heat flux' "$(average q top)" "$(calc "$2 * $(free_flux 2 1)")" 0.5
}

# clausing NAME ROW CASE [SETTING]...: a duct between a reservoir and vacuum, with no collisions.
clausing() {
    solve "$1" "$3" "length=${2#*-}" reference.knudsen=1e5 boundary.inlet.type=far-field \
        boundary.outlet.type=vacuum "${@:4}" || return
    within transmission "$(calc "$(total mass_out outlet) / $(total area inlet) * sqrt(2 * pi)")" \
        "$(value transmission "$2" <"$PUBLISHED/clausing.csv")" 1
}

# centre_line TABLE NAME FROM TO [,Z]: plots the density and temperature on the axis beside DSMC.
centre_line() {
    gsis-probe line "$3,1e-4${5-}" "$4,1e-4${5-}" --points 300 "$FLOW" --columns x -o "$RUN/x.csv"
    gsis-probe line "$3,1e-4${5-}" "$4,1e-4${5-}" --points 300 "$FLOW" --columns rho,T --reduced |
        paste -d , "$RUN/x.csv" - >"$RUN/line.csv"
    gnuplot -c "$HERE/centre-line.gp" "$1" "$RUN/line.csv" >"$(figure "$2-line.svg")"
}

stagnation_line() {
    centre_line "$DSMC/$1/stagnation_line.csv" "$1" -2 -0.501
}
