# Ten times the cells, and ten times the velocities, on the cylinder.

# tenfold cells|velocities TIME-LIMIT MEMORY-LIMIT SETTING...
tenfold() {
    solve "tenth-of-the-$1" cylinder "${@:4}" || return
    local small=$FLOW
    if [[ $1 == cells ]]; then
        solve cylinder cylinder || return
    else
        solve many-velocities cylinder 'velocities.points=101 101' || return
    fi
    note "ratio of $1" "$(rounded "$(ratio "$1" "$small")" 3)"
    at_most 'ratio of times' "$(ratio seconds "$small")" "$2"
    at_most 'ratio of memory' "$(ratio peak_memory "$small")" "$3"
}
trial cells tenfold cells 13 11 around=76 radial=28
trial velocities tenfold velocities 11 1.5 'velocities.points=32 32'
