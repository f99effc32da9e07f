/* SPARTA's "dump surf" and "dump grid" files: their snapshots, and the mean of those. */
#include "gsis-compare/readers.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <stdlib.h>
#include <string.h>

enum { KEY_SIZE = 7 };

/* One row of one snapshot. The parts of a split cell share a key and differ in `part`. */
typedef struct {
    double key[KEY_SIZE];
    size_t part, snapshot, row;
} Sample;

typedef struct {
    const char *source;
    char *cursor;
    size_t line;
    char *header; /* what follows "ITEM: " above the rows */
    bool is_surface;
    Fields names;
    bool *measured; /* for each column: it is no label or coordinate */
    double *values; /* [row][column] */
    Sample *samples;
    size_t rows, room, snapshots;
} Dump;

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

bool is_sparta_dump(const char *text)
{
    return starts_with(text + strspn(text, " \t\n"), "ITEM:");
}

static char *next_line(Dump *dump)
{
    for (char *line; (line = text_next_line(&dump->cursor));) {
        dump->line++;
        if (*(line = text_trim(line)))
            return line;
    }
    return NULL;
}

_Noreturn static void refuse(const Dump *dump, const char *problem)
{
    fail(STATUS_BAD_INPUT, "%s:%zu: %s", dump->source, dump->line, problem);
}

static double read_whole_number(Dump *dump)
{
    const char *line = next_line(dump);
    double value = 0;
    if (!line)
        refuse(dump, "the dump is cut short");
    if (!number_parse(line, &value) || value < 0 || value > 1e18 || value != floor(value))
        refuse(dump, "a whole number should stand here");
    return value;
}

static bool is_measured(const char *name)
{
    return (name[0] && name[1] == '_') || strchr(name, '[');
}

static void read_header(Dump *dump, const char *header)
{
    if (dump->header) {
        if (strcmp(dump->header, header) != 0)
            refuse(dump, "the columns differ from those of the first snapshot");
        return;
    }
    dump->header = string_copy(header);
    dump->is_surface = starts_with(header, "SURFS");
    fields_split(&dump->names, header + strlen("SURFS"), ' ');
    if (dump->names.broken || dump->names.count == 0)
        refuse(dump, "cannot read the names of the columns");
    dump->measured = NEW(bool, dump->names.count);
    for (int k = 0; k < dump->names.count; k++) {
        for (int j = 0; j < k; j++)
            if (strcmp(dump->names.at[j], dump->names.at[k]) == 0)
                refuse(dump, "two columns have the same name");
        dump->measured[k] = is_measured(dump->names.at[k]);
    }
}

/* The id, and the first coordinates, which tell elements apart if there is no id. */
static void fill_key(const Dump *dump, const double *values, Sample *sample)
{
    int filled = 0;
    for (int k = 0; k < dump->names.count && filled < KEY_SIZE; k++) {
        const char *name = dump->names.at[k];
        if (strcmp(name, "id") == 0 || strchr("xyz", name[0]) ||
            (name[0] == 'v' && name[1] >= '1' && name[1] <= '3'))
            sample->key[filled++] = values[k];
    }
}

static void read_dump_row(Dump *dump)
{
    const size_t width = (size_t)dump->names.count;
    const char *at = next_line(dump);
    if (!at || starts_with(at, "ITEM:"))
        refuse(dump, "the snapshot has fewer rows than it announces; the dump is cut short");
    if (dump->rows == dump->room) {
        dump->room = 2 * dump->room + 16;
        dump->values = reallocate(dump->values, dump->room, width * sizeof *dump->values);
        dump->samples = reallocate(dump->samples, dump->room, sizeof *dump->samples);
    }
    double *values = dump->values + dump->rows * width;
    for (size_t k = 0; k < width; k++) {
        at += strspn(at, " \t");
        if (!*at)
            refuse(dump, "this row has fewer values than there are columns");
        const char *end = at + strcspn(at, " \t");
        values[k] = NAN;
        if (strcmp(dump->names.at[k], "idstr") != 0 && number_scan(at, &values[k]) != end)
            fail(STATUS_BAD_INPUT, "%s:%zu: \"%.*s\" in the column %s is not a finite number",
                 dump->source, dump->line, (int)(end - at), at, dump->names.at[k]);
        at = end;
    }
    if (*at)
        refuse(dump, "this row has more values than there are columns");
    dump->samples[dump->rows] = (Sample){.snapshot = dump->snapshots, .row = dump->rows};
    fill_key(dump, values, &dump->samples[dump->rows++]);
}

/* Whether there are columns of one of these kinds (c: compute, f: fix), and all are zero. */
static bool is_void(const Dump *dump, size_t row, const char *kinds)
{
    bool any = false;
    for (int k = 0; k < dump->names.count; k++) {
        if (!dump->measured[k] || !strchr(kinds, dump->names.at[k][0]))
            continue;
        if (dump->values[row * (size_t)dump->names.count + (size_t)k] != 0)
            return false;
        any = true;
    }
    return any;
}

/* A snapshot from before the first average is complete holds zeros, and is dropped. */
static void read_snapshot(Dump *dump, double count)
{
    const size_t first = dump->rows;
    bool sampled = false;
    for (size_t i = 0; i < (size_t)count; i++) {
        read_dump_row(dump);
        sampled =
            sampled || !(is_void(dump, dump->rows - 1, "f") || is_void(dump, dump->rows - 1, "cf"));
    }
    if (sampled)
        dump->snapshots++;
    else
        dump->rows = first;
}

static void read_items(Dump *dump)
{
    double count = -1;
    bool open = false; /* a snapshot has begun, and its rows have not come */
    for (char *line; (line = next_line(dump));) {
        if (!starts_with(line, "ITEM:")) {
            if (!open)
                refuse(dump, "the snapshot has more rows than it announces");
            continue;
        }
        const char *item = text_trim(line + strlen("ITEM:"));
        open = true;
        if (starts_with(item, "NUMBER OF ATOMS") || starts_with(item, "NUMBER OF PARTICLES"))
            refuse(dump,
                   "this dump lists particles; write one with \"dump grid\" or \"dump surf\"");
        if (starts_with(item, "NUMBER OF")) {
            count = read_whole_number(dump);
        } else if (starts_with(item, "SURFS") || starts_with(item, "CELLS")) {
            if (count < 0)
                refuse(dump, "no \"ITEM: NUMBER OF\" comes before these rows");
            read_header(dump, item);
            read_snapshot(dump, count);
            count = -1;
            open = false;
        }
    }
    if (open)
        refuse(dump, "the dump is cut short");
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
static size_t group_samples(Dump *dump)
{
    Sample *samples = dump->samples;
    qsort(samples, dump->rows, sizeof *samples, compare_samples);
    for (size_t i = 1; i < dump->rows; i++) {
        samples[i].part = samples[i - 1].part;
        const bool twin = compare_keys(&samples[i], &samples[i - 1]) == 0 &&
                          samples[i].snapshot == samples[i - 1].snapshot;
        samples[i].part = twin ? samples[i].part + 1 : 0;
    }
    qsort(samples, dump->rows, sizeof *samples, compare_samples);
    size_t count = 1;
    for (size_t i = 1; i < dump->rows; i++)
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
    for (int k = 0; k < dump->names.count && dump->snapshots > 1; k++) {
        char *name = string_format("%s_err", dump->names.at[k]);
        if (dump->measured[k] && !table_find(table, name))
            errors[k] = table_add(table, name, NULL);
        free(name);
    }
    return errors;
}

/* A cell that had no particles has zeros for its temperature and velocity, which are no samples. */
static Table *average(Dump *dump)
{
    Table *table = table_new(dump->source, group_samples(dump));
    Column **errors = add_dump_columns(dump, table);
    const Column *volume = dump->is_surface ? NULL : table_find(table, "vol");
    bool *keep = NEW(bool, table->rows);
    size_t empty = 0;
    for (size_t first = 0, end = 0, row = 0; first < dump->rows; first = end, row++) {
        bool filled = true;
        for (; end < dump->rows && compare_keys(&dump->samples[end], &dump->samples[first]) == 0;
             end++)
            filled = filled && (dump->is_surface || !is_void(dump, dump->samples[end].row, "cf"));
        put_mean(dump, dump->samples + first, end - first, table, errors, row);
        const bool has_gas = !volume || volume->numbers[row] > 0;
        keep[row] = has_gas && filled;
        empty += has_gas && !filled;
    }
    table_keep_rows(table, keep);
    progress("%s: %zu snapshot%s of %zu %s", dump->source, dump->snapshots,
             dump->snapshots == 1 ? "" : "s", table->rows,
             dump->is_surface ? "surface elements" : "cells");
    if (empty > 0)
        warning("%s: %zu cell%s had no particles in some snapshot, and %s left out", dump->source,
                empty, empty == 1 ? "" : "s", empty == 1 ? "is" : "are");
    free(keep);
    free(errors);
    return table;
}

Table *read_sparta_dump(const char *source, char *text)
{
    /* SPARTA ends each row with a blank, so a file without one may end within a number. */
    const bool ends_well = *text && strchr(" \t\n", text[strlen(text) - 1]);
    Dump *dump = NEW(Dump, 1);
    dump->source = source;
    dump->cursor = text;
    read_items(dump);
    if (!ends_well)
        refuse(dump, "the last row has no end; the dump is cut short");
    if (dump->rows == 0)
        fail(STATUS_BAD_INPUT, "%s holds no snapshot with data: all its averages are zero", source);
    Table *table = average(dump);
    sparta_add_geometry(table, dump->is_surface);
    free(dump->header);
    free(dump->names.buffer);
    free(dump->measured);
    free(dump->values);
    free(dump->samples);
    free(dump);
    return table;
}
