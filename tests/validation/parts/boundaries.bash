# Each kind of boundary against an exact answer; most hold where molecules do not collide.
# Periodic sides and the vacuum have theirs in the physics part: Couette flow and Clausing's ducts.

FREE=reference.knudsen=1e5

# Two walls that each accommodate a share a pass on a / (2 - a) of the diffuse stress.
partly_specular() {
    solve partly-specular plates/couette across=10 bump=1 "$FREE" 'boundary.top.velocity=0.1 0 c0' \
        'boundary.bottom.velocity=-0.1 0 c0' boundary.{top,bottom}.accommodation=0.6 &&
        within stress "$(average tau top)" "$(calc '0.6 / 1.4 * 0.2 / sqrt(2 * pi)')" 0.5
}
trial moving-partly-specular partly_specular
control rougher stress boundary.top.accommodation=0.66

# All that strikes the inner cylinder comes from the outer wall, which is at rest.
rotating() {
    solve "rotating-$1" annulus "$AUTO" radial=16 bump=1 "$FREE" boundary.inner.type=isothermal \
        'boundary.'{inner,outer}'.temperature=1 T0' boundary.inner.angular_velocity=10 \
        "boundary.inner.accommodation=$1" || return
    within stress "$(average tau inner)" \
        "$(calc "$1 * 5 / sqrt(2 * pi * 1.380649e-23 / 6.63e-26 * 273.15)")" 0.5
}
trial rotating-partly-specular rotating 0.5
trial rotating rotating 1
control faster stress boundary.inner.angular_velocity=11

# The bottom plate is given what holds it at 1.5 T0 against a top plate at T0.
solved_wall() {
    local kind=$1 flux wall
    flux=$(calc "$(free_flux 1.5 1) * 2 * 0.5 * 1e-7 * sqrt(1.380649e-23 / 6.63e-26 * 273.15)")
    wall=$(calc '1.5 * 273.15')
    local -a keys
    case $kind in
    heat-flux) keys=("heat_flux=$flux") ;;
    convective) keys=(heat_transfer_coefficient=1e-7 "ambient_temperature=$(calc "$wall + $flux / 1e-7")") ;;
    radiative)
        keys=(emissivity=1e-8
            "ambient_temperature=$(calc "($wall ^ 4 + $flux / (1e-8 * 5.670374e-8)) ^ 0.25")")
        ;;
    esac
    solve "$kind" plates/fourier across=10 bump=1 reference.pressure=1e-7 \
        'boundary.top.temperature=1 T0' "boundary.bottom.type=$kind" "${keys[@]/#/boundary.bottom.}" &&
        within 'temperature rise' "$(calc "$(average T_w bottom) - 1")" 0.5 0.5
}
for kind in heat-flux convective radiative; do
    trial "$kind" solved_wall "$kind"
    control hot rise 'boundary.top.temperature=1.1 T0'
done

round_trip() {
    local -a settings=(annulus "$AUTO" around=40 radial=24 "reference.knudsen=$1")
    baseline "isothermal-kn$1" "${settings[@]}" boundary.inner.type=isothermal \
        'boundary.inner.temperature=1.5 T0' || return
    solve "round-trip-kn$1" "${settings[@]}" "boundary.inner.heat_flux=$(calc "-($(average q inner))") Q0" &&
        within 'T_w / T0' "$(average T_w inner)" 1.5 0.1
}
trial round-trip-kn0.01 round_trip 0.01
trial round-trip-kn1 round_trip 1
control hot T_w 'boundary.outer.temperature=0.88 T0'

# Poiseuille flow with slip. With the BGK model at delta = 20 the flow rate is
# G H^2 dp / (length sqrt(2 R T)), with G = delta / 6 + 1.0162 + 1.07 / delta.
poiseuille() {
    local rate
    rate=$(calc '(20 / 6 + 1.0162 + 1.07 / 20) * 0.01 / 40 / sqrt(2)')
    local -a settings=(channel length=40 along=40 gas.model=bgk reference.delta=20
        'boundary.outlet.pressure=0.995 p0')
    baseline poiseuille "${settings[@]}" 'boundary.inlet.pressure=1.005 p0' || return
    if [[ $1 == pressure ]]; then
        solve poiseuille "${settings[@]}" 'boundary.inlet.pressure=1.005 p0' &&
            within 'flow rate' "$(total mass_out outlet)" "$rate" 2
        return
    fi
    local scale
    scale=$(calc "$(UNITS=SI total mass_out outlet) / $(total mass_out outlet)")
    solve poiseuille-fed "${settings[@]}" boundary.inlet.type=mass-flow \
        "boundary.inlet.mass_flow=$(calc "$rate * $scale")" || return
    within 'flow rate' "$(total mass_out outlet)" "$rate" 0.01
    within 'pressure drop' "$(calc "$(average p inlet) - 0.995")" 0.01 2
}
trial pressure poiseuille pressure
control higher rate 'boundary.inlet.pressure=1.006 p0'
trial mass-flow poiseuille mass-flow
control starved 'rate|drop' boundary.inlet.mass_flow=1e-9
