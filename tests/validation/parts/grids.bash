# What the grids must deliver: the continuum limit on coarse cells, and the automatic velocities.

# Fourier's law with a conductivity of 15/4 R mu and mu ~ T^0.81, on cells 100 mean free paths wide.
fourier_limit() {
    local q=0.0006 kn=0.0001
    solve fourier-limit annulus "$AUTO" radial=50 bump=1 reference.knudsen=$kn \
        "boundary.inner.heat_flux=$q Q0" || return
    within 'temperature rise' "$(calc "$(average T_w inner) - 0.8")" "$(calc \
        "(0.8 ^ 1.81 + 1.81 * $q * 0.5 * log(2) / (3.75 * $kn * sqrt(2 / pi))) ^ (1 / 1.81) - 0.8")" 1
}
trial fourier-limit fourier_limit
control hot rise 'boundary.inner.heat_flux=0.00066 Q0'

# automatic FIGURES CASE [SETTING]...
automatic() {
    local name=${TRIAL#*/} fine
    baseline "${name%~*}-twice" "$2" "$AUTO" "${@:3}" velocities.refine=2 || return
    fine=$FLOW
    solve "${name%~*}" "$2" "$AUTO" "${@:3}" && agree 0.5 "$1" "$fine"
}

for kn in 0.01 0.1 10; do
    trial "auto-cylinder-kn$kn" automatic 'total Cd wall, average T_w wall' cylinder around=48 \
        radial=28 "reference.knudsen=$kn"
    trial "auto-cold-cylinder-kn$kn" automatic 'total Cd wall, total Q_out wall' cylinder around=48 \
        radial=28 "reference.knudsen=$kn" boundary.wall.type=isothermal boundary.wall.temperature=300
    trial "auto-annulus-kn$kn" automatic 'average T_w inner' annulus around=32 radial=20 \
        "reference.knudsen=$kn"
    trial "auto-slit-kn$kn" automatic 'total mass_out outlet' slit across=8 radial=12 \
        "reference.knudsen=$kn"
    trial "auto-channel-kn$kn" automatic 'total mass_out outlet' channel along=40 across=12 \
        "reference.knudsen=$kn"
    trial "auto-cavity-kn$kn" automatic 'total Fx lid' cavity cells=24 "reference.knudsen=$kn"
done
control dense Fx reference.knudsen=1
trial auto-sphere automatic 'total Cd wall, total Q_out wall' sphere around=16 radial=10

few_velocities() {
    solve auto-count cylinder "$AUTO" around=48 radial=28 &&
        at_most velocities "$(info velocities "$FLOW")" 1000
}
trial auto-count few_velocities
control refined velocities velocities.refine=3
