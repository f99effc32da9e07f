/* The units that the columns of a text table may name. */
#include "libgsis/readers/readers.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/quantity/quantity.h"

#include <stdlib.h>
#include <string.h>

/*
 * A header may name only these. Many other symbols are also names of columns or of arguments, as in
 * "u", "L" or "f(h)", and a name that is no unit has to stay as it is.
 */
static const char HEADER_UNITS[] =
    " m cm mm um m2 m3 s m/s km/s K degC Pa N/m2 mPa hPa mbar kPa bar"
    " Torr torr kg/m3 1/m3 m-3 W/m2 kW/m2 W/cm2 W W/m N N/m kg/s ";

/* Nothing to convert: the tables have their angles in degrees. */
static const char BARE_UNITS[] = " - 1 deg degrees \u00b0 ";

static bool find_unit(const char *text, size_t length, Unit *unit)
{
    char *word = string_format("%.*s", (int)length, text);
    const bool plain = !strpbrk(word, " *.()");
    const bool bare = plain && name_is_listed(word, BARE_UNITS);
    *unit = (Unit){.factor = 1};
    const bool found = bare || (plain && name_is_listed(unit_squeezed(word).text, HEADER_UNITS) &&
                                unit_parse(word, NULL, unit));
    free(word);
    return found;
}

static bool is_bracketed(const char *text)
{
    const size_t length = strlen(text);
    return length >= 2 && ((text[0] == '[' && text[length - 1] == ']') ||
                           (text[0] == '(' && text[length - 1] == ')'));
}

bool field_is_unit(const char *field)
{
    Unit unit;
    return is_bracketed(field) ||
           (!field_is_number(field) && find_unit(field, strlen(field), &unit));
}

void fields_attach_units(Fields *fields)
{
    int count = 0;
    for (int k = 0; k < fields->count; k++) {
        char *name = count > 0 ? fields->at[count - 1] : NULL;
        if (!name || !is_bracketed(fields->at[k]) || strpbrk(name, "[(") ||
            field_is_missing(name) || field_is_number(name)) {
            fields->at[count++] = fields->at[k];
            continue;
        }
        char *end = name + strlen(name);
        *end = ' ';
        memmove(end + 1, fields->at[k], strlen(fields->at[k]) + 1);
    }
    fields->count = count;
}

static bool is_error(const char *name)
{
    return path_ends_in(name, "_err");
}

/* A column with an unknown unit keeps it in its name. Nothing else would miss these ones. */
static void warn_if_optional(const Table *table, const Column *column, const char *bracket)
{
    char *name = string_format("%.*s", (int)(bracket - column->name), column->name);
    if (is_error(text_trim(name)) || name_is_listed(name, " z Z area Area volume Volume "))
        warning("%s: the unit of \"%s\" is not known, so that column does not count as %s",
                table->source, column->name, name);
    free(name);
}

/* Moves a known unit out of the column's name. */
static bool take_unit(const Table *table, Column *column, Unit *unit)
{
    char *bracket = strpbrk(column->name, "[(");
    if (!bracket || bracket == column->name || !is_bracketed(bracket) ||
        strcmp(bracket, "[1]") == 0) /* an index, as in f_mean[1] */
        return false;
    if (!find_unit(bracket + 1, strlen(bracket) - 2, unit)) {
        warn_if_optional(table, column, bracket);
        return false;
    }
    *bracket = '\0';
    (void)text_trim(column->name);
    return true;
}

static void convert(const Table *table, Column *column, const Unit *unit)
{
    const double offset = is_error(column->name) ? 0 : unit->offset;
    for (size_t row = 0; row < table->rows; row++)
        column->numbers[row] = unit->factor * column->numbers[row] + offset;
    column->unit = string_copy(quantity_unit(quantity_of(unit)));
}

void table_take_units(Table *table)
{
    struct {
        bool named;
        Unit unit;
    } *units = allocate((size_t)table->column_count, sizeof *units);
    for (int k = 0; k < table->column_count; k++) {
        units[k].named = take_unit(table, table->columns[k], &units[k].unit);
        if (units[k].named)
            convert(table, table->columns[k], &units[k].unit);
    }
    for (int k = 0; k < table->column_count; k++) {
        char *name = string_format("%s_err", table->columns[k]->name);
        Column *errors = units[k].named ? table_find_loosely(table, name) : NULL;
        if (errors && !errors->unit)
            convert(table, errors, &units[k].unit);
        free(name);
    }
    free(units);
}
