/* An opening through which nothing comes in. */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {{0}};

static Closure close_vacuum(const BoundaryFace *face, const HalfRange *rule, const Arrival *arrival)
{
    (void)face, (void)rule;
    return (Closure){.emission = {.T = arrival->gas.T}};
}

const BoundaryKind VACUUM_KIND = {
    .name = "vacuum",
    .keys = KEYS,
    .open = true,
    .close = close_vacuum,
};
