/* Tables as CSV and as a part of a bundle. */
#include "libgsis/table/table.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/output.h"
#include "libgsis/base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_COLUMNS = 100000 };

static const char guarded_starts[] = "=+-@'\t\r";

static bool needs_guard(const char *text)
{
    return (*text && strchr(guarded_starts, *text)) || strncmp(text, "# ", 2) == 0;
}

const char *table_unguard(const char *text)
{
    return text[0] == '\'' && needs_guard(text + 1) ? text + 1 : text;
}

static void write_text(FILE *file, const char *text)
{
    const size_t length = strlen(text);
    const bool quoted = strpbrk(text, ",;\"\t\r\n") || strncmp(text, "//", 2) == 0 ||
                        (length > 0 && (strchr("#%! ", text[0]) || text[length - 1] == ' '));
    if (quoted)
        fputc('"', file);
    if (needs_guard(text))
        fputc('\'', file);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', file);
        fputc(*text, file);
    }
    if (quoted)
        fputc('"', file);
}

static void write_cell(FILE *file, const Column *column, size_t row)
{
    if (column->texts && column->texts[row])
        write_text(file, column->texts[row]);
    else if (isfinite(column->numbers[row]))
        fprintf(file, "%.12g", column->numbers[row] + 0.0); /* never -0 */
}

void table_write_csv(FILE *file, const Table *table)
{
    for (int k = 0; k < table->column_count; k++) {
        write_text(file, table->columns[k]->name);
        fputc(k + 1 < table->column_count ? ',' : '\n', file);
    }
    for (size_t row = 0; row < table->rows && !ferror(file); row++)
        for (int k = 0; k < table->column_count; k++) {
            write_cell(file, table->columns[k], row);
            fputc(k + 1 < table->column_count ? ',' : '\n', file);
        }
}

void table_save_csv(const char *path, const Table *table)
{
    Output *output = output_open(path);
    table_write_csv(output_stream(output), table);
    output_commit(output);
}

/* Columns go by number, so that no name ever becomes a path. */
typedef struct {
    char text[64];
} DatasetName;

static DatasetName dataset(int column, const char *part)
{
    DatasetName name;
    (void)snprintf(name.text, sizeof name.text, "table/columns/%d/%s", column, part);
    return name;
}

/* The texts of a column are stored end to end, each closed by a zero byte. */
static void write_texts(Bundle *bundle, const char *name, char *const *texts, size_t rows)
{
    size_t size = rows;
    for (size_t row = 0; row < rows; row++)
        size += texts[row] ? strlen(texts[row]) : 0;
    char *bytes = NEW(char, size);
    char *end = bytes;
    for (size_t row = 0; row < rows; row++)
        end = stpcpy(end, texts[row] ? texts[row] : "") + 1;
    bundle_write_array(bundle, name, ELEMENT_UINT8, bytes, size, 1);
    free(bytes);
}

static void read_texts(const Bundle *bundle, const char *name, const Table *table, Column *column)
{
    const size_t size = bundle_rows(bundle, name);
    char *bytes = bundle_read_array(bundle, name, ELEMENT_UINT8, size, 1);
    size_t at = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const size_t length = strnlen(bytes + at, size - at);
        if (at + length == size)
            fail(STATUS_BAD_INPUT, "%s is damaged: %s is too short", bundle_name(bundle), name);
        if (length > 0)
            table_set_text(table, column, row, bytes + at);
        at += length + 1;
    }
    free(bytes);
}

void table_commit(Bundle *bundle, const Table *table, char *const *argv)
{
    int argc = 0;
    while (argv[argc])
        argc++;
    bundle_record_command(bundle, argc, argv);
    bundle_write_number(bundle, "table/column_count", table->column_count);
    for (int k = 0; k < table->column_count; k++) {
        const Column *column = table->columns[k];
        bundle_write_text(bundle, dataset(k, "name").text, column->name);
        if (column->unit)
            bundle_write_text(bundle, dataset(k, "unit").text, column->unit);
        bundle_write_array(bundle, dataset(k, "numbers").text, ELEMENT_DOUBLE, column->numbers,
                           table->rows, 1);
        if (column->texts)
            write_texts(bundle, dataset(k, "texts").text, column->texts, table->rows);
    }
    bundle_commit(bundle);
}

static void read_column(const Bundle *bundle, int k, Table *table)
{
    double *numbers =
        bundle_read_array(bundle, dataset(k, "numbers").text, ELEMENT_DOUBLE, table->rows, 1);
    char *name = bundle_read_text(bundle, dataset(k, "name").text);
    Column *column = table_add(table, name, NULL);
    free(name);
    free(column->numbers);
    column->numbers = numbers;
    if (bundle_holds(bundle, dataset(k, "unit").text))
        column->unit = bundle_read_text(bundle, dataset(k, "unit").text);
    if (bundle_holds(bundle, dataset(k, "texts").text))
        read_texts(bundle, dataset(k, "texts").text, table, column);
}

Table *table_read(const Bundle *bundle)
{
    bundle_require(bundle, PART_TABLE);
    const double count = bundle_read_number(bundle, "table/column_count");
    if (!(count >= 1 && count <= MAX_COLUMNS))
        fail(STATUS_BAD_INPUT, "%s is damaged: its table has %g columns", bundle_name(bundle),
             count);
    Table *table = table_new(bundle_name(bundle), bundle_rows(bundle, dataset(0, "numbers").text));
    for (int k = 0; k < (int)count; k++)
        read_column(bundle, k, table);
    return table;
}

bool path_ends_in(const char *path, const char *extension)
{
    return path && strlen(path) > strlen(extension) &&
           strcasecmp(path + strlen(path) - strlen(extension), extension) == 0;
}

bool path_names_hdf5(const char *path)
{
    return path_ends_in(path, ".hdf") || path_ends_in(path, ".h5") || path_ends_in(path, ".hdf5");
}
