/* --map NAME=FORMULA, and which of the two inputs each formula serves. */
#include "gsis-compare/compare.h"

#include "gsis-compare/derived.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

void check_maps(const Comparison *comparison)
{
    for (int k = 0; k < comparison->maps.count; k++) {
        const char *map = comparison->maps.items[k];
        const char *equals = strchr(map, '=');
        if (!equals || equals == map || !equals[1])
            fail(STATUS_BAD_INPUT, "--map needs NAME=FORMULA, such as p=f_mean[2], not \"%s\"",
                 map);
    }
}

/* The caller frees it. */
static char *mapped_name(const char *map)
{
    map += strspn(map, " ");
    size_t length = strcspn(map, "=");
    while (length > 0 && map[length - 1] == ' ')
        length--;
    return string_format("%.*s", (int)length, map);
}

bool is_mapped(const Comparison *comparison, const char *column)
{
    bool found = false;
    for (int k = 0; k < comparison->maps.count && !found; k++) {
        char *name = mapped_name(comparison->maps.items[k]);
        found = strcmp(name, column) == 0;
        free(name);
    }
    return found;
}

void apply_maps(const Comparison *comparison, Table *table, const char **unknown)
{
    const Survey *survey =
        comparison->result.survey ? comparison->result.survey : comparison->reference.survey;
    const Case *setup = survey ? survey->setup : NULL;
    for (int k = 0; k < comparison->maps.count; k++) {
        const char *map = comparison->maps.items[k];
        const char *formula = strchr(map, '=') + 1;
        char *name = mapped_name(map);
        if (table == comparison->reference.table)
            unknown[k] = derive_column(table, name, formula, setup);
        else if ((unknown[k] || !table_find_loosely(table, name)) &&
                 derive_column(table, name, formula, setup) && unknown[k])
            fail(STATUS_BAD_INPUT,
                 "--map %s: \"%.*s\" is no column of %s, which has %s; nor does the formula fit %s",
                 map, (int)strcspn(unknown[k], " +-*/^(),"), unknown[k], comparison->reference.name,
                 table_names(comparison->reference.table).text, comparison->result.name);
        free(name);
    }
}
