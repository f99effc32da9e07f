#include "libgsis/table/table.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

Table *table_new(const char *source, size_t rows)
{
    Table *table = NEW(Table, 1);
    table->source = string_copy(source);
    table->rows = rows;
    return table;
}

static void column_clear(Column *column, size_t rows)
{
    for (size_t row = 0; column->texts && row < rows; row++)
        free(column->texts[row]);
    free(column->texts);
    free(column->numbers);
    free(column->unit);
    free(column->name);
}

void table_free(Table *table)
{
    if (!table)
        return;
    for (int k = 0; k < table->column_count; k++) {
        column_clear(table->columns[k], table->rows);
        free(table->columns[k]);
    }
    free(table->columns);
    free(table->lines);
    free(table->source);
    free(table);
}

static Column empty_column(const char *name, const char *unit, size_t rows)
{
    const Column column = {string_copy(name), unit ? string_copy(unit) : NULL, NEW(double, rows),
                           NULL};
    for (size_t row = 0; row < rows; row++)
        column.numbers[row] = NAN;
    return column;
}

static Column *append_column(Table *table, const char *name, const char *unit)
{
    Column *column = NEW(Column, 1);
    *column = empty_column(name, unit, table->rows);
    table->columns = reallocate(table->columns, (size_t)table->column_count + 1, sizeof(Column *));
    table->columns[table->column_count++] = column;
    return column;
}

Column *table_add(Table *table, const char *name, const char *unit)
{
    Column *column = table_find(table, name);
    if (!column)
        return append_column(table, name, unit);
    Column old = *column;
    *column = empty_column(name, unit, table->rows);
    column_clear(&old, table->rows);
    return column;
}

void table_set_text(const Table *table, Column *column, size_t row, const char *text)
{
    if (!column->texts)
        column->texts = NEW(char *, table->rows);
    free(column->texts[row]);
    column->texts[row] = string_copy(text);
}

void table_put_row(Table *table, size_t row, const Entry *entries, size_t count)
{
    if (!table_find(table, entries[0].name))
        for (size_t k = 0; k < count; k++)
            table_add(table, entries[k].name, entries[k].unit);
    int first = 0;
    while (strcmp(table->columns[first]->name, entries[0].name) != 0)
        first++;
    for (size_t k = 0; k < count; k++)
        table->columns[(size_t)first + k]->numbers[row] = entries[k].value;
}

Column *table_find(const Table *table, const char *name)
{
    for (int k = 0; k < table->column_count; k++)
        if (strcmp(table->columns[k]->name, name) == 0)
            return table->columns[k];
    return NULL;
}

static int folded(char c)
{
    return c == ' ' ? '_' : tolower((unsigned char)c);
}

static bool look_alike(const char *a, const char *b)
{
    for (; *a && folded(*a) == folded(*b); a++)
        b++;
    return !*a && !*b;
}

Column *table_find_loosely(const Table *table, const char *name)
{
    Column *found = table_find(table, name);
    if (found)
        return found;
    for (int k = 0; k < table->column_count; k++) {
        if (!look_alike(table->columns[k]->name, name))
            continue;
        if (found)
            return NULL;
        found = table->columns[k];
    }
    return found;
}

TableNames table_names(const Table *table)
{
    TableNames names = {""};
    size_t length = 0;
    for (int k = 0; k < table->column_count && length < sizeof names.text; k++)
        length += (size_t)snprintf(names.text + length, sizeof names.text - length, "%s%s",
                                   k > 0 ? ", " : "", table->columns[k]->name);
    if (length >= sizeof names.text)
        memcpy(names.text + sizeof names.text - sizeof "...", "...", sizeof "...");
    return names;
}

Column *table_require(const Table *table, const char *name)
{
    Column *column = table_find_loosely(table, name);
    if (!column)
        fail(STATUS_BAD_INPUT, "%s has no column \"%s\"; it has %s", table->source, name,
             table_names(table).text);
    return column;
}

bool name_is_listed(const char *name, const char *list)
{
    char *word = string_format(" %s ", name);
    const bool found = strstr(list, word) != NULL;
    free(word);
    return found;
}

Column *table_match(const Table *table, const char *text, const char *stops)
{
    Column *best = NULL;
    for (int k = 0; k < table->column_count; k++) {
        Column *column = table->columns[k];
        const size_t length = strlen(column->name);
        if (strncmp(text, column->name, length) == 0 && strchr(stops, text[length]) &&
            (!best || length > strlen(best->name)))
            best = column;
    }
    return best;
}

void table_paste(Table *table, size_t first, const Column *original, size_t rows)
{
    Column *copy = table_find(table, original->name);
    if (!copy)
        copy = append_column(table, original->name, original->unit);
    memcpy(copy->numbers + first, original->numbers, rows * sizeof *copy->numbers);
    for (size_t row = 0; original->texts && row < rows; row++)
        if (original->texts[row])
            table_set_text(table, copy, first + row, original->texts[row]);
}

Table *table_select(const Table *table, const char *list)
{
    Table *selection = table_new(table->source, table->rows);
    do {
        list += strspn(list, " ");
        const Column *column = table_match(table, list, ",");
        const size_t length = column ? strlen(column->name) : strcspn(list, ",");
        char *name = string_format("%.*s", (int)length, list);
        table_paste(selection, 0, column ? column : table_require(table, text_trim(name)),
                    table->rows);
        free(name);
        list += length;
    } while (*list++ == ',');
    return selection;
}

void table_keep_rows(Table *table, const bool *keep)
{
    size_t kept = 0;
    for (size_t row = 0; row < table->rows; row++) {
        for (int k = 0; k < table->column_count; k++) {
            Column *column = table->columns[k];
            column->numbers[kept] = column->numbers[row];
            if (column->texts && keep[row])
                column->texts[kept] = column->texts[row];
            else if (column->texts)
                free(column->texts[row]);
        }
        if (table->lines)
            table->lines[kept] = table->lines[row];
        kept += keep[row];
    }
    table->rows = kept;
}

VectorColumns table_positions(const Table *table)
{
    return (VectorColumns){{table_find_loosely(table, "x"), table_find_loosely(table, "y"),
                            table_find_loosely(table, "z")}};
}

VectorColumns table_find_vector(const Table *table, const char *before, const char *after)
{
    VectorColumns columns;
    for (int d = 0; d < 3; d++) {
        char *name = string_format("%s%c%s", before, "xyz"[d], after);
        columns.at[d] = table_find(table, name);
        free(name);
    }
    return columns;
}

Vec3 table_vector(VectorColumns columns, size_t row)
{
    Vec3 vector = vec3(0, 0, 0);
    for (int d = 0; d < 3; d++)
        if (columns.at[d])
            vector.at[d] = columns.at[d]->numbers[row];
    return vector;
}
