# The solver against itself and against the speed of memory.

# count_passes DISTRIBUTIONS NAME CASE [SETTING]...: a streaming pass touches every value of f once,
# in single precision.
count_passes() {
    timed "${@:2}" || return
    local step values
    step=$(calc "$(info seconds_kinetic "$FLOW") / $(iterations)")
    values=$(calc "$(info cells "$FLOW") * $(info velocities "$FLOW") * $1")
    FIGURE=$(calc "$step / $values / $("${STREAM:-$ROOT/build/stream}")")
}

passes() {
    median_of count_passes "${@:2}" && at_most 'streaming passes a kinetic step' "$FIGURE" "$1"
}
trial quadrilaterals passes 14 2 cylinder cylinder
trial triangles passes 20 2 triangles cylinder around=160 triangles=1
trial hexahedra passes 20 1 hexahedra nozzle fine=0.34

paper_cylinder() {
    ROUND=1 timed cylinder cylinder || return
    note 'seconds' "$(rounded "$(info seconds "$FLOW")" 3)"
    at_most 'iterations at Kn 0.1' "$(iterations)" 22
    at_most 'synthetic share, %' \
        "$(calc "100 * $(info seconds_synthetic "$FLOW") / $(info seconds "$FLOW")")" 25
    at_most 'peak memory, MB' "$(calc "$(info peak_memory "$FLOW") / 1e6")" 250
    solve cylinder-dense cylinder reference.knudsen=0.01 &&
        at_most 'iterations at Kn 0.01' "$(iterations)" 25
}
trial cylinder paper_cylinder

vectors() {
    ROUND=1 timed cylinder cylinder || return
    local widest=$FLOW
    solve cylinder-scalar cylinder --kernel=scalar &&
        at_least 'one lane over the vector kernel' "$(ratio seconds_kinetic "$widest")" 4
}
trial vectors vectors

speed_up() {
    timed cylinder-2-ranks cylinder --ranks=2 || return
    local two=$FLOW
    timed cylinder-1-rank cylinder && FIGURE=$(ratio seconds "$two")
}

two_ranks() {
    median_of speed_up && at_least '1 rank over 2' "$FIGURE" 1.8
}
trial ranks two_ranks

acceleration() {
    solve annulus annulus || return
    at_most iterations "$(iterations)" 12
    local gsis=$FLOW
    solve annulus-cis annulus solver.method=cis solver.max_iterations=20000 &&
        at_least 'CIS time over GSIS time' "$(ratio seconds "$gsis")" 100
}
trial annulus acceleration
