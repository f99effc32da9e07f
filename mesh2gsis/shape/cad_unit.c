/* The unit of length that a STEP or IGES file states, which gmsh applies but does not tell. */
#include "mesh2gsis/shape/read.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *step; /* in the statement that has LENGTH_UNIT */
    int iges;
    double metres;
} UNITS[] = {
    {"'INCH'", 1, 0.0254}, {"'FOOT'", 4, 0.3048}, {".MILLI.", 2, 1e-3},   {".CENTI.", 10, 1e-2},
    {".MICRO.", 9, 1e-6},  {".KILO.", 7, 1e3},    {"'MILLIMET", 2, 1e-3}, {"'CENTIMET", 10, 1e-2},
    {".METRE.", 6, 1},     {"'MET", 6, 1},
};
enum { UNIT_COUNT = sizeof UNITS / sizeof *UNITS };

/* A unit that is defined by another, as the inch by the millimetre, is the one in use. */
static int step_unit(const char *text)
{
    int found = UNIT_COUNT;
    for (const char *mark = text; (mark = strstr(mark, "LENGTH_UNIT")); mark++) {
        const char *start = memrchr(text, ';', (size_t)(mark - text));
        char *statement = start ? strndup(start, strcspn(start + 1, ";") + 1) : NULL;
        int unit = 0;
        while (statement && unit < UNIT_COUNT && !strcasestr(statement, UNITS[unit].step))
            unit++;
        if (statement && (found == UNIT_COUNT || strstr(statement, "CONVERSION_BASED_UNIT")))
            found = unit;
        free(statement);
    }
    return found;
}

/* The 14th field of the global section, whose lines have a G in column 73. */
static int iges_unit(const char *text)
{
    enum { COLUMNS = 72, FIELDS_BEFORE = 13 };
    int fields = 0;
    long number = 0;
    long quoted = 0; /* letters still to come of a text such as 5Hhello */
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n')
        for (int k = 0; k < COLUMNS && strcspn(line, "\n") > COLUMNS && line[COLUMNS] == 'G'; k++) {
            if (quoted > 0) {
                quoted--;
            } else if (line[k] >= '0' && line[k] <= '9') {
                number = number % 100000 * 10 + (line[k] - '0');
            } else if (line[k] == ',' && fields++ == FIELDS_BEFORE) {
                int unit = 0;
                while (unit < UNIT_COUNT && UNITS[unit].iges != number)
                    unit++;
                return unit;
            } else if (line[k] != ' ') {
                quoted = line[k] == 'H' ? number : 0;
                number = 0;
            }
        }
    return UNIT_COUNT;
}

double cad_unit(const Source *source)
{
    const int unit = (source->format == FORMAT_STEP ? step_unit : iges_unit)(source->bytes.data);
    return unit < UNIT_COUNT ? UNITS[unit].metres : 1e-3;
}
