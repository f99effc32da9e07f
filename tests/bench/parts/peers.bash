# Other solvers' CPU time over that of our whole pipeline, for the same answer.

# run_peer NAME VARIABLE [ARGUMENT]...: runs the binary that the variable names, and sets PEER to its
# folder, which starts as a copy of the deck of that name if there is one.
run_peer() {
    local binary=${!2-} TIMEFORMAT='%U %S %R'
    if [[ -z $binary ]]; then
        record skip "$1" "$2 is not set" ''
        return 1
    fi
    binary=$(realpath "$(command -v "$binary" || echo "$binary")")
    PEER=${PEER_RUNS:-$OUT/peers}/$1
    [[ ${PEER_RUNS-} && -s $PEER/seconds ]] && return
    mkdir -p "$PEER"
    [[ -d $DSMC/$1 ]] && cp "$DSMC/$1"/{in.case,*.surf,argon.*} "$PEER"
    (cd "$PEER" && { time "$binary" "${@:3}" </dev/null >log 2>&1; } 2>running && mv running seconds) ||
        { record FAIL "$1" "$2 failed; see $PEER/log" '' && return 1; }
}

# our_cost NAME CASE [SETTING]...: the CPU seconds of the whole pipeline.
our_cost() {
    timed "$@" && FIGURE=$(cpu_seconds)
}

# cheapest NAME CASE WALL COLUMNS BY FINE COARSE...: sets FIGURE to the cost of the first run that
# comes within 1% of the peak of our own fine solution. FINE and each COARSE are lists of settings.
cheapest() {
    local name=$1 case=$2 wall=$3 column try fine mesh
    local -a settings checks=() by
    for column in $4; do checks+=(--check "$column:1%"); done
    read -ra by <<<"$5"
    read -ra settings <<<"$6"
    solve "$name-fine" "$case" "$AUTO" "${FLOW_SETTINGS[@]}" "${settings[@]}" || return
    fine=$(surface "$wall")
    for mesh in "${@:7}"; do
        for try in "$mesh velocities.refine="{0.6,0.8,1}" solver.tolerance="{1e-2,1e-3,1e-4}; do
            read -ra settings <<<"$try"
            settings=("$case" "$AUTO" "${FLOW_SETTINGS[@]}" "${settings[@]}")
            # A try that is too coarse to run is no failure.
            if RESULTS=/dev/null solve "$name-coarse" "${settings[@]}" >/dev/null &&
                [[ $(<"$RUN/status") == 0 ]] &&
                gsis-compare "$fine" "$(surface "$wall")" "${by[@]}" "${checks[@]}" &>/dev/null; then
                median_of our_cost "$name-coarse" "${settings[@]}" && note ours "$FIGURE s with $try"
                return
            fi
        done
    done
    record FAIL "$name" 'no coarse setting came within 1% of the fine solution' ''
    return 1
}

# against_sparta TARGET ELEMENTS COLUMNS: the cost of the last SPARTA run over that of ours.
against_sparta() {
    local transient sampling
    read -r transient sampling < <(awk -f "$HERE/sparta-cost.awk" -v elements="$2" -v columns="$3" \
        "$PEER"/{seconds,log.sparta,wall.dump})
    note SPARTA "$transient s for the transient, $sampling s of sampling"
    at_least "SPARTA's cost over ours" "$(calc "($transient + $sampling) / $FIGURE")" "$1"
}

sparta_cylinder() {
    FLOW_SETTINGS=("reference.knudsen=$1")
    run_peer "cylinder-adiabatic-kn$1" SPARTA -in in.case &&
        cheapest "cylinder-kn$1" cylinder wall Cp '--by theta_deg' velocities.refine=1.5 \
            around={'24 radial=12','32 radial=16','40 radial=20','48 radial=24','60 radial=30'} \
            around={'72 radial=40','96 radial=52','96 radial=64','120 radial=64','160 radial=76'} &&
        against_sparta "$2" 72 Cp
}
trial sparta-cylinder-kn0.1 sparta_cylinder 0.1 300
trial sparta-cylinder-kn0.01 sparta_cylinder 0.01 500

# The loads jump at the corners and peak at the lips, where the DSMC data has no points either.
sparta_nozzle() {
    FLOW_SETTINGS=(quarters=0 reference.knudsen=0.2638)
    run_peer nozzle-kn0.2638 SPARTA -in in.case &&
        cheapest nozzle nozzle/axisymmetric inner 'Cp Ch' \
            '--by x --range 0.00125:0.0275 --range 0.0325:0.0975 --range 0.1025:0.1225 --range 0.128:0.188' \
            'fine=1 velocities.refine=1.5' fine={0.25,0.34,0.42,0.5,0.67,0.84} &&
        against_sparta 20 72 'Cp Ch'
}
trial sparta-nozzle sparta_nozzle

# Its lid moves at 0.15 sqrt(2 R T), and its 28 x 28 velocities are a half-range Gauss rule.
ugks_cavity() {
    run_peer ugks-cavity UGKS || return
    median_of our_cost cavity cavity 'boundary.lid.velocity=0.212132 0 c0' \
        velocities.rule=half-range 'velocities.points=28 28' velocities.trim=no || return
    local theirs
    theirs=$(RUN=$PEER cpu_seconds)
    note seconds "UGKS $theirs, ours $FIGURE"
    at_least "UGKS's time over ours" "$(calc "$theirs / $FIGURE")" 500
}
trial ugks ugks_cavity
