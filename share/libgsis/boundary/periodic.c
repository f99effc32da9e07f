/* A side that is joined to its partner, or to its image by the mesh's own links. */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {
    BOUNDARY_KEY(partner, KEY_OPTIONAL, FORM_BOUNDARY_NAME, 0),
    UNIFORM_KEY(pressure_drop, KEY_OPTIONAL, FORM_NUMBER, QUANTITY_PRESSURE, -1e12, 1e12),
    {0},
};

const BoundaryKind PERIODIC_KIND = {
    .name = "periodic",
    .keys = KEYS,
    .periodic = true,
};
