# Shared by the tests of gsis-solve.

CASES=$ROOT/share/cases

# prepare CASE [SETTING]...: writes case.ini and grid.hdf. CASE is a folder of share/cases, or
# FOLDER/FILE less its .ini. A setting is section.key=VALUE, or name=VALUE for the .geo; `auto` drops
# the file's [velocities].
prepare() {
    local case=$1 setting edit=''
    local -a parameters=()
    [[ $case == */* ]] || case=$case/$case
    OVERRIDES=()
    for setting in "${@:2}"; do
        case $setting in
        auto) edit='/^\[velocities\]/,/^$/d' ;;
        *.*=*) OVERRIDES+=(--set "$setting") ;;
        *) parameters+=(--set "$setting") ;;
        esac
    done
    sed "$edit" "$CASES/$case.ini" >case.ini
    mesh2gsis -q "$CASES/${case%/*}/${case%/*}.geo" "${parameters[@]}" |
        vgrid -q case.ini "${OVERRIDES[@]}" -o grid.hdf
}

# solve OUTPUT [OPTION]...: the case last prepared.
solve() {
    gsis-solve -q case.ini grid.hdf "${OVERRIDES[@]}" -o "$@"
}

# total COLUMN BOUNDARY BUNDLE, over the reference scales.
total() {
    gsis-probe totals --reduced "$3" | value "$1" "$2"
}

# wall COLUMN BOUNDARY BUNDLE: the mean over its faces, over the reference scales.
wall() {
    gsis-probe surface "$2" --reduced "$3" | mean "$1"
}

# assert_same_totals BOUNDARY A B RELATIVE COLUMN...
assert_same_totals() {
    local column
    for column in "${@:5}"; do
        assert_close "$(total "$column" "$1" "$2")" "$(total "$column" "$1" "$3")" "$4"
    done
}
