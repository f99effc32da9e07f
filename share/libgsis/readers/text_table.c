/* The rows of a text table, once its layout is known. */
#include "libgsis/readers/readers.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *source;
    Layout layout;
    Fields fields;
    size_t first_seen[NUMBER_FORM_COUNT]; /* a line, or 0 */
    Table *table;
    Column **columns; /* NULL for a column with no name */
} RowReader;

static bool read_number(RowReader *reader, const char *field, size_t line, double *value)
{
    const NumberForm form = field_number(field, value);
    if (!reader->first_seen[form])
        reader->first_seen[form] = line;
    return form != NUMBER_NONE;
}

static void check_decimal_marks(const RowReader *reader)
{
    const size_t *seen = reader->first_seen;
    const size_t point = seen[NUMBER_POINT] ? seen[NUMBER_POINT] : seen[NUMBER_UNSURE_POINT];
    const size_t comma = seen[NUMBER_COMMA];
    const size_t unsure = seen[NUMBER_UNSURE_COMMA];
    if (point && (comma || unsure))
        fail(STATUS_BAD_INPUT,
             "%s:%zu: a number here has a comma, and one on line %zu a point; use one decimal "
             "mark, and no separator of thousands",
             reader->source, comma ? comma : unsure, point);
    if (unsure && !comma)
        fail(STATUS_BAD_INPUT,
             "%s:%zu: the comma in a number here is ambiguous, a decimal mark or a separator of "
             "thousands; save the table with decimal points",
             reader->source, unsure);
    /* Semicolons come from the countries where a point sets thousands apart. */
    if (point && !seen[NUMBER_POINT] && reader->layout.delimiter == ';')
        warning("%s:%zu: the point in a number here is taken for a decimal mark; if it sets "
                "thousands apart, save the table without it",
                reader->source, point);
}

/* These hold names, even where a name is a number. */
static bool holds_names(const Column *column)
{
    return strcasecmp(column->name, "boundary") == 0 || strcasecmp(column->name, "source") == 0;
}

static void read_cell(RowReader *reader, Column *column, size_t row, const char *field)
{
    double value = 0;
    const bool is_name = holds_names(column);
    if (!is_name && read_number(reader, field, reader->table->lines[row], &value))
        column->numbers[row] = value;
    else if (is_name || !field_is_missing(field))
        table_set_text(reader->table, column, row, table_unguard(field));
}

static bool repeats_header(const RowReader *reader)
{
    for (int k = 0; k < reader->layout.width; k++)
        if (k >= reader->fields.count || strcmp(reader->fields.at[k], reader->layout.names[k]) != 0)
            return false;
    return true;
}

static void cut_trailing_comment(Fields *fields, int width)
{
    if (fields->count > width && fields->at[width][0] == '#')
        fields->count = width;
    char *mark = fields->count > 0 ? strstr(fields->at[fields->count - 1], " #") : NULL;
    if (!mark)
        return;
    *mark = '\0';
    if (!field_is_number(fields->at[fields->count - 1]))
        *mark = ' ';
}

/* Returns whether the line is a row. */
static bool read_row(RowReader *reader, const TextLine *line, size_t row)
{
    Fields *fields = &reader->fields;
    const int width = reader->layout.width;
    if (line_is_comment(line->text))
        return false;
    fields_split(fields, line->text, reader->layout.delimiter);
    if (fields->broken)
        fail(STATUS_BAD_INPUT, "%s:%zu: a quote is misplaced, or the row has over %d cells",
             reader->source, line->number, MAX_TABLE_COLUMNS);
    cut_trailing_comment(fields, width);
    int used = fields->count;
    while (used > 0 && !*fields->at[used - 1])
        used--;
    if (used == 0 || repeats_header(reader))
        return false;
    int named = width;
    while (named > 0 && !reader->columns[named - 1])
        named--;
    if (used > width || fields->count < named)
        fail(STATUS_BAD_INPUT, "%s:%zu: this row has %d cell%s, and the header has %d",
             reader->source, line->number, fields->count, fields->count == 1 ? "" : "s", named);
    reader->table->lines[row] = line->number;
    bool filled = false;
    for (int k = 0; k < named; k++)
        if (reader->columns[k] && *fields->at[k]) {
            read_cell(reader, reader->columns[k], row, fields->at[k]);
            filled = true;
        }
    return filled;
}

/* A row needs a character for each cell, which keeps the table in proportion to its file. */
static size_t most_rows(const TextLine *lines, size_t count, const Layout *layout)
{
    size_t named = 0;
    for (int k = 0; k < layout->width; k++)
        named += *layout->names[k] != '\0';
    size_t rows = 1;
    for (size_t i = layout->first_row; i < count; i++)
        rows += strlen(lines[i].text) + 1 >= named;
    return rows;
}

static Table *read_delimited(const char *source, const TextLine *lines, size_t count,
                             const Hints *hints)
{
    RowReader *reader = NEW(RowReader, 1);
    reader->source = source;
    const bool has_sets = !hints->names && layout_digitiser(lines, count, &reader->layout);
    if (!has_sets)
        reader->layout = layout_find(source, lines, count, hints);
    Table *table = reader->table = table_new(source, most_rows(lines, count, &reader->layout));
    table->lines = NEW(size_t, table->rows);
    reader->columns = layout_add_columns(&reader->layout, table);

    size_t rows = 0;
    for (size_t i = reader->layout.first_row; i < count; i++)
        rows += read_row(reader, &lines[i], rows);
    table->rows = rows;
    check_decimal_marks(reader);

    layout_free(&reader->layout);
    free(reader->columns);
    free(reader->fields.buffer);
    free(reader);
    return has_sets ? digitiser_stack_sets(table) : table;
}

Table *read_text_table(const char *source, char *text, const Hints *hints)
{
    size_t count = 0;
    TextLine *lines = split_lines(text, &count);
    Table *table = read_tecplot(source, lines, count, hints->names);
    if (!table)
        table = read_delimited(source, lines, count, hints);
    free(lines);
    if (table->rows == 0 || table->column_count == 0)
        fail(STATUS_BAD_INPUT, "%s has a header but no rows", source);
    table_take_units(table);
    for (int k = 0; k < table->column_count; k++)
        refuse_namesake(table, table->columns[k]->name, table->columns[k]);
    return table;
}
