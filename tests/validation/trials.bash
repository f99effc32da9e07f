# Trials: named groups of runs and checks, which can be chosen by name and run side by side.
#
#   trial NAME FUNCTION [ARGUMENT]...
#   control NAME LABELS SETTING...
#
# A control repeats the trial above it with wrong settings added to each `solve`. It passes only if
# every check whose label matches the regular expression LABELS then measures a figure and fails.

# shellcheck source=tests/support/numbers.bash
source "$ROOT/tests/support/numbers.bash"

export LC_ALL=C
declare -a WRONG=() LAST_COMMAND=()
PART='' TRIAL='' MUST_FAIL='' LAST_TRIAL=''

# The parts are read once to list the trials' names, then once for each trial, as WANTED.
enter() {
    TRIAL=$1
    if [[ -z ${WANTED-} ]]; then
        echo "$TRIAL"
    elif [[ $TRIAL == "$WANTED" ]]; then
        RESULTS=$OUT/results/$TRIAL.tsv
        mkdir -p "${RESULTS%/*}"
        : >"$RESULTS"
        "${LAST_COMMAND[@]}"
        [[ -s $RESULTS ]] || record FAIL "nothing was checked" "" ""
        exit 0
    fi
}

trial() {
    LAST_TRIAL=$PART/$1
    LAST_COMMAND=("${@:2}")
    MUST_FAIL='' WRONG=()
    enter "$LAST_TRIAL"
}

control() {
    MUST_FAIL=$2 WRONG=("${@:3}")
    enter "$LAST_TRIAL~$1"
}

# record STATUS LABEL MEASURED LIMIT
record() {
    printf '%s\t%s\t%s\t%s\t%s\n' "$1" "$TRIAL" "$2" "$3" "$4" >>"$RESULTS"
    printf '%-4s %-40s %s: %s%s\n' "$1" "$TRIAL" "$2" "$3" "${4:+ [$4]}"
}

# verdict OUTCOME LABEL MEASURED LIMIT; the outcome is 0 (holds), 1 (fails) or 2 (no figure).
verdict() {
    local status=FAIL
    if [[ -z $MUST_FAIL ]]; then
        (($1 == 0)) && status=ok
        record "$status" "${@:2}"
    elif [[ $2 =~ $MUST_FAIL ]]; then
        (($1 == 1)) && status=ok
        record "$status" "$2" "$3" "with ${WRONG[*]}, must miss: $4"
    fi
}

# A figure that has no limit.
note() {
    [[ $MUST_FAIL ]] || record note "$1" "$2" ""
}

rounded() {
    if is_number "$1"; then printf '%.*g' "${2:-6}" "$1"; else echo "no figure"; fi
}

# median < NUMBERS
median() {
    sort -g | awk '{ n[NR] = $1 } END { print (n[int((NR + 1) / 2)] + n[int(NR / 2) + 1]) / 2 }'
}

# spread < NUMBERS: the median, the least that nine in ten do not exceed, and the largest.
spread() {
    local numbers
    numbers=$(sort -g)
    [[ $numbers ]] || { echo none && return; }
    awk -v median="$(median <<<"$numbers")" '{ n[NR] = $1 } END {
        printf "median %.3g, nine in ten %.3g, worst %.3g\n", median, n[int((9 * NR + 9) / 10)], n[NR] }' <<<"$numbers"
}

# outcome TEST A B [C]
outcome() {
    is_number "${@:2}" || { echo 2 && return; }
    "$@"
    echo $?
}

# at_most LABEL MEASURED LIMIT
at_most() {
    verdict "$(outcome is_ordered "$2" "$3")" "$1" "$(rounded "$2" 4)" "at most $3"
}

# at_least LABEL MEASURED LIMIT
at_least() {
    verdict "$(outcome is_ordered "$3" "$2")" "$1" "$(rounded "$2" 4)" "at least $3"
}

# within LABEL MEASURED EXPECTED PERCENT
within() {
    local off=''
    is_number "$2" "$3" && off=" ($(rounded "$(calc "100 * (($2) / ($3) - 1)")" 2)% off)"
    verdict "$(outcome is_close "$2" "$3" "$(calc "$4 / 100")")" "$1" "$(rounded "$2")$off" \
        "within $4% of $(rounded "$3")"
}

# applied_limit TOLERANCE DIFFERENCE: what gsis-compare allowed at the point that it describes so.
applied_limit() {
    local pattern='([-+.e0-9]+)( \(([-+.e0-9]+)%\))? at .* where ([-+.e0-9]+) is allowed$'
    [[ $2 =~ $pattern ]] || { echo "within $1" && return; }
    awk -v asked="$1" -v size="${BASH_REMATCH[1]#-}" -v share="${BASH_REMATCH[3]}" \
        -v allowed="${BASH_REMATCH[4]}" 'BEGIN {
        percent = size > 0 ? allowed / size * share : 0
        # Both are rounded, to three digits at worst.
        if ((asked ~ /%$/ ? percent : allowed) <= 1.006 * asked)
            print "within " asked
        else
            printf "within %s (%.3g%%) there, which is %s plus 3 standard errors\n", allowed, percent, asked
    }'
}

# matches REFERENCE RESULT COLUMN:TOLERANCE [OPTION]...: the verdict of gsis-compare, with the largest
# difference or, if it fails, the one furthest past its limit.
matches() {
    local said status=0 worst
    said=$(gsis-compare "$1" "$2" --check "$3" "${@:4}" 2>&1) || status=$?
    worst=$(grep -oP '^ *\K(worst|furthest past its limit) .*' <<<"$said" | tail -n 1)
    [[ $worst ]] || { verdict 2 "${3%%:*}" "${said##*$'\n'}" "within ${3#*:}" && return; }
    verdict "$status" "${3%%:*}" "${worst%%:*}" "$(applied_limit "${3#*:}" "$worst")"
}

read_parts() {
    local file
    for file in "$1"/*.bash; do
        PART=$(basename "$file" .bash)
        # shellcheck source=/dev/null
        source "$file"
    done
}

# run_trials FOLDER REGEX: runs the trials of that folder's parts whose names match both REGEX and
# ONLY, JOBS at a time, and sets CHOSEN to their names. With LIST set it only prints them.
run_trials() {
    if [[ ${WANTED-} ]]; then
        read_parts "$1"
        exit 2
    fi
    mapfile -t CHOSEN < <(read_parts "$1" | grep -E -- "$2" | grep -E -- "${ONLY:-.}" |
        if [[ ${CONTROLS-} == no ]]; then grep -v '~'; else cat; fi)
    if ((${#CHOSEN[@]} == 0)); then
        echo "no trial has such a name; LIST=1 shows them all" >&2
        exit 2
    fi
    if [[ ${LIST-} ]]; then
        printf '%s\n' "${CHOSEN[@]}"
        exit 0
    fi
    local name
    for name in "${CHOSEN[@]}"; do
        mkdir -p "$OUT/results/${name%/*}"
        printf 'FAIL\t%s\tit did not run\t\t\n' "$name" >"$OUT/results/$name.tsv"
    done
    printf '%s\n' "${CHOSEN[@]}" | xargs -P "$JOBS" -I '{}' env WANTED='{}' "$0"
}

# results NAME...
results() {
    local name
    for name in "$@"; do
        cat "$OUT/results/$name.tsv"
    done
}

# Lists the failures again, and fails if there is one.
summarise() {
    results "${CHOSEN[@]}" | awk -F '\t' '
        { count[$1]++ }
        $1 == "FAIL" { failures = failures "  " $2 "  " $3 ": " $4 "\n" }
        END {
            if (failures) printf "\nFailed:\n%s", failures
            printf "%d passed, %d failed, %d skipped\n", count["ok"], count["FAIL"], count["skip"]
            exit count["FAIL"] > 0
        }'
}
