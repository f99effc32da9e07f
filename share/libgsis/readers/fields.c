/* The cells of a line of text, and the numbers in them. */
#include "libgsis/readers/readers.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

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
    if (comma)
        *comma = '.';
    if (!number_parse(text, value))
        return NUMBER_NONE;
    if (comma)
        return grouped_length(field, ',') == strlen(field) ? NUMBER_UNSURE_COMMA : NUMBER_COMMA;
    if (!strchr(text, '.'))
        return NUMBER_WHOLE;
    return grouped_length(field, '.') == strlen(field) ? NUMBER_UNSURE_POINT : NUMBER_POINT;
}

bool field_is_number(const char *field)
{
    double value = 0;
    return field_number(field, &value) != NUMBER_NONE;
}
