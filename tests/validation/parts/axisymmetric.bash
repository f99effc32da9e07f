# Bodies of revolution, with the default velocity grid.

round_nozzle() {
    solve "nozzle-axisymmetric-kn$1" nozzle/axisymmetric quarters=0 fine=0.5 "reference.knudsen=$1" || return
    at_most iterations "$(iterations)" 60
    nozzle_against_dsmc "$1" axisymmetric
    local seconds
    seconds=$(info seconds "$FLOW")
    solve_quarter baseline "$1" &&
        at_least "the quarter model's cost over this" "$(calc "$(info seconds "$FLOW") / $seconds")" 20
}
trial nozzle-kn0.2638 round_nozzle 0.2638
trial nozzle-kn0.5276 round_nozzle 0.5276
control hot 'Cp|Ch' boundary.inner.temperature=900
control finer cost fine=1.5

tube() {
    solve "tube-delta$1" tube "reference.delta=$1" || return
    at_most iterations "$(iterations)" 60
    within 'flow rate' "$(calc "$(total mass_out outlet) * sqrt(2 / pi)")" \
        "$(value flow_rate "$1" <"$PUBLISHED/tube_vacuum.csv")" 3
}
for delta in 1000 100 10 1; do
    trial "tube-delta$delta" tube "$delta"
done
control higher rate 'boundary.inlet.pressure=1.1 p0'

free_tube() {
    clausing "free-$1" "$1" channel domain.geometry=axisymmetric boundary.bottom.type=axis &&
        at_most iterations "$(iterations)" 60
}
trial free-tube-10 free_tube tube-10
trial free-tube-2 free_tube tube-2
control longer transmission length=2.2
