/* WebPlotDigitizer's export of all data sets: their names, then X,Y,X,Y above pairs of columns. */
#include "libgsis/readers/readers.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

static bool are_pairs(const Fields *sets, const Fields *axes)
{
    if (sets->broken || axes->broken || sets->count != axes->count || axes->count % 2 != 0)
        return false;
    for (int k = 0; k < axes->count; k++)
        if (strcmp(axes->at[k], k % 2 ? "Y" : "X") != 0 || (*sets->at[k] == '\0') != (k % 2 == 1))
            return false;
    return true;
}

bool layout_digitiser(const TextLine *lines, size_t count, Layout *layout)
{
    if (count < 2 || lines[1].text[0] != 'X' || !lines[1].text[1])
        return false;
    const char delimiter = lines[1].text[1];
    Fields *sets = NEW(Fields, 2);
    Fields *axes = sets + 1;
    fields_split(sets, lines[0].text, delimiter);
    fields_split(axes, lines[1].text, delimiter);
    const bool found = are_pairs(sets, axes);
    if (found)
        *layout = (Layout){delimiter, axes->count, NEW(char *, axes->count), 2};
    for (int k = 0; found && k < axes->count; k++)
        layout->names[k] = string_format(k % 2 ? "%s" : "X of %s", sets->at[k - k % 2]);
    free(sets->buffer);
    free(axes->buffer);
    free(sets);
    return found;
}

Table *digitiser_stack_sets(Table *pairs)
{
    const int sets = pairs->column_count / 2;
    if ((double)pairs->rows * sets * sets > 1e8)
        fail(STATUS_BAD_INPUT, "%s has too many data sets to hold; choose one with --columns",
             pairs->source);
    Table *table = table_new(pairs->source, pairs->rows * (size_t)sets);
    Column *x = table_add(table, "X", NULL);
    table->lines = NEW(size_t, table->rows);
    bool *keep = NEW(bool, table->rows);
    for (size_t set = 0; set < (size_t)sets; set++) {
        Column across = *pairs->columns[2 * set];
        across.name = x->name;
        refuse_namesake(table, pairs->columns[2 * set + 1]->name, NULL);
        table_paste(table, set * pairs->rows, &across, pairs->rows);
        table_paste(table, set * pairs->rows, pairs->columns[2 * set + 1], pairs->rows);
        for (size_t row = 0; row < pairs->rows; row++) {
            table->lines[set * pairs->rows + row] = pairs->lines[row];
            keep[set * pairs->rows + row] =
                !isnan(across.numbers[row]) || (across.texts && across.texts[row]);
        }
    }
    /* A lone set also goes by the name in its header. */
    if (sets == 1 && !table_find(table, "Y")) {
        Column values = *pairs->columns[1];
        values.name = (char[]){"Y"};
        table_paste(table, 0, &values, pairs->rows);
    }
    table_keep_rows(table, keep);
    table_free(pairs);
    free(keep);
    return table;
}
