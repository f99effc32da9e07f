# Jobs as users bring them, drawn from a seed by jobs/main.py, each with an answer from outside the solver.

# list_jobs SET COUNT. The first job of each family has a control, and the very first another that
# is cut short.
list_jobs() {
    local name spoiler family seen=''
    while IFS=$'\t' read -r -u 3 name spoiler; do
        trial "$name" run_job
        [[ $1 == general || $1 == rarefied || $1 == pumped ]] || continue
        family=${name#*[0-9]-} family=${family%%-*}
        [[ $seen ]] || control cut-short 'that converge' solver.max_iterations=1
        [[ $seen == *" $family "* ]] || control spoilt error "$spoiler"
        seen+=" $family "
    done 3< <(generator list "$1" "$SEED" "$2")
}

# Every trial of every part reads this file, and only these need the generator.
if [[ ${WANTED-} == jobs/* ]]; then
    list_jobs "$(job_set "$WANTED")" "$(job_number "$WANTED")"
elif [[ -z ${WANTED-} && ${pattern-} == *jobs/* ]]; then
    list_jobs general "${COUNT:-200}"
    list_jobs rarefied "${COUNT:-150}"
    list_jobs coarse "${COUNT:-110}"
    list_jobs refined "${COUNT:-44}"
    list_jobs pumped "${COUNT:-30}"
fi
