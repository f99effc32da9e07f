# Runs the generated jobs, and judges them one by one and as a whole.

SEED=${SEED:-1} COUNT=${COUNT:-200}
MOST_ITERATIONS=60 LEAST_CONVERGED=98 MOST_ERROR=5

generator() {
    python3 -B "$HERE/jobs/main.py" "$@"
}

# Reads a row a job: its exit status, iterations and error. A job that says that it has not converged
# is not wrong, and one that left no row has not converged.
judge_jobs() {
    local rows
    rows=$(cat)
    at_least "per cent of $1 that converge in $MOST_ITERATIONS iterations" \
        "$(awk -F '\t' -v most="$MOST_ITERATIONS" -v all="$1" \
            '$1 == "0" && $2 <= most { n++ } END { print 100 * n / all }' <<<"$rows")" "$LEAST_CONVERGED"
    at_most 'worst error of a converged job, in per cent' \
        "$(awk -F '\t' '$1 == "0" { print $3 }' <<<"$rows" | sort -g | tail -n 1)" "$MOST_ERROR"
}

# The line of a job is marked `ok`, `FAIL` if it converged to a wrong answer, or else `miss`.
run_job() {
    local name=${TRIAL#*/} row=$OUT/results/$TRIAL.row mark=miss status iterations error drawn found
    generator run "$SEED" "${name%%-*}" "$OUT/runs/jobs-$SEED/$name" "${WRONG[@]}" >"$row" || return
    IFS='|' read -r status iterations error drawn found < <(tr '\t|' '|/' <"$row")
    if [[ $MUST_FAIL == error ]]; then
        at_most "error in per cent" "$error" "$MOST_ERROR"
    elif [[ $MUST_FAIL ]]; then
        judge_jobs 1 <"$row"
    else
        ((status == 0 && iterations <= MOST_ITERATIONS)) && mark=ok
        ((status == 0)) && ! is_ordered "$error" "$MOST_ERROR" && mark=FAIL
        record "$mark" "$drawn" "$found" ""
    fi
}

# The two checks over the chosen jobs, as one more trial.
summarise_jobs() {
    local name
    local -a rows=()
    for name in "${CHOSEN[@]}"; do
        [[ $name == jobs/* && $name != *~* ]] && rows+=("$OUT/results/$name.row")
    done
    ((${#rows[@]})) || return 0
    TRIAL=jobs/seed-$SEED RESULTS=$OUT/results/jobs/seed-$SEED.tsv MUST_FAIL=''
    : >"$RESULTS"
    cat "${rows[@]}" | judge_jobs "${#rows[@]}"
    CHOSEN+=("$TRIAL")
}
