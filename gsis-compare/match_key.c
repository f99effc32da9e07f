/* Matches rows by one column: by interpolation if it holds numbers, by name if it holds text. */
#include "gsis-compare/compare.h"

#include "gsis-compare/derived.h"
#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    double number;
    const char *name; /* NULL if the keys are numbers */
    size_t row;
} Key;

static int compare_values(const void *left, const void *right)
{
    const Key *a = left;
    const Key *b = right;
    return a->name ? strcmp(a->name, b->name) : (a->number > b->number) - (a->number < b->number);
}

static int compare_rows(const void *left, const void *right)
{
    const Key *a = left;
    const Key *b = right;
    const int order = compare_values(a, b);
    return order ? order : (a->row > b->row) - (a->row < b->row);
}

/* In a column of names, a number is a name too. */
static void name_the_numbers(const Table *table, Column *column)
{
    for (size_t row = 0; row < table->rows; row++)
        if (!isnan(column->numbers[row]) && !(column->texts && column->texts[row]))
            table_set_text(table, column, row, number_text(column->numbers[row]).text);
}

static Key *sorted_keys(const Table *table, const char *name, bool by_name, size_t *count)
{
    if (by_name)
        name_the_numbers(table, table_require(table, name));
    const Column *column = by_name ? table_require(table, name) : numeric_column(table, name);
    Key *keys = NEW(Key, table->rows);
    *count = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const Key key = {column->numbers[row], by_name && column->texts ? column->texts[row] : NULL,
                         row};
        if (by_name ? key.name != NULL : isfinite(key.number))
            keys[(*count)++] = key;
    }
    if (*count < table->rows)
        warning("%s: rows with no %s are left out: %zu", table->source, name, table->rows - *count);
    qsort(keys, *count, sizeof *keys, compare_rows);
    return keys;
}

/* The round-off of a mesh generator, but never enough to join keys that span many decades. */
static double round_off(double key, double lowest, double highest)
{
    return 1e-6 * fmin(fabs(key), highest - lowest) + 1e-12 * fmax(fabs(lowest), fabs(highest));
}

static size_t end_of_group(const Key *keys, size_t count, size_t first)
{
    const double reach =
        keys[first].number + round_off(keys[first].number, keys[0].number, keys[count - 1].number);
    size_t end = first + 1;
    while (end < count && (keys[end].name ? strcmp(keys[end].name, keys[first].name) == 0
                                          : keys[end].number <= reach))
        end++;
    return end;
}

/* The weighted mean of the rows that have a value, or the standard error of that mean. */
static double group_mean(const Key *keys, size_t count, const Column *weights, const Column *values,
                         const Column *errors)
{
    if (count == 1)
        return (errors ? errors : values)->numbers[keys->row];
    for (size_t i = 0; weights && i < count; i++)
        if (!(weights->numbers[keys[i].row] > 0))
            weights = NULL;
    double total = 0;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t row = keys[i].row;
        const double weight = weights ? weights->numbers[row] : 1;
        if (isnan(values->numbers[row]))
            continue;
        total += weight;
        sum += errors ? pow(weight * errors->numbers[row], 2) : weight * values->numbers[row];
    }
    return (errors ? sqrt(sum) : sum) / total;
}

static void add_means(Table *merged, const Table *table, const char *name, const Key *keys,
                      const size_t *starts)
{
    const Column *weights = table_find_loosely(table, "area");
    weights = weights ? weights : table_find_loosely(table, "volume");
    const Column *values = numeric_column(table, name);
    const Column *errors = error_column(table, values->name);
    Column *means = table_add(merged, values->name, values->unit);
    Column *mean_errors = errors ? table_add(merged, errors->name, errors->unit) : NULL;
    for (size_t i = 0; i < merged->rows; i++) {
        const size_t count = starts[i + 1] - starts[i];
        means->numbers[i] = group_mean(keys + starts[i], count, weights, values, NULL);
        if (mean_errors)
            mean_errors->numbers[i] = group_mean(keys + starts[i], count, weights, values, errors);
    }
}

/* Replaces a table by one row for each key, in order. The key is its first column. */
static void merge_rows(const Comparison *comparison, Source *source, bool by_name)
{
    const Table *table = source->table;
    size_t count = 0;
    Key *keys = sorted_keys(table, comparison->key, by_name, &count);
    size_t *starts = NEW(size_t, count + 1);
    size_t groups = 0;
    for (; starts[groups] < count; groups++)
        starts[groups + 1] = end_of_group(keys, count, starts[groups]);

    Table *merged = table_new(table->source, groups);
    const Column *original = table_require(table, comparison->key);
    Column *key = table_add(merged, original->name, original->unit);
    for (int k = 0; k < comparison->check_count; k++)
        add_means(merged, table, comparison->checks[k].column, keys, starts);
    for (size_t i = 0; i < groups; i++) {
        key->numbers[i] = keys[starts[i]].number;
        if (by_name)
            table_set_text(merged, key, i, keys[starts[i]].name);
    }
    table_free(source->table);
    source->table = merged;
    free(starts);
    free(keys);
}

/* A value of the result is (1 - share) f[row] + share f[row + 1]. */
typedef struct {
    bool found;
    size_t row;
    double share;
} Bracket;

static int compare_names(const void *name, const void *entry)
{
    return strcmp(name, *(char *const *)entry);
}

static Bracket find_name(const Table *merged, const char *name)
{
    char *const *names = merged->columns[0]->texts;
    char *const *found =
        names ? bsearch(name, names, merged->rows, sizeof *names, compare_names) : NULL;
    return (Bracket){found != NULL, found ? (size_t)(found - names) : 0, 0};
}

/* Searches from `row` on. At the two ends, a key rounded to six digits still counts as inside. */
static Bracket find_number(const Table *result, double key, size_t row)
{
    const double *keys = result->columns[0]->numbers;
    const size_t last = result->rows - 1;
    while (row < last && keys[row + 1] <= key)
        row++;
    if (key > keys[row] && row < last)
        return (Bracket){true, row, (key - keys[row]) / (keys[row + 1] - keys[row])};
    const double slack = last > 0 ? 5 * round_off(key, keys[0], keys[last]) : 5e-6 * fabs(key);
    return (Bracket){fabs(key - keys[row]) <= slack, row, 0};
}

/* One stray word among numbers is an error to be shown, not a reason to match by name. */
static bool holds_names(const Table *table, const char *key)
{
    const Column *column = table_require(table, key);
    size_t names = 0;
    for (size_t row = 0; column->texts && row < table->rows; row++)
        names += column->texts[row] != NULL;
    return 2 * names > table->rows;
}

/* Rows that the reference does not name may hold anything, as those of gsis-probe info do. */
static void drop_unnamed_rows(const Comparison *comparison)
{
    const Table *reference = comparison->reference.table;
    Table *result = comparison->result.table;
    Column *names = table_require(result, comparison->key);
    name_the_numbers(result, names);
    bool *keep = NEW(bool, result->rows);
    for (size_t row = 0; names->texts && row < result->rows; row++)
        keep[row] = names->texts[row] && find_name(reference, names->texts[row]).found;
    table_keep_rows(result, keep);
    free(keep);
}

void match_by_key(Comparison *comparison)
{
    const bool by_name = holds_names(comparison->reference.table, comparison->key) ||
                         holds_names(comparison->result.table, comparison->key);
    merge_rows(comparison, &comparison->reference, by_name);
    const Table *reference = comparison->reference.table;
    if (by_name)
        drop_unnamed_rows(comparison);
    merge_rows(comparison, &comparison->result, by_name);
    const Table *result = comparison->result.table;
    const Column *keys = reference->columns[0];
    comparison->covered = NEW(bool, reference->rows);
    for (int k = 0; k < comparison->check_count; k++) {
        const double *values = table_require(result, comparison->checks[k].column)->numbers;
        double *actual = comparison->checks[k].actual = NEW(double, reference->rows);
        Bracket at = {0};
        for (size_t row = 0; row < reference->rows; row++) {
            if (result->rows > 0)
                at = by_name ? find_name(result, keys->texts[row])
                             : find_number(result, keys->numbers[row], at.row);
            comparison->covered[row] = at.found;
            actual[row] = at.found ? values[at.row] : NAN;
            if (at.share > 0)
                actual[row] += at.share * (values[at.row + 1] - values[at.row]);
        }
    }
}
