# A user's job from its geometry to its totals.

# job GEO CASE [SETTING]...: flow.hdf, within 60 iterations. A setting is section.key=VALUE, name=VALUE
# for the .geo, or --scale=METRES.
job() {
    local setting
    local -a parameters=() keys=(--set solver.max_iterations=60)
    for setting in "${@:3}"; do
        case $setting in
        --*) parameters+=("$setting") ;;
        [a-z]*.[a-z]*=*) keys+=(--set "$setting") ;;
        *) parameters+=(--set "$setting") ;;
        esac
    done
    mesh2gsis -q "$1" "${parameters[@]}" | vgrid -q "$2" "${keys[@]}" |
        gsis-solve -q "$2" "${keys[@]}" -o flow.hdf
}

# total COLUMN BOUNDARY [--reduced]
total() {
    gsis-probe totals flow.hdf "${@:3}" | value "$1" "$2"
}
