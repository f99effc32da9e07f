#include "mesh2gsis/sizes.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

BoxTree *point_tree(const Vec3 *points, Index count)
{
    Bounds *boxes = NEW(Bounds, count);
    for (Index n = 0; n < count; n++)
        boxes[n] = (Bounds){points[n], points[n]};
    return box_tree_new(boxes, (size_t)count);
}

void sizes_add(SizeField *field, Vec3 point, double size)
{
    field->points = with_room(field->points, (size_t)field->count, sizeof point);
    field->sizes = with_room(field->sizes, (size_t)field->count, sizeof size);
    field->smallest = field->count > 0 ? fmin(field->smallest, size) : size;
    field->points[field->count] = point;
    field->sizes[field->count++] = size;
}

void sizes_index(SizeField *field)
{
    box_tree_free(field->tree);
    field->tree = point_tree(field->points, field->count);
}

/* The size that a point asks for elsewhere, as the distance over which the smallest would grow so.
 */
static double demand(const void *context, size_t item, Vec3 point)
{
    const SizeField *field = context;
    return (field->sizes[item] - field->smallest) / field->growth +
           vec3_norm(vec3_sub(point, field->points[item]));
}

double sizes_at(const SizeField *field, Vec3 point)
{
    const double largest =
        fmin(field->largest, field->bound ? sizes_at(field->bound, point) : INFINITY);
    if (field->count == 0)
        return largest;
    const NearestItems least = box_tree_nearest(
        field->tree,
        (NearestQuery){point, 1, (largest - field->smallest) / field->growth, demand, field, NULL});
    return least.count > 0 ? field->smallest + least.distances[0] * field->growth : largest;
}

void sizes_free(SizeField *field)
{
    box_tree_free(field->tree);
    free(field->sizes);
    free(field->points);
    *field = (SizeField){0};
}
