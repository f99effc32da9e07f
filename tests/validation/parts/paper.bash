# The paper's annulus and cylinder, at its resolution.
# The wall's 1.85 T0 is not from the paper but from our own earlier code, so it only shows a change.

annulus_gsis() {
    solve annulus annulus || return
    local supplied
    supplied=$(calc "0.1 * $(total area inner)")
    at_most iterations "$(iterations)" 25
    within Q_out "$(total Q_out outer)" "$supplied" 0.01
    within 'Q_out, kinetic sum' "$(total Q_out_kinetic outer)" "$supplied" 0.2
    within 'T_w / T0, against our earlier code' "$(average T_w inner)" 1.85 0.5
}
trial annulus-gsis annulus_gsis
control hot 'Q_out|T_w' 'boundary.inner.heat_flux=0.11 Q0'
control cis iterations "${UNACCELERATED[@]}"

annulus_unblended() {
    solve annulus-unblended annulus solver.synthetic=paper &&
        within 'T_w / T0, against our earlier code' "$(average T_w inner)" 1.85 0.5
}
trial annulus-unblended annulus_unblended

annulus_cis() {
    baseline annulus annulus || return
    local gsis=$FLOW
    solve annulus-cis annulus solver.method=cis solver.max_iterations=20000 || return
    within 'T_w / T0, against our earlier code' "$(average T_w inner)" 1.85 0.5
    at_least "iterations over GSIS's" "$(calc "$(iterations) / $(info iterations "$gsis")")" 50
    gnuplot -c "$HERE/heat-history.gp" <(heat_history "$gsis") <(heat_history "$FLOW") \
        >"$(figure annulus-history.svg)"
}

heat_history() {
    local table
    table=$(gsis-probe history "$1" --reduced)
    paste <(values iteration <<<"$table") <(values Q_out_kinetic.outer <<<"$table")
}
trial annulus-cis annulus_cis
control gsis 'iterations|T_w' solver.method=gsis 'boundary.inner.heat_flux=0.11 Q0'

# adiabatic_cylinder KNUDSEN T_W-TOLERANCE
adiabatic_cylinder() {
    local case=cylinder-adiabatic-kn$1 check wall
    solve "cylinder-kn$1" cylinder "reference.knudsen=$1" || return
    at_most iterations "$(iterations)" 45
    totals_against_dsmc "$case" wall
    wall=$(surface wall)
    for check in Cp:2% Cf:5% "T_w:$2"; do
        matches "$DSMC/$case/surface.csv" "$wall" "$check" --by theta_deg \
            --plot "$(figure "$case-${check%:*}.svg")"
    done
    stagnation_line "$case"
    [[ $1 != 0.1 ]] || cylinder_fields
}

cylinder_fields() {
    gsis-probe cells "$FLOW" --reduced --columns x,y,rho,ux,T -o "$RUN/cells.csv" &&
        gnuplot -c "$HERE/fields.gp" "$DSMC/cylinder-adiabatic-kn0.1/field.csv" "$RUN/cells.csv" \
            >"$(figure cylinder-fields.png)"
}
trial cylinder-kn0.1 adiabatic_cylinder 0.1 3%
control rarer 'drag|Cp|Cf|T_w' reference.knudsen=0.2 reference.temperature=300
trial cylinder-kn0.01 adiabatic_cylinder 0.01 6%

narrow_grid() {
    solve cylinder-narrow cylinder around=48 radial=28 'velocities.min=-10 -12' \
        'velocities.max=14 12' && at_least warnings "$(grep -c 'warning' "$RUN/log")" 1
}
trial narrow-grid narrow_grid
control wide warnings 'velocities.min=-16 -16' 'velocities.max=16 16'

# same_answer CASE PERCENT NAME SETTING
same_answer() {
    local figures='total Q_out outer, average T_w inner' plain
    if [[ $1 == cylinder ]]; then
        figures='total Cd wall, average T_w wall'
        baseline cylinder-kn0.1 cylinder reference.knudsen=0.1 || return
    else
        baseline annulus annulus || return
    fi
    plain=$FLOW
    solve "$1-$3" "$1" "$4" && agree "$2" "$figures" "$plain"
}

for case in cylinder annulus; do
    trial "$case-2-ranks" same_answer "$case" 0.001 2-ranks --ranks=2
    trial "$case-3-ranks" same_answer "$case" 0.001 3-ranks --ranks=3
    [[ $case == annulus ]] && control hot . 'boundary.inner.heat_flux=0.1001 Q0'
    trial "$case-stored" same_answer "$case" 0.2 stored solver.storage=full
done
control hot . 'boundary.inner.heat_flux=0.11 Q0'

# Richardson's estimate from three meshes, each twice as fine as the last.
second_order() {
    local n
    local -a t=()
    for n in 1 2 4; do
        solve "order-$n" annulus "around=$((24 * n))" "radial=$((10 * n))" bump=1 \
            reference.knudsen=0.1 solver.tolerance=1e-8 solver.precision=double || return
        t+=("$(average T_w inner)")
    done
    at_least 'order of T_w' "$(calc "log(abs((${t[0]} - ${t[1]}) / (${t[1]} - ${t[2]}))) / log(2)")" 1.8
}
trial order second_order
control first-order order solver.order=1
