/* The text of SPARTA's "dump surf" and "dump grid" files. */
#include "libgsis/readers/sparta.h"

#include "libgsis/base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Dump dump;
    char *cursor;
    size_t line;
    char *header; /* what follows "ITEM: " above the rows */
} Reader;

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

bool is_sparta_dump(const char *text)
{
    return starts_with(text + strspn(text, " \t\n"), "ITEM:");
}

bool is_binary_sparta_dump(Bytes bytes)
{
    struct {
        int64_t step, count;
        int32_t boundaries[6];
        double box[3][2];
        int32_t columns, writers;
    } head;
    if (bytes.size < sizeof head)
        return false;
    memcpy(&head, bytes.data, sizeof head);
    bool fits = head.step >= 0 && head.count >= 0 && head.columns > 0 &&
                head.columns <= MAX_TABLE_COLUMNS && head.writers > 0;
    for (int k = 0; k < 6; k++)
        fits = fits && head.boundaries[k] >= 0 && head.boundaries[k] <= 4 &&
               head.box[k / 2][0] < head.box[k / 2][1];
    return fits;
}

static char *next_line(Reader *reader)
{
    for (char *line; (line = text_next_line(&reader->cursor));) {
        reader->line++;
        if (*(line = text_trim(line)))
            return line;
    }
    return NULL;
}

_Noreturn static void refuse(const Reader *reader, const char *problem)
{
    fail(STATUS_BAD_INPUT, "%s:%zu: %s", reader->dump.source, reader->line, problem);
}

static double read_whole_number(Reader *reader)
{
    const char *line = next_line(reader);
    double value = 0;
    if (!line)
        refuse(reader, "the dump is cut short");
    if (!number_parse(line, &value) || value < 0 || value > 1e18 || value != floor(value))
        refuse(reader, "a whole number should stand here");
    return value;
}

static bool is_measured(const char *name)
{
    return (name[0] && name[1] == '_') || strchr(name, '[');
}

static void read_header(Reader *reader, const char *header)
{
    Dump *dump = &reader->dump;
    if (reader->header) {
        if (strcmp(reader->header, header) != 0)
            refuse(reader, "the columns differ from those of the first snapshot");
        return;
    }
    reader->header = string_copy(header);
    dump->kind.is_surface = starts_with(header, "SURFS");
    fields_split(&dump->names, header + strlen("SURFS"), ' ');
    if (dump->names.broken || dump->names.count == 0)
        refuse(reader, "cannot read the names of the columns");
    dump->measured = NEW(bool, dump->names.count);
    for (int k = 0; k < dump->names.count; k++) {
        const char *name = dump->names.at[k];
        for (int j = 0; j < k; j++)
            if (strcmp(dump->names.at[j], name) == 0)
                refuse(reader, "two columns have the same name");
        dump->measured[k] = is_measured(name);
        if (name_is_listed(name, " zc zlo zhi v1z v2z v3x v3y v3z "))
            dump->kind.is_3d = true;
    }
}

/* Such as "oo ao pp". A 2D run is periodic in z, and an axisymmetric one has "a" at its lower y. */
static void read_boundaries(DumpKind *kind, const char *letters)
{
    letters += strspn(letters, " ");
    if (strlen(letters) != strlen("oo ao pp"))
        return;
    kind->is_axisymmetric = letters[3] == 'a';
    kind->is_3d = kind->is_3d || letters[6] != 'p';
}

static void read_dump_row(Reader *reader)
{
    Dump *dump = &reader->dump;
    const size_t width = (size_t)dump->names.count;
    const char *at = next_line(reader);
    if (!at || starts_with(at, "ITEM:"))
        refuse(reader, "the snapshot has fewer rows than it announces; the dump is cut short");
    dump->values = with_room(dump->values, dump->rows, width * sizeof *dump->values);
    double *values = dump->values + dump->rows++ * width;
    for (size_t k = 0; k < width; k++) {
        at += strspn(at, " \t");
        if (!*at)
            refuse(reader, "this row has fewer values than there are columns");
        const char *end = at + strcspn(at, " \t");
        values[k] = NAN;
        if (strcmp(dump->names.at[k], "idstr") != 0 && number_scan(at, &values[k]) != end)
            fail(STATUS_BAD_INPUT, "%s:%zu: \"%.*s\" in the column %s is not a finite number",
                 dump->source, reader->line, (int)(end - at), at, dump->names.at[k]);
        at = end;
    }
    if (*at)
        refuse(reader, "this row has more values than there are columns");
}

static void read_snapshot(Reader *reader, double step, size_t count)
{
    Dump *dump = &reader->dump;
    dump->snapshots = with_room(dump->snapshots, dump->snapshot_count, sizeof *dump->snapshots);
    dump->snapshots[dump->snapshot_count++] = (Snapshot){step, dump->rows, count};
    for (size_t i = 0; i < count; i++)
        read_dump_row(reader);
}

static void read_items(Reader *reader)
{
    double step = -1;
    double count = -1;
    bool open = false; /* a snapshot has begun, and its rows have not come */
    for (char *line; (line = next_line(reader));) {
        if (!starts_with(line, "ITEM:")) {
            if (!open)
                refuse(reader, "the snapshot has more rows than it announces");
            continue;
        }
        const char *item = text_trim(line + strlen("ITEM:"));
        open = true;
        if (starts_with(item, "NUMBER OF ATOMS") || starts_with(item, "NUMBER OF PARTICLES") ||
            starts_with(item, "NUMBER OF TALLIES"))
            refuse(reader, "this dump lists particles or their collisions; write one with \"dump "
                           "grid\" or \"dump surf\"");
        if (starts_with(item, "TIMESTEP")) {
            step = read_whole_number(reader);
        } else if (starts_with(item, "NUMBER OF")) {
            count = read_whole_number(reader);
        } else if (starts_with(item, "BOX BOUNDS")) {
            read_boundaries(&reader->dump.kind, item + strlen("BOX BOUNDS"));
        } else if (starts_with(item, "SURFS") || starts_with(item, "CELLS")) {
            if (count < 0)
                refuse(reader, "no \"ITEM: NUMBER OF\" comes before these rows");
            read_header(reader, item);
            read_snapshot(reader, step, (size_t)count);
            count = -1;
            open = false;
        }
    }
    if (open)
        refuse(reader, "the dump is cut short");
}

Table *read_sparta_dump(const char *source, char *text, bool is_cgs)
{
    /* SPARTA ends each row with a blank, so a file without one may end within a number. */
    const bool ends_well = *text && strchr(" \t\n", text[strlen(text) - 1]);
    Reader *reader = NEW(Reader, 1);
    Dump *dump = &reader->dump;
    dump->source = source;
    dump->kind.is_cgs = is_cgs;
    reader->cursor = text;
    read_items(reader);
    if (!ends_well)
        refuse(reader, "the last row has no end; the dump is cut short");
    Table *table = dump_average(dump);
    sparta_add_geometry(table, dump->kind);
    free(reader->header);
    free(dump->names.buffer);
    free(dump->measured);
    free(dump->values);
    free(dump->snapshots);
    free(reader);
    return table;
}
