#include "gsis-solve/domain/layers.h"

#include "gsis-solve/domain/stencil.h"

#include <float.h>

/* A cell is flat if it is this many times wider than thick. */
static const double FLAT = 8;

/* In thicknesses: a bend that is half undone. Straight layers of uneven cells tilt by up to 2. */
static const double BENT = 5;

Slab slab_of(Tensor shape)
{
    const Tensor inverse = tensor_power(shape, -1, DBL_EPSILON);
    const Tensor root = tensor_power(shape, -0.5, DBL_EPSILON);
    const double sharpest = sqrt(tensor_trace(&inverse));
    if (tensor_trace(&root) > (1 + 1 / FLAT) * sharpest)
        return (Slab){0};
    Vec3 axis = {0};
    for (int d = 0; d < 3; d++) {
        const Vec3 column = tensor_apply(&inverse, vec3(d == 0, d == 1, d == 2));
        axis = vec3_norm(column) > vec3_norm(axis) ? column : axis;
    }
    axis = tensor_apply(&inverse, axis);
    return (Slab){vec3_scale(1 / vec3_norm(axis), axis), 2 / sharpest};
}

Vec3 unfolded(Slab near, Slab far, Vec3 normal, Vec3 vector)
{
    const double cosine = vec3_dot(near.normal, far.normal);
    const bool edge_on = square(vec3_dot(near.normal, normal)) < 0.5;
    if (!edge_on || square(cosine) < 0.5)
        return vector;
    const double bend =
        copysign(1, cosine) * vec3_dot(far.normal, vector) - vec3_dot(near.normal, vector);
    const double size = square(square(bend / (BENT * near.thickness)));
    return vec3_step(vector, bend * size / (1 + size), near.normal);
}
