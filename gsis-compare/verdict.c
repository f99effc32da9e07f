/* Judges each check, and reports in words, as TAP or as a table. */
#include "gsis-compare/compare.h"

#include "libgsis/base/memory.h"

#include <ctype.h>
#include <stdlib.h>

enum { STANDARD_ERRORS = 3, MOST_NAMES_SHOWN = 10 };

/* Shares of the reference's rows: a result that reaches fewer fails, or earns a warning. */
static const double LEAST_REACH = 0.1;
static const double FULL_REACH = 0.9;

/* Noise dwarfs a tolerance at this multiple of it, and a tolerance of 0 at this share of the peak.
 */
static const double DWARFING_FACTOR = 3;
static const double DWARFING_SHARE = 0.1;

double check_limit(const Check *check, const Verdict *verdict, size_t row)
{
    const bool has_error = check->error && isfinite(check->error[row]);
    return verdict->allowed + (has_error ? STANDARD_ERRORS * fabs(check->error[row]) : 0);
}

/* Infinite where the result has no value. */
static double distance_at(const Check *check, size_t row)
{
    const double distance = fabs(check->actual[row] - check->expected[row]);
    return isnan(distance) ? INFINITY : distance;
}

/* The last bits of a decimal fraction do not decide: 1.01 is within 0.01 of 1. */
static double excess_at(const Check *check, const Verdict *verdict, size_t row)
{
    return distance_at(check, row) - check_limit(check, verdict, row) -
           1e-15 * fabs(check->expected[row]);
}

bool check_fails_at(const Comparison *comparison, const Check *check, const Verdict *verdict,
                    size_t row)
{
    return comparison->covered[row] && isfinite(check->expected[row]) &&
           excess_at(check, verdict, row) > 0;
}

Verdict check_judge(const Comparison *comparison, const Check *check)
{
    const size_t rows = comparison->reference.table->rows;
    Verdict verdict = {0};
    for (size_t row = 0; row < rows; row++)
        if (isfinite(check->expected[row]))
            verdict.peak = fmax(verdict.peak, fabs(check->expected[row]));
    verdict.allowed = check->tolerance * (check->relative ? verdict.peak : 1);
    const double dwarfing =
        verdict.allowed > 0 ? DWARFING_FACTOR * verdict.allowed : DWARFING_SHARE * verdict.peak;
    for (size_t row = 0; row < rows; row++) {
        if (!isfinite(check->expected[row]) || !comparison->covered[row]) {
            *(isfinite(check->expected[row]) ? &verdict.outside : &verdict.empty) += 1;
            continue;
        }
        const bool first = verdict.compared++ == 0;
        if (first || distance_at(check, row) > distance_at(check, verdict.worst))
            verdict.worst = row;
        if (first ||
            excess_at(check, &verdict, row) > excess_at(check, &verdict, verdict.worst_excess))
            verdict.worst_excess = row;
        verdict.failed += check_fails_at(comparison, check, &verdict, row);
        verdict.noisy += check_limit(check, &verdict, row) - verdict.allowed > dwarfing;
        verdict.rms = hypot(verdict.rms, distance_at(check, row));
    }
    verdict.rms /= sqrt(fmax((double)verdict.compared, 1));
    return verdict;
}

static bool reaches(const Verdict *verdict, double share)
{
    const size_t rows = verdict->compared + verdict->outside;
    return verdict->compared > 0 && (double)verdict->compared / (double)rows >= share;
}

static bool passes(const Verdict *verdict)
{
    return reaches(verdict, LEAST_REACH) && verdict->failed == 0;
}

static void warn_of_weak_pass(const Check *check, const Verdict *verdict)
{
    if (!reaches(verdict, FULL_REACH))
        warning("%s: the result reaches only %zu of the reference's %zu rows", check->column,
                verdict->compared, verdict->compared + verdict->outside);
    if (2 * verdict->noisy >= verdict->compared)
        warning(
            "%s: in %zu of %zu rows the reference's noise allows far more than %s, so this pass "
            "says little; average more samples",
            check->column, verdict->noisy, verdict->compared, check->text);
}

/* On one line; in TAP, a # would start a directive such as SKIP. */
static void write_name(FILE *file, const char *name, bool tap)
{
    for (; *name; name++) {
        if (tap && (*name == '#' || *name == '\\'))
            fputc('\\', file);
        fputc(iscntrl((unsigned char)*name) ? ' ' : *name, file);
    }
}

static void write_place(FILE *file, const Comparison *comparison, size_t row)
{
    const Table *table = comparison->reference.table;
    if (!comparison->key) {
        const Vec3 point = table_vector(table_positions(table), row);
        fprintf(file, "(%.6g, %.6g, %.6g)", point.x, point.y, point.z);
        return;
    }
    const Column *key = table->columns[0];
    write_name(file, key->name, false);
    fputs(" = ", file);
    if (key->texts)
        write_name(file, key->texts[row], false);
    else
        fprintf(file, "%.6g", key->numbers[row]);
}

static void write_size(FILE *file, double size, const Verdict *verdict)
{
    fprintf(file, "%.4g", size);
    if (verdict->peak > 0)
        fprintf(file, " (%.3g%%)", 100 * fabs(size) / verdict->peak);
}

static void write_difference(FILE *file, const Comparison *comparison, const Check *check,
                             const Verdict *verdict, size_t row)
{
    if (isfinite(check->actual[row]))
        write_size(file, check->actual[row] - check->expected[row], verdict);
    else
        fputs("a missing value", file);
    fputs(" at ", file);
    write_place(file, comparison, row);
    if (isfinite(check->actual[row]))
        fprintf(file, ": %.6g against %.6g, where %.4g is allowed", check->actual[row],
                check->expected[row], check_limit(check, verdict, row));
    fputc('\n', file);
}

static void write_left_out(FILE *file, const Comparison *comparison, const Verdict *verdict,
                           const char *indent)
{
    const Table *table = comparison->reference.table;
    const bool by_name = comparison->key && table->columns[0]->texts;
    if (verdict->empty > 0)
        fprintf(file, "%sleft out: %zu with no value in the reference\n", indent, verdict->empty);
    if (verdict->outside == 0)
        return;
    fprintf(file, "%sleft out: %zu %s", indent, verdict->outside,
            by_name ? "that the result does not name" : "outside the result's range");
    int shown = 0;
    for (size_t row = 0; row < table->rows && shown < (by_name ? MOST_NAMES_SHOWN : 1); row++)
        if (!comparison->covered[row]) {
            fputs(shown++ ? ", " : (by_name ? ": " : ", the first at "), file);
            write_place(file, comparison, row);
        }
    fputc('\n', file);
}

static void write_details(FILE *file, const Comparison *comparison, const Check *check,
                          const Verdict *verdict, const char *indent)
{
    if (verdict->compared > 0) {
        fprintf(file, "%sworst ", indent);
        write_difference(file, comparison, check, verdict, verdict->worst);
    }
    if (verdict->failed > 0 && verdict->worst_excess != verdict->worst) {
        fprintf(file, "%sfurthest past its limit ", indent);
        write_difference(file, comparison, check, verdict, verdict->worst_excess);
    }
    if (verdict->compared > 0 && isfinite(verdict->rms)) {
        fprintf(file, "%sRMS ", indent);
        write_size(file, verdict->rms, verdict);
        fputc('\n', file);
    }
    if (verdict->failed > 0 && check->relative && verdict->peak == 0)
        fprintf(file, "%sthe reference is zero throughout; give an absolute tolerance\n", indent);
    write_left_out(file, comparison, verdict, indent);
}

bool write_verdicts(FILE *file, const Comparison *comparison, bool tap)
{
    bool all_pass = true;
    if (tap)
        fprintf(file, "1..%d\n", comparison->check_count);
    for (int k = 0; k < comparison->check_count; k++) {
        const Check *check = &comparison->checks[k];
        const Verdict verdict = check_judge(comparison, check);
        all_pass = all_pass && passes(&verdict);
        if (tap)
            fprintf(file, "%sok %d - ", passes(&verdict) ? "" : "not ", k + 1);
        else
            fputs(passes(&verdict) ? "pass " : "FAIL ", file);
        write_name(file, check->column, tap);
        if (verdict.compared == 0)
            fputs(": nothing to compare\n", file);
        else if (!reaches(&verdict, LEAST_REACH))
            fprintf(file,
                    ": only %zu of %zu rows in reach; check units and origin, or give --range\n",
                    verdict.compared, verdict.compared + verdict.outside);
        else
            fprintf(file, ": %zu of %zu within %s\n", verdict.compared - verdict.failed,
                    verdict.compared, check->text);
        write_details(file, comparison, check, &verdict, tap ? "# " : "     ");
        (void)fflush(file);
        if (passes(&verdict))
            warn_of_weak_pass(check, &verdict);
    }
    return all_pass;
}

static double *add_beside(Table *table, const Check *check, const char *ending)
{
    char *name = string_format("%s%s", check->column, ending);
    double *numbers = table_add(table, name, check->unit)->numbers;
    free(name);
    return numbers;
}

Table *table_of_differences(const Comparison *comparison)
{
    const Table *reference = comparison->reference.table;
    Table *table = table_new(reference->source, reference->rows);
    const VectorColumns keys =
        comparison->key ? (VectorColumns){{reference->columns[0]}} : table_positions(reference);
    for (int d = 0; d < 3; d++)
        if (keys.at[d])
            table_paste(table, 0, keys.at[d], reference->rows);
    for (int k = 0; k < comparison->check_count; k++) {
        const Check *check = &comparison->checks[k];
        const Verdict verdict = check_judge(comparison, check);
        double *actual = add_beside(table, check, "");
        double *expected = add_beside(table, check, "_ref");
        double *difference = add_beside(table, check, "_diff");
        double *limit = add_beside(table, check, "_limit");
        for (size_t row = 0; row < table->rows; row++) {
            actual[row] = check->actual[row];
            expected[row] = check->expected[row];
            difference[row] = actual[row] - expected[row];
            limit[row] = check_limit(check, &verdict, row);
        }
    }
    return table;
}
