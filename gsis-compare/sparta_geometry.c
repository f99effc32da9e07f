/* Our columns of position and size, from the corners in a dump. */
#include "gsis-compare/readers.h"

#include "libgsis/base/memory.h"
#include "libgsis/solution/survey.h"

#include <stdlib.h>

static bool is_given(VectorColumns columns)
{
    return columns.at[0] && columns.at[1];
}

static void add_vector(Table *table, const char *before, const char *unit, const Vec3 *values)
{
    for (int d = 0; d < 3; d++) {
        char *name = string_format("%s%c", before, "xyz"[d]);
        Column *column = table_add(table, name, unit);
        for (size_t row = 0; row < table->rows; row++)
            column->numbers[row] = values[row].at[d];
        free(name);
    }
}

/* SPARTA's normal, by the right-hand rule or to the left of a line, points into the gas. */
static void add_surface_geometry(Table *table)
{
    const VectorColumns corners[3] = {table_find_vector(table, "v1", ""),
                                      table_find_vector(table, "v2", ""),
                                      table_find_vector(table, "v3", "")};
    if (!is_given(corners[0]) || !is_given(corners[1]))
        return;
    const int count = is_given(corners[2]) ? 3 : 2;
    Column *area = table_add(table, "area", count == 3 ? "m^2" : "m");
    Column *angle = table_add(table, "theta_deg", "");
    Column *radius = table_add(table, RADIUS_COLUMN, "m");
    Vec3 *centres = NEW(Vec3, table->rows);
    Vec3 *normals = NEW(Vec3, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        Vec3 at[3];
        for (int k = 0; k < count; k++) {
            at[k] = table_vector(corners[k], row);
            centres[row] = vec3_step(centres[row], 1.0 / count, at[k]);
        }
        radius->numbers[row] = 0;
        for (int k = 0; k < count; k++)
            radius->numbers[row] =
                fmax(radius->numbers[row], vec3_norm(vec3_sub(at[k], centres[row])));
        const Vec3 across = count == 3 ? vec3_scale(0.5, vec3_sub(at[0], at[2])) : vec3(0, 0, 1);
        const Vec3 outward = vec3_cross(vec3_sub(at[1], at[0]), across);
        area->numbers[row] = vec3_norm(outward);
        normals[row] = vec3_scale(1 / area->numbers[row], outward);
        angle->numbers[row] = upstream_angle(centres[row], vec3(1, 0, 0));
    }
    add_vector(table, "", "m", centres);
    add_vector(table, "n", "", normals);
    free(normals);
    free(centres);
}

static void add_grid_geometry(Table *table)
{
    const VectorColumns middle = table_find_vector(table, "", "c");
    const VectorColumns low = table_find_vector(table, "", "lo");
    const VectorColumns high = table_find_vector(table, "", "hi");
    if (!is_given(middle) && !(is_given(low) && is_given(high)))
        return;
    Vec3 *centres = NEW(Vec3, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        centres[row] =
            is_given(middle)
                ? table_vector(middle, row)
                : vec3_scale(0.5, vec3_add(table_vector(low, row), table_vector(high, row)));
    add_vector(table, "", "m", centres);
    free(centres);
    const Column *given = table_find(table, "vol");
    Column *volume = table_add(table, "volume", NULL);
    for (size_t row = 0; row < table->rows; row++)
        volume->numbers[row] = given ? given->numbers[row] : 1;
}

void sparta_add_geometry(Table *table, bool is_surface)
{
    if (is_surface)
        add_surface_geometry(table);
    else
        add_grid_geometry(table);
}
