# Runs of the solver, and the figures read off them.

CASES=$ROOT/share/cases
# shellcheck disable=SC2034 # for the parts
DSMC=$ROOT/share/reference/dsmc PUBLISHED=$ROOT/share/reference/published
export PATH=${GSIS_BIN:-$ROOT/build/bin}:$PATH

# shellcheck disable=SC2034 # a setting that leaves the velocity grid to vgrid
AUTO='--edit=/^\[velocities\]/,/^$/d'

# write_run CASE SETTING...: the case file and the commands, into the current folder.
write_run() {
    local case=$1 setting ranks=${RANKS:-1} kernel=''
    local -a edits=(-e '') parameters=() overrides=()
    [[ $case == */* ]] || case=$case/$case
    local mesh=$CASES/${case%/*}/${case%/*}.geo
    for setting in "${@:2}"; do
        case $setting in
        --mesh=*) mesh=${setting#*=} ;;
        --edit=*) edits+=(-e "${setting#*=}") ;;
        --ranks=*) ranks=${setting#*=} ;;
        --kernel=*) kernel="env GSIS_KERNEL=${setting#*=} " ;;
        *.*=*) overrides+=(--set "$setting") ;;
        *) parameters+=(--set "$setting") ;;
        esac
    done
    sed "${edits[@]}" "$CASES/$case.ini" >case.ini
    cat >run.sh <<EOF
#!/usr/bin/env bash
# The mesh's source has the checksum $(cksum <"$mesh"). Arguments go to gsis-solve.
set -eo pipefail
cd "\$(dirname "\$0")"
set -- ${overrides[*]@Q} "\$@"
mesh2gsis ${mesh@Q} ${parameters[*]@Q} -o mesh.hdf
vgrid case.ini mesh.hdf ${overrides[*]@Q} -o grid.hdf
exec ${kernel}gsis-solve case.ini grid.hdf -n $ranks -o flow.hdf "\$@"
EOF
    chmod +x run.sh
}

# A run is kept until its commands, its case file or the programs change.
run_once() {
    local TIMEFORMAT='%U %S %R' key
    write_run "$@"
    key=$(cat case.ini run.sh "$(command -v mesh2gsis)" "$(command -v vgrid)" \
        "$(command -v gsis-solve)" | cksum)
    [[ -f key && $(<key) == "$key${FRESH-}" ]] && return
    rm -f key flow.hdf
    { time timeout --foreground "${RUN_SECONDS:-7200}" ./run.sh </dev/null >log 2>&1; } 2>seconds
    echo $? >status
    grep -qx '[03]' status && [[ -f flow.hdf ]] && ! grep -q 'signal' log && echo "$key${FRESH-}" >key
}

# baseline NAME CASE [SETTING]...: solves in the folder $OUT/runs/NAME and sets RUN and FLOW.
# CASE is a folder of share/cases, or FOLDER/FILE less its .ini. A setting is one of
#   section.key=VALUE   a key of the case          --mesh=FILE   another mesh
#   name=VALUE          a parameter of the .geo    --edit=SED    a change to the case file
#   --ranks=N           --kernel=NAME
# A run that does not converge counts as a failed check; one that leaves nothing also returns 1.
baseline() {
    RUN=$OUT/runs/$1 FLOW=$OUT/runs/$1/flow.hdf
    mkdir -p "$RUN"
    (cd "$RUN" && flock 9 && run_once "${@:2}") 9>"$RUN/.lock"
    if [[ ! -f $FLOW || ($(<"$RUN/status") != 0 && -z $MUST_FAIL) ]]; then
        record FAIL "run $1" "exit $(<"$RUN/status"): $(tail -n 1 "$RUN/log" | cut -c 1-200)" ""
    fi
    [[ -f $FLOW ]]
}

# The same for the run under test, which a control spoils.
solve() {
    baseline "$1${MUST_FAIL:+~${TRIAL#*~}}" "${@:2}" "${WRONG[@]}"
}

cpu_seconds() {
    awk '{ print $1 + $2 }' "$RUN/seconds"
}

iterations() {
    info iterations "$FLOW"
}

# total COLUMN BOUNDARY...: the sum, over the reference scales. UNITS=SI keeps it in SI.
total() {
    local table boundary sum=0 reduced=--reduced
    [[ ${UNITS-} == SI ]] && reduced=''
    table=$(gsis-probe totals "$FLOW" ${reduced:+"$reduced"}) || return
    for boundary in "${@:2}"; do
        sum+=" + ($(value "$1" "$boundary" <<<"$table"))" || return
    done
    calc "$sum"
}

# average COLUMN BOUNDARY: the mean over its area, over the reference scales.
average() {
    gsis-probe surface "$2" "$FLOW" --reduced --columns "$1,area" |
        awk -F , 'NR > 1 { sum += $1 * $2; area += $2 } END { if (area) printf "%.12g\n", sum / area }'
}

# Prints the net flows of mass and of energy out of the domain, each over the sum of the magnitudes
# of the flows through all boundary faces. That sum has a floor of 1e-8 of the one-way flows.
balances() {
    local boundary
    for boundary in $(gsis-probe boundaries "$FLOW" | values boundary); do
        gsis-probe surface "$boundary" "$FLOW" --reduced --columns area,mass_flux,q,p | tail -n +2
    done | awk -F , -v work="$(gsis-probe totals "$FLOW" --reduced | values work_out | xargs)" '
        function abs(x) { return x < 0 ? -x : x }
        { mass += $1 * $2; energy += $1 * $3; masses += abs($1 * $2); energies += abs($1 * $3) }
        { floor += 1e-8 * $1 * abs($4) }
        END {
            for (i = split(work, works, " "); i > 0; i--) { energy += works[i]; energies += abs(works[i]) }
            if (floor) printf "%.1e %.1e\n", abs(mass) / (masses + floor), abs(energy) / (energies + floor)
        }'
}

# agree PERCENT FIGURES FLOW: compares the last run with an earlier one. FIGURES is a list of
# commands, such as "total Cd wall, average T_w wall".
agree() {
    local figure
    local -a figures words
    IFS=, read -ra figures <<<"$2"
    for figure in "${figures[@]}"; do
        read -ra words <<<"$figure"
        within "${words[1]} of ${words[2]} in ${RUN##*/}" "$("${words[@]}")" \
            "$(FLOW=$3 "${words[@]}")" "$1"
    done
}

# surface BOUNDARY [OPTION]...: writes that table beside the run, and prints its path.
surface() {
    gsis-probe surface "$1" "$FLOW" "${@:2}" -o "$RUN/$1.csv" && echo "$RUN/$1.csv"
}

# figure NAME: where a picture for the validation page goes.
figure() {
    mkdir -p "$OUT/figures"
    echo "$OUT/figures/${MUST_FAIL:+wrong-}$1"
}
