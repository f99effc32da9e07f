# Convergence with one set of defaults: no [velocities] and no [solver] section.

# converges CASE [SETTING]...: one line, which holds if the run converged in 60 iterations and
# balances mass and energy within 1e-4.
converges() {
    local name=${TRIAL#*/} count mass energy status=0
    solve "${name%~*}" "$1" "$AUTO" "${@:2}" || return
    count=$(iterations)
    read -r mass energy < <(balances)
    [[ $(info converged "$FLOW") == yes ]] && is_ordered "$count" 60 &&
        is_ordered "$mass" 1e-4 && is_ordered "$energy" 1e-4 || status=1
    verdict "$status" converges "$count iterations, mass $mass, energy $energy, $(info velocities \
        "$FLOW") velocities, $(cpu_seconds) s" '60, 1e-4'
}

# foreign FILE CASE [SETTING]...
foreign() {
    if [[ ${MESHES-} ]]; then
        converges "$2" "--mesh=$MESHES/$1" "${@:3}"
    else
        record skip "$1" 'MESHES is not set' ''
    fi
}

for wall in adiabatic cold; do
    for mach in 0.1 2 5 10; do
        for kn in 0.001 0.01 0.1 1 10; do
            name=cylinder-$wall-ma$mach-kn$kn
            settings=("reference.mach=$mach" "reference.knudsen=$kn")
            [[ $wall == cold ]] && settings+=('--edit=s/^type = adiabatic/type = isothermal\ntemperature = 1 T0/')
            trial "$name-quad" converges cylinder around=72 radial=40 "${settings[@]}"
            [[ $name == cylinder-cold-ma2-kn0.01 ]] && control cis converges "${UNACCELERATED[@]}"
            trial "$name-tri" converges cylinder around=64 triangles=1 "${settings[@]}"
            # With 14 faces on its wall, this mesh resolves only the rarer flows.
            [[ $kn == 0.0* ]] || trial "$name-kineticjl" foreign kineticjl-cylinder.msh cylinder \
                "${settings[@]}" reference.length=2 boundary.outflow.type=far-field \
                '--edit=s/boundary wall/boundary cylinder/; s/boundary far/boundary inflow/'
        done
    done
done

# Fourier's and the free-molecular resistance in series put the inner wall near 1.55 T0.
for kn in 0.0001 0.001 0.01 0.1 1 10; do
    settings=("reference.knudsen=$kn" "boundary.inner.heat_flux=$(awk "BEGIN { print 1 / (0.136 / $kn + 1.72) }") Q0")
    trial "annulus-kn$kn-quad" converges annulus around=40 radial=24 "${settings[@]}"
    trial "annulus-kn$kn-tri" converges annulus around=48 triangles=1 "${settings[@]}"
done

for lid in 0.001:0.001291 0.2:0.2582; do # Mach number and c0
    for kn in 0.001 0.01 0.1 1 10; do
        settings=("reference.knudsen=$kn" "boundary.lid.velocity=${lid#*:} 0 c0")
        trial "cavity-ma${lid%:*}-kn$kn-quad" converges cavity cells=36 "${settings[@]}"
        trial "cavity-ma${lid%:*}-kn$kn-tri" converges cavity cells=24 triangles=1 "${settings[@]}"
    done
done

for delta in 0.001 0.1 1 10 100 1000; do
    trial "slit-delta$delta-quad" converges slit "reference.delta=$delta"
    trial "slit-delta$delta-tri" converges slit triangles=1 "reference.delta=$delta"
    for ratio in 1.01:0.990099 10:0.1; do
        name=channel-ratio${ratio%:*}-delta$delta
        settings=("reference.delta=$delta" "boundary.outlet.pressure=${ratio#*:} p0")
        trial "$name-quad" converges channel "${settings[@]}"
        trial "$name-tri" converges channel across=10 triangles=1 "${settings[@]}"
    done
done

for kn in 0.01 0.1 1 100 1e5; do
    trial "plates-periodic-kn$kn" converges plates/couette across=40 along=4 "reference.knudsen=$kn" \
        'boundary.top.velocity=0.5 0 c0'
    trial "plates-symmetry-kn$kn" converges plates/fourier across=40 along=4 "reference.knudsen=$kn" \
        'boundary.bottom.temperature=1.5 T0'
done

for kn in 0.01 0.1 1; do
    trial "sphere-kn$kn-tet" converges sphere around=24 tetrahedra=1 "reference.knudsen=$kn"
    trial "pipe-kn$kn-tet" converges pipe "reference.knudsen=$kn"
    trial "pipe-kn$kn-nek" foreign nek-pipe-binary.msh pipe "reference.knudsen=$kn" \
        '--edit=s/^\[boundary \(.\)/[boundary \u\1/'
done
