/* The units that the columns of a text table may name. */
#include "gsis-compare/readers.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *spellings, *si;
    double factor, offset;
} Unit;

static const Unit units[] = {
    {"|-|1|deg|degrees|\u00b0|", "", 1, 0},
    {"|m|", "m", 1, 0},
    {"|cm|", "m", 1e-2, 0},
    {"|mm|", "m", 1e-3, 0},
    {"|um|\u00b5m|\u03bcm|", "m", 1e-6, 0},
    {"|m^2|m2|m\u00b2|", "m^2", 1, 0},
    {"|m^3|m3|m\u00b3|", "m^3", 1, 0},
    {"|s|", "s", 1, 0},
    {"|m/s|", "m/s", 1, 0},
    {"|km/s|", "m/s", 1e3, 0},
    {"|K|", "K", 1, 0},
    {"|degC|\u00b0C|", "K", 1, 273.15},
    {"|Pa|N/m^2|N/m2|N/m\u00b2|", "Pa", 1, 0},
    {"|mPa|", "Pa", 1e-3, 0},
    {"|hPa|mbar|", "Pa", 1e2, 0},
    {"|kPa|", "Pa", 1e3, 0},
    {"|bar|", "Pa", 1e5, 0},
    {"|Torr|torr|", "Pa", 101325.0 / 760, 0},
    {"|kg/m^3|kg/m3|kg/m\u00b3|", "kg/m^3", 1, 0},
    {"|1/m^3|1/m3|1/m\u00b3|m^-3|m-3|", "1/m^3", 1, 0},
    {"|W/m^2|W/m2|W/m\u00b2|", "W/m^2", 1, 0},
    {"|kW/m^2|kW/m2|kW/m\u00b2|", "W/m^2", 1e3, 0},
    {"|W/cm^2|W/cm2|W/cm\u00b2|", "W/m^2", 1e4, 0},
    {"|W|", "W", 1, 0},
    {"|W/m|", "W/m", 1, 0},
    {"|N|", "N", 1, 0},
    {"|N/m|", "N/m", 1, 0},
    {"|kg/s|", "kg/s", 1, 0},
};

static const Unit *find_unit(const char *text, size_t length)
{
    char *word = string_format("|%.*s|", (int)length, text);
    const Unit *found = NULL;
    for (size_t k = 0; k < sizeof units / sizeof *units && !found; k++)
        if (strstr(units[k].spellings, word))
            found = &units[k];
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
    return is_bracketed(field) || (!field_is_number(field) && find_unit(field, strlen(field)));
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
static const Unit *take_unit(const Table *table, Column *column)
{
    char *bracket = strpbrk(column->name, "[(");
    if (!bracket || bracket == column->name || !is_bracketed(bracket) ||
        strcmp(bracket, "[1]") == 0) /* an index, as in f_mean[1] */
        return NULL;
    const Unit *unit = find_unit(bracket + 1, strlen(bracket) - 2);
    if (!unit) {
        warn_if_optional(table, column, bracket);
        return NULL;
    }
    *bracket = '\0';
    (void)text_trim(column->name);
    return unit;
}

static void convert(const Table *table, Column *column, const Unit *unit)
{
    const double offset = is_error(column->name) ? 0 : unit->offset;
    for (size_t row = 0; row < table->rows; row++)
        column->numbers[row] = unit->factor * column->numbers[row] + offset;
    column->unit = string_copy(unit->si);
}

void table_take_units(Table *table)
{
    const Unit **named = NEW(const Unit *, table->column_count);
    for (int k = 0; k < table->column_count; k++) {
        named[k] = take_unit(table, table->columns[k]);
        if (named[k])
            convert(table, table->columns[k], named[k]);
    }
    for (int k = 0; k < table->column_count; k++) {
        char *name = string_format("%s_err", table->columns[k]->name);
        Column *errors = named[k] ? table_find_loosely(table, name) : NULL;
        if (errors && !errors->unit)
            convert(table, errors, named[k]);
        free(name);
    }
    free(named);
}
