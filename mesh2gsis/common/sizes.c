#include "mesh2gsis/common/sizes.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

BoxTree *point_tree(const Vec3 *points, Index count)
{
    Bounds *boxes = NEW(Bounds, count);
    for (Index n = 0; n < count; n++)
        boxes[n] = (Bounds){points[n], points[n]};
    return box_tree_new(boxes, (size_t)count);
}

void sizes_add(SizeField *field, Vec3 centre, double size, double radius)
{
    field->balls = with_room(field->balls, (size_t)field->count, sizeof *field->balls);
    field->balls[field->count++] = (SizeBall){centre, size, radius};
}

void sizes_index(SizeField *field)
{
    Bounds *boxes = NEW(Bounds, field->count);
    field->smallest = INFINITY;
    for (Index n = 0; n < field->count; n++) {
        const SizeBall *ball = &field->balls[n];
        const Vec3 reach = vec3(ball->radius, ball->radius, ball->radius);
        boxes[n] = (Bounds){vec3_sub(ball->centre, reach), vec3_add(ball->centre, reach)};
        field->smallest = fmin(field->smallest, ball->size);
    }
    box_tree_free(field->tree);
    field->tree = box_tree_new(boxes, (size_t)field->count);
}

void sizes_scale(SizeField *field, double factor)
{
    for (SizeBall *ball = field->balls; ball < field->balls + field->count; ball++)
        *ball = (SizeBall){vec3_scale(factor, ball->centre), factor * ball->size,
                           factor * ball->radius};
    field->largest *= factor;
    sizes_index(field);
}

/* The size that a ball asks for at a point, as the distance in which the smallest grows to it. */
static double demand(const void *context, size_t item, Vec3 point)
{
    const SizeField *field = context;
    const SizeBall *ball = &field->balls[item];
    return (ball->size - field->smallest) / field->growth +
           fmax(0, vec3_norm(vec3_sub(point, ball->centre)) - ball->radius);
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
    free(field->balls);
    *field = (SizeField){0};
}
