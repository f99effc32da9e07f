# Three dimensions, layouts of ranks, and checkpoints.

quarter_nozzle() {
    solve_quarter solve "$1" || return
    at_most iterations "$(iterations)" 45
    nozzle_against_dsmc "$1" quarter
    COPIES=4 totals_against_dsmc "nozzle-kn$1" inner outer lips
    centre_line "$DSMC/nozzle-kn$1/axis.csv" "nozzle-kn$1" -0.299 0.399 ,1e-4
}
trial nozzle-kn0.2638 quarter_nozzle 0.2638
trial nozzle-kn0.5276 quarter_nozzle 0.5276
control hot 'Cp|Ch|drag|heat' boundary.inner.temperature=900

coarse_nozzle() {
    solve nozzle-coarse nozzle quarters=1 fine=0.42 boundary.symmetry.type=symmetry \
        'velocities.points=20 20 20' solver.tolerance=1e-4 && nozzle_against_dsmc 0.5276 coarse
}
trial coarse-nozzle coarse_nozzle

extruded() {
    local -a settings=(around=48 radial=20 reference.mach=2 boundary.wall.type=isothermal
        boundary.wall.temperature=300 velocities.trim=no)
    baseline flat cylinder "${settings[@]}" 'velocities.points=20 20' 'velocities.min=-8 -8' \
        'velocities.max=8 8' || return
    local flat=$FLOW
    solve extruded cylinder "--mesh=$HERE/extruded.geo" "${settings[@]}" boundary.ends.type=symmetry \
        'velocities.points=20 20 16' 'velocities.min=-8 -8 -8' 'velocities.max=8 8 8' &&
        agree 0.2 'total Fx wall, total Q_out wall' "$flat"
}
trial extruded extruded
control hot . boundary.wall.temperature=400

sphere_meshes() {
    baseline sphere-hex sphere || return
    local hexahedra=$FLOW
    solve sphere-tet sphere tetrahedra=1 && agree 2 'total Cd wall' "$hexahedra"
}
trial sphere-meshes sphere_meshes
control rarer Cd reference.knudsen=0.15

sphere_storages() {
    local -a settings=(sphere tetrahedra=1 around=24 "reference.knudsen=$1")
    baseline "sphere-stored-kn$1" "${settings[@]}" solver.storage=full || return
    local stored=$FLOW
    solve "sphere-kn$1" "${settings[@]}" && agree 0.3 'total Cd wall, total Q_out wall' "$stored"
}
trial sphere-storages-kn0.1 sphere_storages 0.1
trial sphere-storages-kn100 sphere_storages 100
control hot . 'boundary.wall.temperature=1.1 T0'

# A stream on to a disc that closes one end of a long domain, so that most parts touch no wall.
layouts() {
    local parts whole
    local -a settings=(pipe length=8 around=16 --ranks=4 "solver.storage=$1" reference.mach=2
        'reference.direction=-1 0 0' boundary.inlet.type=isothermal boundary.wall.type=far-field
        boundary.outlet.type=far-field 'boundary.outlet.pressure=1 p0')
    baseline "layout-$1-1x4" "${settings[@]}" solver.mesh_parts=1 || return
    whole=$FLOW
    for parts in 2 4; do
        solve "layout-$1-${parts}x$((4 / parts))" "${settings[@]}" "solver.mesh_parts=$parts" || return
        agree "$2" 'total Cd inlet, total Q_out inlet' "$whole"
    done
    at_most 'iterations on four parts over one' "$(calc "$(iterations) / $(info iterations "$whole")")" 1.5
}
trial layouts-stored layouts full 0.001
trial layouts layouts none 0.1
control hot 'Cd|Q_out' 'boundary.inlet.temperature=1.5 T0'
control tight iterations solver.tolerance=1e-14 solver.max_iterations=70

# Each of 20 runs is killed at a seeded random moment and resumed.
killed() {
    solve killed-not cylinder "$AUTO" around=72 radial=40 || return
    local own=$RUN drag span saved moment worst=0 lost=0 resumed=0
    drag=$(total Cd wall)
    baseline killed cylinder "$AUTO" around=72 radial=40 || return
    span=$(info seconds "$FLOW")
    # The baseline is shared with the control, which may be running too.
    local FLOW=$own/resumed.hdf
    local -a command=(gsis-solve "$RUN/case.ini" "$RUN/grid.hdf" -q -o "$FLOW"
        --checkpoint "$own/saved.hdf" --set solver.checkpoint_interval=0)
    RANDOM=1
    for _ in {1..20}; do
        rm -f "$own/saved.hdf" "$FLOW"
        moment=$RANDOM saved=0
        (timeout -s KILL "$(calc "0.2 + $span * $moment / 32768")" "${command[@]}"; :) 2>/dev/null
        [[ -f $own/saved.hdf ]] && saved=$(info iterations "$own/saved.hdf") && ((++resumed))
        [[ $MUST_FAIL ]] && rm -f "$own/saved.hdf"
        "${command[@]}"
        [[ $(info resumed_at "$FLOW") == "$saved" ]] || ((++lost))
        worst=$(printf '%s\n' "$worst" "$(calc "abs($(total Cd wall) / $drag - 1)")" | sort -g | tail -n 1)
    done
    at_least 'kills that left a checkpoint' "$resumed" 10
    at_most 'runs that did not resume from it' "$lost" 0
    at_most 'worst relative change of the drag' "$worst" 1e-5
}
trial killed killed
control forgetful 'resume|drag' reference.knudsen=0.101

# predicted_memory NAME CASE [SETTING]...
predicted_memory() {
    baseline "memory-$1" "${@:2}" --ranks=1 || return
    local predicted
    predicted=$("$RUN/run.sh" --dry-run 2>/dev/null | value value peak_memory)
    solve "memory-$1" "${@:2}" --ranks=1 &&
        within 'predicted memory' "$predicted" "$(info peak_memory "$FLOW")" 15
}
trial memory-nozzle predicted_memory nozzle nozzle fine=0.34
trial memory-stored predicted_memory stored cylinder around=120 radial=44 solver.storage=full
trial memory-cylinder predicted_memory cylinder cylinder "$AUTO"
control stored memory solver.storage=full velocities.refine=2
