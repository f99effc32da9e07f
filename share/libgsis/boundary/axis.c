/* The axis of an axisymmetric flow: a mirror of no area. */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {{0}};

const BoundaryKind AXIS_KIND = {
    .name = "axis",
    .keys = KEYS,
    .mirror = true,
    .axis = true,
    .close = close_mirror,
};
