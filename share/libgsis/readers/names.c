/* Names of columns that no header gives: the user's, or those in the name of OpenFOAM's file. */
#include "libgsis/readers/readers.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

void layout_free(Layout *layout)
{
    for (int k = 0; k < layout->width; k++)
        free(layout->names[k]);
    free(layout->names);
}

Layout layout_of_names(const char *list)
{
    Fields *fields = NEW(Fields, 1);
    fields_split(fields, list, ',');
    Layout layout = {.width = fields->count, .names = NEW(char *, fields->count)};
    int named = 0;
    for (int k = 0; k < fields->count; k++) {
        layout.names[k] = string_copy(strcmp(fields->at[k], "-") == 0 ? "" : fields->at[k]);
        named += *layout.names[k] != '\0';
    }
    if (fields->broken || named == 0)
        fail(STATUS_BAD_INPUT,
             "\"%s\" is no list of columns; give one such as x,-,T, where - skips a column", list);
    free(fields->buffer);
    free(fields);
    return layout;
}

void layout_refuse_width(const char *source, int width, int names)
{
    fail(STATUS_BAD_INPUT,
         "%s has %d column%s, and %d %s named; give each a name, or - to leave it out", source,
         width, width == 1 ? "" : "s", names, names == 1 ? "is" : "are");
}

void layout_rename(const char *source, Layout *layout, const char *list)
{
    const Layout given = layout_of_names(list);
    if (given.width != layout->width)
        layout_refuse_width(source, layout->width, given.width);
    layout_free(layout);
    layout->names = given.names;
}

char *names_of_openfoam_set(const char *source, const char *key, int width)
{
    const char *file = strrchr(source, '/') ? strrchr(source, '/') + 1 : source;
    const char *fields = strchr(file, '_');
    if (!key || !fields || !path_ends_in(file, ".xy") || strpbrk(file, ",\"") ||
        strpbrk(key, ",\""))
        return NULL;
    char *list = string_format("%s%.*s", key, (int)(strlen(fields) - strlen(".xy")), fields);
    for (char *at = list + strlen(key); (at = strchr(at, '_')); width--)
        *at = ',';
    if (width == 1)
        return list;
    free(list);
    return NULL;
}

void refuse_namesake(const Table *table, const char *name, const Column *own)
{
    if (table_find(table, name) != own)
        fail(STATUS_BAD_INPUT, "%s has two columns called \"%s\"; rename one", table->source, name);
}

/* Some versions of OpenFOAM call the coordinates of a sample face_x or point_x. */
static const char *usual_name(const Layout *layout, int k)
{
    static const char *const coordinates[] = {" face_x point_x ", " face_y point_y ",
                                              " face_z point_z "};
    const char *name = layout->names[k];
    return k < 3 && name_is_listed(name, coordinates[k]) ? name + strlen(name) - 1 : name;
}

Column **layout_add_columns(const Layout *layout, Table *table)
{
    Column **columns = NEW(Column *, layout->width);
    for (int k = 0; k < layout->width; k++) {
        const char *name = usual_name(layout, k);
        refuse_namesake(table, name, NULL);
        if (*name)
            columns[k] = table_add(table, name, NULL);
    }
    return columns;
}
