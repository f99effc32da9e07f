/* The cells of a line of text, and the units that their columns may name. */
#include "gsis-compare/readers.h"

#include "libgsis/memory.h"
#include "libgsis/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_blank(char c, char delimiter)
{
    return c == ' ' || (c == '\t' && delimiter != '\t');
}

static bool ends_field(char c, char delimiter)
{
    return c == '\0' || c == delimiter || (delimiter == ' ' && c == '\t');
}

/* Undoes the quotes in place and returns what follows them, or NULL if they are not closed. */
static char *unquote(char *field)
{
    char *out = field;
    for (char *in = field + 1; *in; in++) {
        if (*in == '"' && *++in != '"') {
            *out = '\0';
            return in;
        }
        *out++ = *in;
    }
    return NULL;
}

void fields_split(Fields *fields, const char *line, char delimiter)
{
    free(fields->buffer);
    char *at = fields->buffer = string_copy(line);
    fields->count = 0;
    fields->broken = true;
    for (bool more = true; more;) {
        while (is_blank(*at, delimiter))
            at++;
        if (delimiter == ' ' && !*at)
            break;
        char *field = at;
        const bool quoted = *at == '"';
        if (fields->count == MAX_TABLE_COLUMNS || (quoted && !(at = unquote(at))))
            return;
        for (; !ends_field(*at, delimiter); at++)
            if (quoted && !is_blank(*at, delimiter))
                return;
        more = *at != '\0';
        *at++ = '\0';
        fields->at[fields->count++] = quoted ? field : text_trim(field);
    }
    fields->broken = false;
}

bool field_is_missing(const char *field)
{
    static const char *const marks[] = {"",     "-",  "--",  "\u2013", "\u2014", "nan",
                                        "-nan", "NA", "N/A", "#N/A",   "null",   "none"};
    for (size_t k = 0; k < sizeof marks / sizeof *marks; k++)
        if (strcasecmp(field, marks[k]) == 0)
            return true;
    return false;
}

/* The length of a start such as -1,234,567 whose thousands are set apart by `mark`; else 0. */
static size_t grouped_length(const char *field, char mark)
{
    static const char digits[] = "0123456789";
    const char *at = field + (*field == '-' || *field == '+');
    const size_t leading = strspn(at, digits);
    if (leading < 1 || leading > 3 || *at == '0' || at[leading] != mark)
        return 0;
    for (at += leading; *at == mark; at += 4)
        if (strspn(at + 1, digits) != 3)
            return 0;
    return (size_t)(at - field);
}

/* Thousands may be set apart where a decimal mark of another kind follows. */
static void drop_thousands(char *field)
{
    for (const char *mark = ",. '"; *mark; mark++) {
        const size_t length = grouped_length(field, *mark);
        if (length == 0 || (field[length] != '.' && field[length] != ','))
            continue;
        char *out = field;
        for (size_t i = 0; field[i]; i++)
            if (i >= length || field[i] != *mark)
                *out++ = field[i];
        *out = '\0';
        return;
    }
}

NumberForm field_number(const char *field, double *value)
{
    char text[128];
    if (strlen(field) >= sizeof text)
        return NUMBER_NONE;
    memcpy(text, field, strlen(field) + 1);
    drop_thousands(text);
    char *comma = strchr(text, ',');
    const NumberForm form = strchr(text, '.') ? NUMBER_POINT : NUMBER_WHOLE;
    if (comma)
        *comma = '.';
    if (!number_parse(text, value))
        return NUMBER_NONE;
    if (comma)
        return grouped_length(field, ',') == strlen(field) ? NUMBER_UNSURE : NUMBER_COMMA;
    return form;
}

bool field_is_number(const char *field)
{
    double value = 0;
    return field_number(field, &value) != NUMBER_NONE;
}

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

void column_take_unit(const Table *table, Column *column)
{
    char *bracket = strpbrk(column->name, "[(");
    if (!bracket || bracket == column->name || !is_bracketed(bracket) ||
        strcmp(bracket, "[1]") == 0) /* an index, as in f_mean[1] */
        return;
    const Unit *unit = find_unit(bracket + 1, strlen(bracket) - 2);
    if (!unit)
        return;
    *bracket = '\0';
    (void)text_trim(column->name);
    const bool is_error = path_ends_in(column->name, "_err");
    for (size_t row = 0; row < table->rows; row++)
        column->numbers[row] = unit->factor * column->numbers[row] + (is_error ? 0 : unit->offset);
    free(column->unit);
    column->unit = string_copy(unit->si);
}
