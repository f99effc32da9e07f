# The solver against exact answers, published tables and DSMC.

# slab couette|fourier MODEL DELTA: sets RATIO, the stress or heat flux over its free-molecular value.
slab() {
    solve "$1-$2-$3" "plates/$1" across=120 "gas.model=$2" "reference.delta=$3" \
        velocities.refine=2 || return
    if [[ $1 == couette ]]; then
        RATIO=$(calc "$(average tau top) * sqrt(2 * pi * 1.380649e-23 / 6.63e-26 * 273.15) / 2")
    else
        RATIO=$(calc "$(average q top) / (0.01 * sqrt(2 / pi))")
    fi
}

couette() {
    slab couette "$@" && within stress "$RATIO" "$(value ratio "$1-$2" <"$PUBLISHED/couette_stress.csv")" 0.2
}

fourier() {
    slab fourier "$@" &&
        within 'heat flux' "$RATIO" "$(value ratio "$1-$2" <"$PUBLISHED/plate_heat_flux.csv")" 0.2
}

for model in bgk shakhov; do
    for delta in 0.1 1 10; do
        trial "couette-$model-$delta" couette "$model" "$delta"
    done
done
control faster stress 'boundary.top.velocity=1.1 0'
for run in bgk-{0.1,1,10} shakhov-{0.3,3,7.5}; do
    trial "fourier-$run" fourier "${run%-*}" "${run#*-}"
done
control hot heat 'boundary.bottom.temperature=1.0055 T0'

# Far apart, the plates act as if each stood back from its place by the slip or jump length.
slip_and_jump() {
    slab couette "$1" 20 && within 'viscous slip' "$(calc "(sqrt(pi) / $RATIO - 20) / 2")" \
        "$(value slip "$1" <"$PUBLISHED/slip_jump.csv")" 1
    slab fourier "$1" 20 &&
        within 'temperature jump' "$(calc "(1.25 * sqrt(pi) / ($2) / $RATIO - 20) / 2")" \
            "$(value jump "$1" <"$PUBLISHED/slip_jump.csv")" 1
}
trial slip-bgk slip_and_jump bgk 1
trial slip-shakhov slip_and_jump shakhov 2/3
control specular . boundary.top.accommodation=0.9

# The drag of a diffuse cylinder at the stream's temperature, from its speed ratio s; i0 and i1 are
# the modified Bessel functions of s^2 / 2.
free_cylinder() {
    solve free-cylinder cylinder "$AUTO" around=96 radial=24 reference.knudsen=1e5 reference.mach=2 \
        boundary.wall.type=isothermal 'boundary.wall.temperature=1 T0' || return
    within drag "$(total Cd wall)" "$(awk 'BEGIN {
        pi = atan2(0, -1); s = 2 * sqrt(5 / 6); x = s * s / 2; term = 1
        for (k = 1; k < 30; k++) { i0 += term; i1 += term * x / (2 * k); term *= x * x / (4 * k * k) }
        printf "%.9g", sqrt(pi) / s * (exp(-x) * ((s * s + 1.5) * i0 + (s * s + 0.5) * i1) + pi / 4) }')" 0.5
}
trial free-cylinder free_cylinder
control hot drag 'boundary.wall.temperature=1.1 T0'

trial free-plates free_plates free-plates 2
control hot heat 'boundary.bottom.temperature=2.2 T0'

# The flux of molecules is the same on both walls, and follows from the mean density: on average a
# point of the gas sees the inner wall over the share `seen` of all directions.
free_annulus() {
    solve free-annulus annulus "$AUTO" radial=24 bump=1 reference.knudsen=1e5 \
        boundary.inner.type=isothermal 'boundary.inner.temperature=2 T0' \
        'boundary.outer.temperature=1 T0' || return
    local seen='((pi / 24 + sqrt(3) / 4) / (0.75 * pi))'
    within 'heat flux' "$(calc "-($(average q inner))")" \
        "$(calc "2 / sqrt(2 * pi) / ($seen / sqrt(2) + 1 - $seen)")" 0.5
}
trial free-annulus free_annulus
control hot heat 'boundary.inner.temperature=2.2 T0'

trial free-slot-4 clausing slot-4 slot-4 channel along=48
trial free-slot-1 clausing slot-1 slot-1 channel along=20
control longer transmission length=1.1
trial free-tube clausing free-tube tube-2 pipe around=40 layers=16

cavity() {
    solve cavity cavity bump=0.4 || return
    gsis-probe line 0.5,0.01 0.5,0.99 --points 99 "$FLOW" --columns y,ux | over_lid >"$RUN/vertical.csv"
    gsis-probe line 0.01,0.5 0.99,0.5 --points 99 "$FLOW" --columns x,uy | over_lid >"$RUN/horizontal.csv"
    matches "$PUBLISHED/cavity_vertical.csv" "$RUN/vertical.csv" ux:0.015 --by y \
        --plot "$(figure cavity-ux.svg)"
    matches "$PUBLISHED/cavity_horizontal.csv" "$RUN/horizontal.csv" uy:0.015 --by x \
        --plot "$(figure cavity-uy.svg)"
}

over_lid() {
    awk -F , -v OFS=, 'NR > 1 { $2 /= 50 } 1'
}
trial cavity cavity
control faster . 'boundary.lid.velocity=60 0'

# mach10 KNUDSEN [SETTING]...; the viscosity is that of the reference's VHS molecules.
mach10() {
    local table=$PUBLISHED/cylinder_mach10.csv
    solve "mach10-kn$1" cylinder "$AUTO" diameter=0.3048 reference.length=0.3048 \
        reference.temperature=200 reference.speed=2624 gas.omega=0.734 gas.viscosity_temperature=1000 \
        "gas.viscosity=$(calc '15 * sqrt(pi * 6.63e-26 * 1.380649e-20) / (2 * pi * 3.595e-10 ^ 2 * 3.532 * 5.532)')" \
        "reference.number_density=$(value number_density "$1" <"$table")" \
        boundary.wall.type=isothermal boundary.wall.temperature=500 "${@:2}" || return
    within drag "$(UNITS=SI total Fx wall)" "$(value drag "$1" <"$table")" 3
    within 'peak heating' "$(values q <"$(surface wall)" | sort -g | tail -n 1)" \
        "$(value peak_heating "$1" <"$table")" 8
}
trial mach10-kn0.002 mach10 0.002 around=96 radial=100 far=2.5 stretch=200
trial mach10-kn0.01 mach10 0.01 around=96 radial=72 far=2.5 stretch=100
trial mach10-kn0.05 mach10 0.05 around=72 radial=56 far=4 stretch=80
trial mach10-kn0.25 mach10 0.25 around=72 radial=48 far=6 stretch=60
control faster . reference.speed=2886

cold_cylinder() {
    local case=cylinder-isothermal-kn0.1 check wall
    solve cold-cylinder cylinder "$AUTO" around=120 radial=64 stretch=80 boundary.wall.type=isothermal \
        'boundary.wall.temperature=1 T0' || return
    totals_against_dsmc "$case" wall
    wall=$(surface wall)
    for check in Cp:2% Ch:6%; do
        matches "$DSMC/$case/surface.csv" "$wall" "$check" --by theta_deg \
            --plot "$(figure "$case-${check%:*}.svg")"
    done
    stagnation_line "$case"
}
trial cold-cylinder cold_cylinder
control hot . 'boundary.wall.temperature=6 T0'

rare_annulus() {
    local case=$DSMC/annulus-heatflux-kn0.1
    solve annulus-kn0.1 annulus reference.knudsen=0.1 || return
    within 'T_w / T0' "$(average T_w inner)" "$(value T_w_ratio <"$case/inner_wall.csv")" 1
    gsis-probe line 0.502,0 0.998,0 --points 60 "$FLOW" --reduced --columns x,T |
        sed '1s/.*/r,T_ratio/' >"$RUN/radial.csv"
    matches "$case/radial.csv" "$RUN/radial.csv" T_ratio:1% --by r --plot "$(figure annulus-radial.svg)"
}
trial annulus-kn0.1 rare_annulus
control hot . 'boundary.outer.temperature=0.88 T0'
