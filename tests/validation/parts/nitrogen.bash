# A gas with rotational energy, with the default velocity grid.

conductivity() {
    solve nitrogen-conductivity plates/fourier gas.name=nitrogen reference.knudsen=0.001 || return
    at_most iterations "$(iterations)" 60
    local -a t
    mapfile -t t < <(gsis-probe line 0.05,0.25 0.05,0.75 --points 2 "$FLOW" | values T)
    within conductivity "$(calc "$(UNITS=SI total Q_out top) / 0.1 * 0.5 / (${t[0]} - ${t[1]})")" 0.0240 1
}
trial conductivity conductivity
control thicker conductivity gas.viscosity=1.8e-5 gas.viscosity_temperature=273.15

free_nitrogen() {
    free_plates nitrogen-free 3 gas.name=nitrogen && at_most iterations "$(iterations)" 60
}
trial free-plates free_nitrogen
control monatomic heat gas.name=argon

# The density is scaled between the Rankine-Hugoniot states, and centred where it is halfway.
shock() {
    solve shock shock || return
    gsis-probe line -25,1 25,1 --points 501 "$FLOW" --reduced --columns x,rho | awk -F , '
        NR > 1 {
            x[NR] = $1; d[NR] = ($2 - 1) / 0.913308
            if (NR > 2 && d[NR - 1] < 0.5 && d[NR] >= 0.5)
                centre = $1 - ($1 - x[NR - 1]) * (d[NR] - 0.5) / (d[NR] - d[NR - 1])
        }
        END { print "x,density"; for (i = 2; i <= NR; i++) print x[i] - centre "," d[i] }' >"$RUN/profile.csv"
    matches "$PUBLISHED/shock_nitrogen.csv" "$RUN/profile.csv" density:0.04 --by x \
        --plot "$(figure shock.svg)"
}
trial shock shock
control thinner density reference.knudsen=0.6

cone() {
    solve cone cone || return
    at_most iterations "$(iterations)" 60
    within drag "$(total Cd forebody base)" 1.625 3
    matches "$PUBLISHED/cone_surface.csv" "$(surface forebody)" q:10% --by x --plot "$(figure cone.svg)"
}
trial cone cone
control rarer 'drag|q' reference.density=0.6e-5
