/* The mean of a dump's snapshots, element by element, of all that is a sample of the flow. */
#include "libgsis/readers/sparta.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { KEY_SIZE = 7 };

/* One row of one snapshot. The parts of a split cell share a key and differ in `part`. */
typedef struct {
    double key[KEY_SIZE];
    size_t part, snapshot, row;
} Sample;

static double value_at(const Dump *dump, size_t row, int column)
{
    return dump->values[row * (size_t)dump->names.count + (size_t)column];
}

/* The kinds are c for a compute, f for a fix and v for a variable. */
static bool is_of_kind(const Dump *dump, int column, const char *kinds)
{
    return dump->measured[column] && strchr(kinds, dump->names.at[column][0]);
}

static bool has_kind(const Dump *dump, const char *kinds)
{
    for (int k = 0; k < dump->names.count; k++)
        if (is_of_kind(dump, k, kinds))
            return true;
    return false;
}

static bool is_zero_in(const Dump *dump, Snapshot rows, int column)
{
    for (size_t row = rows.first; row < rows.first + rows.count; row++)
        if (value_at(dump, row, column) != 0)
            return false;
    return true;
}

/* Whether there are columns of these kinds, and all are zero in these rows. */
static bool is_void(const Dump *dump, Snapshot rows, const char *kinds)
{
    for (int k = 0; k < dump->names.count; k++)
        if (is_of_kind(dump, k, kinds) && !is_zero_in(dump, rows, k))
            return false;
    return has_kind(dump, kinds);
}

/* Variables count only where they are all there is: beside others, one may be a constant. */
static bool holds_no_particles(const Dump *dump, Snapshot rows)
{
    return is_void(dump, rows, has_kind(dump, "cf") ? "cf" : "v");
}

/*
 * Step 0 is the initial state, and an average, or a variable made of one, is zero until it is first
 * complete. A column that is zero in most snapshots, or again later, counts rare events instead.
 */
static size_t first_sample(const Dump *dump)
{
    const size_t count = dump->snapshot_count;
    size_t first = dump->snapshots[0].step == 0 && dump->snapshots[count - 1].step > 0;
    for (int k = 0; k < dump->names.count; k++) {
        size_t leading = 0;
        size_t zeros = 0;
        for (size_t s = 0; s < count && is_of_kind(dump, k, "fv"); s++) {
            zeros += is_zero_in(dump, dump->snapshots[s], k);
            leading += zeros == s + 1;
        }
        if (zeros == leading && 2 * leading <= count && leading > first)
            first = leading;
    }
    return first;
}

static void drop_unsampled_snapshots(Dump *dump)
{
    size_t kept = 0;
    for (size_t s = dump->rows > 0 ? first_sample(dump) : 0; s < dump->snapshot_count; s++) {
        const Snapshot rows = dump->snapshots[s];
        if (rows.count > 0 && !is_void(dump, rows, "f") && !holds_no_particles(dump, rows))
            dump->snapshots[kept++] = rows;
    }
    dump->snapshot_count = kept;
    if (kept == 0)
        fail(STATUS_BAD_INPUT, "%s holds no snapshot with data: all its averages are zero",
             dump->source);
}

static bool is_coordinate(const char *name)
{
    return strchr("xyz", name[0]) || (name[0] == 'v' && name[1] >= '1' && name[1] <= '3');
}

/* The key is the first coordinates, and then the id; either may be missing. */
static Sample *list_samples(const Dump *dump, size_t *count)
{
    Sample *samples = NEW(Sample, dump->rows);
    *count = 0;
    for (size_t s = 0; s < dump->snapshot_count; s++)
        for (size_t i = 0; i < dump->snapshots[s].count; i++)
            samples[(*count)++] = (Sample){.snapshot = s, .row = dump->snapshots[s].first + i};
    for (int k = 0, filled = 0; k < dump->names.count; k++) {
        const bool is_id = strcmp(dump->names.at[k], "id") == 0;
        if (!is_id && (!is_coordinate(dump->names.at[k]) || filled == KEY_SIZE - 1))
            continue;
        const int place = is_id ? KEY_SIZE - 1 : filled++;
        for (size_t i = 0; i < *count; i++)
            samples[i].key[place] = value_at(dump, samples[i].row, k);
    }
    return samples;
}

static int compare_keys(const Sample *a, const Sample *b)
{
    for (int k = 0; k < KEY_SIZE; k++)
        if (a->key[k] != b->key[k])
            return a->key[k] < b->key[k] ? -1 : 1;
    return (a->part > b->part) - (a->part < b->part);
}

static int compare_samples(const void *left, const void *right)
{
    const Sample *a = left;
    const Sample *b = right;
    const int order = compare_keys(a, b);
    return order ? order : (a->row > b->row) - (a->row < b->row);
}

/* Brings the samples of each element together. Returns the number of elements. */
static size_t group_samples(Sample *samples, size_t rows)
{
    qsort(samples, rows, sizeof *samples, compare_samples);
    for (size_t i = 1; i < rows; i++) {
        samples[i].part = samples[i - 1].part;
        const bool twin = compare_keys(&samples[i], &samples[i - 1]) == 0 &&
                          samples[i].snapshot == samples[i - 1].snapshot;
        samples[i].part = twin ? samples[i].part + 1 : 0;
    }
    qsort(samples, rows, sizeof *samples, compare_samples);
    size_t count = 1;
    for (size_t i = 1; i < rows; i++)
        count += compare_keys(&samples[i], &samples[i - 1]) != 0;
    return count;
}

/* `errors` has the column of each measured quantity's standard error, or NULL. */
static void put_mean(const Dump *dump, const Sample *samples, size_t count, Table *table,
                     Column *const *errors, size_t row)
{
    const size_t width = (size_t)dump->names.count;
    const double n = (double)count;
    for (size_t k = 0; k < width; k++) {
        const double first = dump->values[samples->row * width + k];
        double shift = 0;
        double squares = 0;
        for (size_t i = 0; i < count; i++)
            shift += (dump->values[samples[i].row * width + k] - first) / n;
        for (size_t i = 0; i < count; i++)
            squares += pow(dump->values[samples[i].row * width + k] - first - shift, 2);
        table->columns[k]->numbers[row] = first + shift;
        if (errors[k] && count > 1)
            errors[k]->numbers[row] = sqrt(squares / (n * (n - 1)));
    }
}

static Column **add_dump_columns(const Dump *dump, Table *table)
{
    Column **errors = NEW(Column *, dump->names.count);
    for (int k = 0; k < dump->names.count; k++)
        table_add(table, dump->names.at[k], NULL);
    for (int k = 0; k < dump->names.count && dump->snapshot_count > 1; k++) {
        char *name = string_format("%s_err", dump->names.at[k]);
        if (dump->measured[k] && !table_find(table, name))
            errors[k] = table_add(table, name, NULL);
        free(name);
    }
    return errors;
}

static bool share_key(const Sample *a, const Sample *b, int length)
{
    for (int k = 0; k < length; k++)
        if (a->key[k] != b->key[k])
            return false;
    return true;
}

/*
 * Cells at one x and y are the parts of a split cell or, if their ids differ, a stack along z. With
 * no ids it is their number that tells: few cells are split.
 */
static bool has_stacks(const Table *table, const Sample *samples, size_t count)
{
    if (!table_find(table, "yc") && !table_find(table, "ylo"))
        return false;
    size_t shared = 0;
    for (size_t i = 1; i < count; i++) {
        if (!share_key(&samples[i], &samples[i - 1], KEY_SIZE - 1))
            continue;
        if (!share_key(&samples[i], &samples[i - 1], KEY_SIZE))
            return true;
        shared += samples[i].part != samples[i - 1].part;
    }
    return !table_find(table, "id") && 2 * shared >= table->rows;
}

typedef struct {
    size_t empty, split;
} LeftOut;

static void report(const Dump *dump, const Table *table, LeftOut left_out)
{
    progress("%s: %zu snapshot%s of %zu %s", dump->source, dump->snapshot_count,
             dump->snapshot_count == 1 ? "" : "s", table->rows,
             dump->kind.is_surface ? "surface elements" : "cells");
    if (left_out.empty > 0)
        warning("%s: %zu cell%s had no particles in some snapshot, and %s left out", dump->source,
                left_out.empty, left_out.empty == 1 ? "" : "s", left_out.empty == 1 ? "is" : "are");
    if (left_out.split > 0)
        warning("%s: parts of split cells are left out, since the dump does not say on which side "
                "of the wall each lies: %zu",
                dump->source, left_out.split);
}

/* A cell that had no particles has zeros for its temperature and velocity, which are no samples. */
Table *dump_average(Dump *dump)
{
    drop_unsampled_snapshots(dump);
    size_t count = 0;
    Sample *samples = list_samples(dump, &count);
    Table *table = table_new(dump->source, group_samples(samples, count));
    Column **errors = add_dump_columns(dump, table);
    const bool is_grid = !dump->kind.is_surface;
    const bool stacked = is_grid && has_stacks(table, samples, count);
    dump->kind.is_3d = dump->kind.is_3d || stacked;
    const bool twins_are_split =
        is_grid && (table_find(table, "id") || !stacked) &&
        (table_find(table, "id") || table_find(table, "yc") || table_find(table, "ylo"));
    const Column *volume = is_grid ? table_find(table, "vol") : NULL;
    const Column *split = is_grid ? table_find(table, "split") : NULL;
    bool *keep = NEW(bool, table->rows);
    LeftOut left_out = {0};
    for (size_t first = 0, end = 0, row = 0; first < count; first = end, row++) {
        bool filled = true;
        for (; end < count && compare_keys(&samples[end], &samples[first]) == 0; end++)
            filled = filled &&
                     !(is_grid &&
                       holds_no_particles(dump, (Snapshot){.first = samples[end].row, .count = 1}));
        put_mean(dump, samples + first, end - first, table, errors, row);
        const bool has_twin = samples[first].part > 0 || (end < count && samples[end].part > 0);
        const bool is_split = split ? split->numbers[row] > 0 : twins_are_split && has_twin;
        const bool has_gas = !volume || volume->numbers[row] > 0;
        keep[row] = has_gas && filled && !is_split;
        left_out.empty += has_gas && !filled && !is_split;
        left_out.split += has_gas && is_split;
    }
    table_keep_rows(table, keep);
    report(dump, table, left_out);
    free(keep);
    free(errors);
    free(samples);
    return table;
}
