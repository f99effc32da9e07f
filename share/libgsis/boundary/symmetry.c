/* A mirror. */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {{0}};

Closure close_mirror(const BoundaryFace *face, const HalfRange *rule, const Arrival *arrival)
{
    (void)rule;
    return (Closure){{.T = arrival->gas.T}, mirrored(arrival->outgoing, face->normal)};
}

const BoundaryKind SYMMETRY_KIND = {
    .name = "symmetry",
    .keys = KEYS,
    .mirror = true,
    .close = close_mirror,
};
