# Ten times the cells, and ten times the velocities, on the cylinder.

# slow_down cells|velocities SETTING...: the settings make the smaller run, which is left in SMALL.
slow_down() {
    timed "tenth-of-the-$1" cylinder "${@:2}" || return
    SMALL=$FLOW
    if [[ $1 == cells ]]; then
        timed cylinder cylinder || return
    else
        timed many-velocities cylinder 'velocities.points=101 101' || return
    fi
    FIGURE=$(ratio seconds "$SMALL")
}

# tenfold cells|velocities TIME-LIMIT MEMORY-LIMIT SETTING...
tenfold() {
    median_of slow_down "$1" "${@:4}" || return
    note "ratio of $1" "$(rounded "$(ratio "$1" "$SMALL")" 3)"
    at_most 'ratio of times' "$FIGURE" "$2"
    at_most 'ratio of memory' "$(ratio peak_memory "$SMALL")" "$3"
}
trial cells tenfold cells 13 11 around=76 radial=28
trial velocities tenfold velocities 11 1.5 'velocities.points=32 32'
