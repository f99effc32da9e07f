# Numbers and CSV tables in the shell. Anything that is not a finite number fails every comparison.

is_number() {
    local word
    for word in "$@"; do
        [[ $word =~ ^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$ ]] || return 1
    done
}

# calc EXPRESSION: its value by awk's arithmetic, with abs() and pi.
calc() {
    LC_ALL=C awk "function abs(x) { return x < 0 ? -x : x }
        BEGIN { pi = atan2(0, -1); printf \"%.15g\\n\", ($1) }"
}

# is_ordered LOW HIGH
is_ordered() {
    is_number "$1" "$2" && [[ $(calc "($1) <= ($2)") == 1 ]]
}

# is_near A B ABSOLUTE
is_near() {
    is_number "$1" "$2" "$3" && is_ordered "$(calc "abs(($1) - ($2))")" "$3"
}

# is_close A B RELATIVE: relative to B.
is_close() {
    is_number "$2" "$3" && is_near "$1" "$2" "$(calc "abs($2) * ($3)")"
}

# values COLUMN [ROW-KEY] < CSV: the column, one value a line; with a key, only the rows that begin
# with it. Fails if there is none. Fields are split at every comma, quoted or not.
values() {
    COLUMN=$1 KEY=${2-} awk -F, '
        { sub(/\r$/, "") }
        /^#/ || !NF { next }
        !header++ { for (i = 1; i <= NF; i++) if ($i == ENVIRON["COLUMN"]) at = i; next }
        at && $at != "" && (ENVIRON["KEY"] == "" || $1 "" == ENVIRON["KEY"] "") { print $at; found = 1 }
        END {
            if (found) exit
            print "no value in column " ENVIRON["COLUMN"] ", row " ENVIRON["KEY"] > "/dev/stderr"
            exit 1
        }'
}

# value COLUMN [ROW-KEY] < CSV: the first of those values.
value() {
    local all
    all=$(values "$@") && echo "${all%%$'\n'*}"
}

# mean COLUMN < CSV
mean() {
    local all
    all=$(values "$1") || return
    # shellcheck disable=SC2086 # one word a value
    is_number $all && LC_ALL=C awk '{ sum += $1 } END { printf "%.15g\n", sum / NR }' <<<"$all"
}

# info KEY BUNDLE: one row of `gsis-probe info`.
info() {
    gsis-probe info "$2" | value value "$1"
}
