/* --range [COLUMN=]LOW:HIGH. Ranges of one column add up; those of different columns all apply. */
#include "gsis-compare/compare.h"

#include "gsis-compare/derived.h"
#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    char *column; /* NULL for the key */
    double low, high;
} Range;

static Range parse_range(const char *text)
{
    Range range = {NULL, -INFINITY, INFINITY};
    const char *equals = strrchr(text, '=');
    const char *at = equals ? equals + 1 : text;
    if (*at != ':')
        at = number_scan(at, &range.low);
    if (!at || *at != ':' || (at[1] && !number_parse(at + 1, &range.high)) ||
        range.low > range.high)
        fail(STATUS_BAD_INPUT, "--range needs [COLUMN=]LOW:HIGH, the lower first, not \"%s\"",
             text);
    if (equals)
        range.column = string_format("%.*s", (int)(equals - text), text);
    return range;
}

void check_ranges(const Comparison *comparison)
{
    for (int k = 0; k < comparison->ranges.count; k++)
        free(parse_range(comparison->ranges.items[k]).column);
}

static bool holds(Range range, double value)
{
    const double slack = 1e-9 * fabs(value);
    return value >= range.low - slack && value <= range.high + slack;
}

void keep_ranges(const Comparison *comparison, Table *table)
{
    const int count = comparison->ranges.count;
    const char *key = comparison->key ? comparison->key : "x";
    Range *ranges = NEW(Range, count);
    const Column **columns = NEW(const Column *, count);
    for (int k = 0; k < count; k++) {
        ranges[k] = parse_range(comparison->ranges.items[k]);
        columns[k] = numeric_column(table, ranges[k].column ? ranges[k].column : key);
        free(ranges[k].column);
    }
    bool *keep = NEW(bool, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        keep[row] = true;
        for (int k = 0; k < count && keep[row]; k++) {
            keep[row] = false;
            for (int j = 0; j < count; j++)
                keep[row] |= columns[j] == columns[k] && holds(ranges[j], columns[j]->numbers[row]);
        }
    }
    table_keep_rows(table, keep);
    free(keep);
    free(columns);
    free(ranges);
}
