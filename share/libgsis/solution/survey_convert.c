/* Tables in units of the user's choice. */
#include "libgsis/solution/survey.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <stdlib.h>
#include <string.h>

static bool is_per_depth(const Unit *unit)
{
    const Quantity quantity = quantity_of(unit);
    return quantity == QUANTITY_POWER_PER_DEPTH || quantity == QUANTITY_VOLUME_FLOW_PER_DEPTH ||
           quantity == QUANTITY_FORCE_PER_DEPTH || quantity == QUANTITY_VISCOSITY; /* kg/(m s) */
}

/* Also for a metre of depth, if the column is a planar total. Returns whether the unit fits. */
static bool convert(const Table *table, Column *column, const char *name)
{
    Unit from;
    Unit to;
    if (!column->unit || !unit_parse(column->unit, NULL, &from) || !unit_parse(name, NULL, &to))
        return false;
    const bool per_depth = is_per_depth(&from);
    from.powers[POWER_LENGTH] += per_depth;
    if (!units_are_alike(&from, &to))
        return false;
    for (size_t row = 0; row < table->rows; row++)
        column->numbers[row] = column->numbers[row] * from.factor / to.factor - to.offset;
    free(column->unit);
    column->unit = string_format("%s%s", name, per_depth ? "/m" : "");
    return true;
}

static Quantity checked_quantity(const char *name)
{
    Unit unit;
    if (!unit_parse(name, NULL, &unit) || unit.scaled)
        fail(STATUS_BAD_INPUT,
             "--units: \"%s\" is not a fixed unit; write a list such as mbar,l/s, with a small l "
             "for litres",
             name);
    return quantity_of(&unit);
}

void survey_convert(Table *table, const char *list)
{
    char *copy = string_copy(list);
    const char *chosen[QUANTITY_COUNT] = {
        [QUANTITY_PRESSURE] = "Pa", [QUANTITY_VOLUME_FLOW] = "m^3/s"};
    for (char *rest = copy; rest;) {
        const char *name = text_trim(strsep(&rest, ","));
        const Quantity quantity = checked_quantity(name);
        if (quantity == QUANTITY_POWER && !strchr(name, 'W'))
            fail(STATUS_BAD_INPUT,
                 "--units: a throughput takes the units of pressure and of volume flow; for \"%s\" "
                 "write a list such as mbar,l/s",
                 name);
        if (quantity == QUANTITY_PLAIN)
            fail(STATUS_BAD_INPUT, "--units: no table has a quantity that \"%s\" measures", name);
        chosen[quantity] = name;
    }
    char *throughput =
        string_format("%s %s", chosen[QUANTITY_PRESSURE], chosen[QUANTITY_VOLUME_FLOW]);
    for (int k = 0; table && k < table->column_count; k++) {
        Column *column = table->columns[k];
        bool done = strcmp(column->name, "throughput") == 0 && convert(table, column, throughput);
        for (int q = 0; q < QUANTITY_COUNT && !done; q++)
            done = chosen[q] && convert(table, column, chosen[q]);
    }
    free(throughput);
    free(copy);
}
