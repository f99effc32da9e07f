# Runs the generated jobs, and judges them one by one and each set as a whole.
# A job's row has its exit status, iterations, error, whether it warned, and its family.

SEED=${SEED:-1}
LEAST_CONVERGED=98 MOST_ERROR=5
MOST_ITERATIONS=60                                                 # of the general set
MEDIAN_ITERATIONS=20 MOST_CONVEX_ITERATIONS=8 MOST_CONVEX_ERROR=1 # of the rarefied one
LEAST_REFINED=95 REFINED_ERROR=2                                   # of the refined one
PUMPED_ERROR=2                                                     # of the pumped one
LEAST_COVERED=90 ERROR_FLOOR=0.3                                   # of the stated errors

generator() {
    python3 -B "$HERE/jobs/main.py" "$@"
}

# job_set TRIAL
job_set() {
    if [[ $1 =~ ^jobs/([a-z]+)- ]]; then echo "${BASH_REMATCH[1]}"; else echo general; fi
}

job_number() {
    [[ $1 =~ [0-9]+ ]] && echo "${BASH_REMATCH[0]}"
}

# share_of COUNT CONDITION < ROWS: in per cent.
share_of() {
    awk -F '\t' -v all="$1" "$2"' { n++ } END { print 100 * n / all }'
}

# largest COLUMN CONDITION < ROWS: or 0 if no row meets the condition. An empty cell is no figure.
largest() {
    awk -F '\t' "BEGIN { print 0 } $2"' { print $'"$1"' == "" ? "inf" : $'"$1"' }' | sort -g | tail -n 1
}

# judge_general COUNT < ROWS. A job that says that it has not converged is not wrong, and one that
# left no row has not converged.
# shellcheck disable=SC2016 # for awk
judge_general() {
    local rows
    rows=$(cat)
    at_least "per cent of $1 that converge in $MOST_ITERATIONS iterations" \
        "$(share_of "$1" '$1 == "0" && $2 <= '"$MOST_ITERATIONS" <<<"$rows")" "$LEAST_CONVERGED"
    at_most 'worst error of a converged job, in per cent' \
        "$(awk -F '\t' '$1 == "0" { print $3 }' <<<"$rows" | sort -g | tail -n 1)" "$MOST_ERROR"
}

# judge_rarefied COUNT < ROWS. A warning excuses an error, but not that of a convex body.
# shellcheck disable=SC2016 # for awk
judge_rarefied() {
    local rows
    rows=$(cat)
    at_least "per cent of $1 that converge" "$(share_of "$1" '$1 == "0"' <<<"$rows")" "$LEAST_CONVERGED"
    at_least "per cent that take at most $MEDIAN_ITERATIONS iterations" \
        "$(share_of "$1" '$1 == "0" && $2 <= '"$MEDIAN_ITERATIONS" <<<"$rows")" 50
    at_most 'worst error of a converged job with no warning, in per cent' \
        "$(largest 3 '$1 == "0" && !$4' <<<"$rows")" "$MOST_ERROR"
    note 'jobs with a warning' "$(awk -F '\t' -v most="$MOST_ERROR" '
        $4 { warned++; right += $1 == "0" && $3 <= most }
        END { printf "%d, of which %d were right\n", warned, right }' <<<"$rows")"
    grep -q $'\tconvex' <<<"$rows" || return 0
    at_most 'most iterations of a convex body' \
        "$(largest 2 '$5 == "convex"' <<<"$rows")" "$MOST_CONVEX_ITERATIONS"
    at_most 'worst error in the drag of a convex body, in per cent' \
        "$(largest 3 '$5 == "convex"' <<<"$rows")" "$MOST_CONVEX_ERROR"
}

# judge_pumped COUNT < ROWS. No warning excuses an error.
# shellcheck disable=SC2016 # for awk
judge_pumped() {
    local rows
    rows=$(cat)
    at_least "per cent of $1 that converge in $MOST_ITERATIONS iterations" \
        "$(share_of "$1" '$1 == "0" && $2 <= '"$MOST_ITERATIONS" <<<"$rows")" 100
    at_most 'worst error, in per cent' "$(largest 3 1 <<<"$rows")" "$PUMPED_ERROR"
}

# judge_coarse COUNT < ROWS. Only their stated errors are judged, with those of the other sets.
judge_coarse() {
    cat >/dev/null
}

# judge_refined COUNT < ROWS. The best result counts, even where gsis-run has given up.
# shellcheck disable=SC2016 # for awk
judge_refined() {
    at_least "per cent of $1 that are within $REFINED_ERROR%" \
        "$(share_of "$1" '$3 != "" && $3 <= '"$REFINED_ERROR")" "$LEAST_REFINED"
}

# judge_error_bars < LINES of a true and a stated error, in per cent.
# shellcheck disable=SC2016 # for awk
judge_error_bars() {
    local lines count true stated
    lines=$(cat)
    count=$(grep -c . <<<"$lines") || return 0
    at_least "per cent of $count figures whose error is within the stated one, or $ERROR_FLOOR%" \
        "$(share_of "$count" '$1 <= $2 || $1 <= '"$ERROR_FLOOR" <<<"$lines")" "$LEAST_COVERED"
    at_most 'worst error over the stated one' \
        "$(awk -v floor="$ERROR_FLOOR" '{ print $1 "\t" $1 / ($2 > floor ? $2 : floor) }' <<<"$lines" |
            largest 2 1)" 3
    true=$(cut -f 1 <<<"$lines" | median) stated=$(cut -f 2 <<<"$lines" | median)
    note 'median error, in per cent' "$true"
    at_most 'median stated error, in per cent' "$stated" "$(calc "4 * $true > 1 ? 4 * $true : 1")"
}

# job_mark SET STATUS ITERATIONS ERROR WARNED FAMILY: `FAIL` if this job alone fails its set, `miss`
# if it counts against the share that converge, `warn` if it is wrong and says so, or else `ok`.
job_mark() {
    if [[ $1 == coarse || $1 == refined ]]; then
        if is_ordered "$4" "$REFINED_ERROR" || [[ $1 == coarse && $2 == 0 ]]; then echo ok; else echo miss; fi
    elif [[ $1 == pumped ]]; then
        if (($2 == 0 && $3 <= MOST_ITERATIONS)) && is_ordered "$4" "$PUMPED_ERROR"; then echo ok; else echo FAIL; fi
    elif [[ $6 == convex ]] &&
        ! { is_ordered "$3" "$MOST_CONVEX_ITERATIONS" && is_ordered "$4" "$MOST_CONVEX_ERROR"; }; then
        echo FAIL
    elif (($2 != 0)); then
        echo miss
    elif ! is_ordered "$4" "$MOST_ERROR"; then
        if [[ $1 == rarefied && $5 == 1 ]]; then echo warn; else echo FAIL; fi
    elif [[ $1 == general ]] && (($3 > MOST_ITERATIONS)); then
        echo miss
    else
        echo ok
    fi
}

run_job() {
    local row=$OUT/results/$TRIAL.row set status iterations error warned family drawn found
    set=$(job_set "$TRIAL")
    generator run "$set" "$SEED" "$(job_number "$TRIAL")" "$OUT/runs/jobs-$SEED/${TRIAL#*/}" \
        "${WRONG[@]}" >"$row" || return
    IFS='|' read -r status iterations error warned family drawn found < <(tr '\t|' '|/' <"$row")
    if [[ $MUST_FAIL == error ]]; then
        at_most "error in per cent" "$error" "$MOST_ERROR"
    elif [[ $MUST_FAIL ]]; then
        "judge_$set" 1 <"$row"
    else
        record "$(job_mark "$set" "$status" "$iterations" "$error" "$warned" "$family")" \
            "$drawn" "$found" ""
    fi
}

# describe_set COUNT < ROWS: the figures that have no limit.
describe_set() {
    local converged
    converged=$(awk -F '\t' '$1 == "0"')
    note 'jobs that converge' "$(grep -c . <<<"$converged") of $1"
    note 'their iterations' "$(cut -f 2 <<<"$converged" | spread)"
    note 'their error, in per cent' "$(cut -f 3 <<<"$converged" | spread)"
}

# summarise_set SET TRIAL: the checks over the chosen jobs of the set, as one more trial.
summarise_set() {
    local name
    local -a rows=()
    for name in "${CHOSEN[@]}"; do
        [[ $name =~ ^jobs/([a-z]+-)?[0-9][^~]*$ && $(job_set "$name") == "$1" ]] &&
            rows+=("$OUT/results/$name.row")
    done
    ((${#rows[@]})) || return 0
    TRIAL=$2 RESULTS=$OUT/results/$2.tsv MUST_FAIL=''
    : >"$RESULTS"
    cat "${rows[@]}" | describe_set "${#rows[@]}"
    cat "${rows[@]}" | "judge_$1" "${#rows[@]}"
    CHOSEN+=("$TRIAL")
}

summarise_error_bars() {
    local name
    local -a tables=()
    for name in "${CHOSEN[@]}"; do
        name=$OUT/runs/jobs-$SEED/${name#jobs/}/figures.csv
        [[ -f $name && $name != */refined-* && $name != *~*/figures.csv ]] && tables+=("$name")
    done
    ((${#tables[@]} >= 30)) || return 0
    TRIAL=jobs/error-bars-seed-$SEED
    RESULTS=$OUT/results/$TRIAL.tsv MUST_FAIL=''
    : >"$RESULTS"
    awk -F , 'FNR > 1 && $NF != "" { print 100 * sqrt(($(NF - 2) / $(NF - 1) - 1) ^ 2) "\t" $NF }' \
        "${tables[@]}" | judge_error_bars
    CHOSEN+=("$TRIAL")
}

summarise_jobs() {
    local set
    summarise_set general "jobs/seed-$SEED"
    for set in rarefied coarse refined pumped; do
        summarise_set "$set" "jobs/$set-seed-$SEED"
    done
    summarise_error_bars
}
