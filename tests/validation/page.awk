# The tables of the validation page; see write-page. Reads the results, and then page.md.
# A result is: status, trial, label, measured, limit.

function short(trial) {
    sub(/^[^\/]*\//, "", trial)
    sub(/~.*/, "", trial)
    return trial
}

function holds(status) {
    if (status == "note" || status == "skip") return ""
    return status == "ok" ? "yes" : status == "warn" ? "**no**, and says so" : "**no**"
}

function check_line(result,    row) {
    split(result, row)
    return "| " short(row[2]) " | " row[3] " | " row[4] " | " row[5] " | " holds(row[1]) " |\n"
}

function control_line(result,    row) {
    split(result, row)
    sub(/^with /, "", row[5])
    sub(/, must miss.*/, "", row[5])
    return "| " short(row[2]) " | `" row[5] "` | " row[3] " | " row[4] " | " holds(row[1]) " |\n"
}

# In per cent, from a figure such as "1.5 (-0.2% off)".
function deviation(measured) {
    if (!match(measured, /[.e0-9+-]+% off/)) return 0
    measured = substr(measured, RSTART) + 0
    return measured < 0 ? -measured : measured
}

# Empty if no trial matches.
function table(kind, trials,    i, row, found, missed, lines, largest, most) {
    most = -1
    for (i = 1; i <= count; i++) {
        split(results[i], row)
        if (row[2] !~ trials || (row[2] ~ /~/) != (kind == "@controls")) continue
        found++
        missed = holds(row[1]) ~ /no/
        if (kind == "@controls") lines = lines control_line(results[i])
        else if (kind == "@table" || missed) lines = lines check_line(results[i])
        if (kind == "@largest" && !missed && deviation(row[4]) > most) {
            most = deviation(row[4])
            largest = check_line(results[i])
        }
    }
    if (!found) return ""
    if (lines largest == "") return "None misses.\n"
    if (kind == "@controls") return "| Case | Wrong setting | Check | Measured | Fails |\n" RULE lines
    return "| Case | Check | Measured | Limit | Holds |\n" RULE largest lines
}

BEGIN {
    RULE = "|---|---|---|---|---|\n"
    END_MARK = "<!-- end -->"
    while ((getline line <old_page) > 0) {
        if (line == END_MARK) mark = ""
        else if (line ~ /^<!-- @/) mark = line
        else if (mark && line != "") old[mark] = old[mark] line "\n"
    }
}

FILENAME == "-" { results[++count] = $0; next }
!/^@/ { print; next }

{
    split($0, words, " ")
    mark = "<!-- " $0 " -->"
    text = table(words[1], words[2])
    if (text == "") text = mark in old ? old[mark] : "Not run yet.\n"
    printf "%s\n\n%s\n%s\n", mark, text, END_MARK
}
