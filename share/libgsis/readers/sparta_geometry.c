/* Our columns of position and size, from the corners in a dump. */
#include "libgsis/readers/readers.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

static bool is_given(VectorColumns columns)
{
    return columns.at[0] && columns.at[1];
}

static void add_vector(Table *table, const char *before, const char *unit, const Vec3 *values,
                       int components)
{
    for (int d = 0; d < components; d++) {
        char *name = string_format("%s%c", before, "xyz"[d]);
        Column *column = table_add(table, name, unit);
        for (size_t row = 0; row < table->rows; row++)
            column->numbers[row] = values[row].at[d];
        free(name);
    }
}

/* SPARTA's normal, by the right-hand rule or to the left of a line, points into the gas. */
static void add_element_shapes(Table *table, const VectorColumns *corners, const Vec3 *centres,
                               DumpKind kind)
{
    const int count = kind.is_3d ? 3 : 2;
    Column *area = table_find(table, "area") ? NULL : table_add(table, "area", NULL);
    Column *angle = table_add(table, "theta_deg", "");
    Column *radius = table_add(table, RADIUS_COLUMN, "m");
    Vec3 *normals = NEW(Vec3, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        Vec3 at[3];
        radius->numbers[row] = 0;
        for (int k = 0; k < count; k++) {
            at[k] = table_vector(corners[k], row);
            radius->numbers[row] =
                fmax(radius->numbers[row], vec3_norm(vec3_sub(at[k], centres[row])));
        }
        const Vec3 across = count == 3 ? vec3_scale(0.5, vec3_sub(at[0], at[2])) : vec3(0, 0, 1);
        const Vec3 outward = vec3_cross(vec3_sub(at[1], at[0]), across);
        if (area)
            area->numbers[row] =
                vec3_norm(outward) * (kind.is_axisymmetric ? 2 * M_PI * centres[row].y : 1);
        normals[row] = vec3_scale(1 / vec3_norm(outward), outward);
        angle->numbers[row] = upstream_angle(centres[row], vec3(1, 0, 0));
    }
    area = table_find(table, "area");
    free(area->unit);
    area->unit = string_copy(kind.is_3d || kind.is_axisymmetric ? "m^2" : "m");
    add_vector(table, "n", "", normals, 3);
    free(normals);
}

static void add_surface_geometry(Table *table, DumpKind kind)
{
    const VectorColumns corners[3] = {table_find_vector(table, "v1", ""),
                                      table_find_vector(table, "v2", ""),
                                      table_find_vector(table, "v3", "")};
    const int count = kind.is_3d ? 3 : 2;
    bool whole = true;
    for (int k = 0; k < count; k++) {
        if (!is_given(corners[k]))
            return;
        whole = whole && (!kind.is_3d || corners[k].at[2]);
    }
    Vec3 *centres = NEW(Vec3, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        for (int k = 0; k < count; k++)
            centres[row] = vec3_step(centres[row], 1.0 / count, table_vector(corners[k], row));
    add_vector(table, "", "m", centres, whole ? 3 : 2);
    if (whole)
        add_element_shapes(table, corners, centres, kind);
    free(centres);
}

/* Where the dump has neither volumes nor corners, its cells count as equal in the plane. */
static void add_volumes(Table *table, const Vec3 *centres, DumpKind kind)
{
    const VectorColumns low = table_find_vector(table, "", "lo");
    const VectorColumns high = table_find_vector(table, "", "hi");
    const Column *given = table_find(table, "vol");
    Column *volume = table_add(table, "volume", NULL);
    for (size_t row = 0; row < table->rows; row++) {
        double size = kind.is_axisymmetric ? 2 * M_PI * centres[row].y : 1;
        for (int d = 0; d < 3; d++)
            if (low.at[d] && high.at[d])
                size *= high.at[d]->numbers[row] - low.at[d]->numbers[row];
        volume->numbers[row] = given ? given->numbers[row] : size;
    }
}

static void add_grid_geometry(Table *table, DumpKind kind)
{
    const VectorColumns middle = table_find_vector(table, "", "c");
    const VectorColumns low = table_find_vector(table, "", "lo");
    const VectorColumns high = table_find_vector(table, "", "hi");
    Vec3 *centres = NEW(Vec3, table->rows);
    int known = 0;
    for (; known < 3 && (middle.at[known] || (low.at[known] && high.at[known])); known++)
        for (size_t row = 0; row < table->rows; row++)
            centres[row].at[known] =
                middle.at[known] ? middle.at[known]->numbers[row]
                                 : (low.at[known]->numbers[row] + high.at[known]->numbers[row]) / 2;
    if (known >= 2) {
        add_vector(table, "", "m", centres, kind.is_3d ? known : 3);
        add_volumes(table, centres, kind);
    }
    free(centres);
}

static void centimetres_to_metres(const Table *table, DumpKind kind)
{
    static const char lengths[] =
        " xc yc zc xlo ylo zlo xhi yhi zhi v1x v1y v1z v2x v2y v2z v3x v3y v3z ";
    const int depth = kind.is_3d || kind.is_axisymmetric;
    for (int k = 0; k < table->column_count; k++) {
        const Column *column = table->columns[k];
        const int power = name_is_listed(column->name, lengths) +
                          (1 + depth) * name_is_listed(column->name, " area ") +
                          (2 + depth) * name_is_listed(column->name, " vol ");
        for (size_t row = 0; power > 0 && row < table->rows; row++)
            column->numbers[row] /= pow(100, power);
    }
}

void sparta_add_geometry(Table *table, DumpKind kind)
{
    if (kind.is_cgs)
        centimetres_to_metres(table, kind);
    if (kind.is_surface)
        add_surface_geometry(table, kind);
    else
        add_grid_geometry(table, kind);
}
