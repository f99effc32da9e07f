#include "mesh2gsis/common/records.h"

#include "libgsis/base/error.h"
#include "libgsis/base/text.h"

#include <string.h>

void records_refuse(const Records *records, const char *reason)
{
    fail(STATUS_BAD_INPUT, "%s:%ld: %s", records->name, records->line, reason);
}

char *records_next(Records *records)
{
    char *line = text_next_line(&records->cursor);
    if (!line)
        return NULL;
    records->line++;
    return text_trim(line);
}

double records_number(const Records *records, const char **text)
{
    double value = 0;
    const char *rest = number_scan(*text + strspn(*text, " \t"), &value);
    if (!rest || (*rest && !strchr(" \t%", *rest)))
        records_refuse(records,
                       "a number is missing or malformed, or a section is shorter than it says");
    *text = rest;
    return value;
}

Index records_whole(const Records *records, const char **text, Index limit)
{
    const double value = records_number(records, text);
    if (value > limit)
        fail(STATUS_BAD_INPUT, "%s:%ld: %.15g is over the limit of %d", records->name,
             records->line, value, limit);
    if (value < 0 || value != floor(value))
        records_refuse(records, "a whole number, 0 or more, is needed here");
    return (Index)value;
}

Vec3 records_point(const Records *records, const char *text, int dimension)
{
    Vec3 point = vec3(0, 0, 0);
    for (int d = 0; d < dimension; d++)
        point.at[d] = records_number(records, &text);
    return point;
}
