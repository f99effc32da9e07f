/* A diffuse wall that emits more than it receives, or less. */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {
    NUMBER_KEY(temperature, KEY_REQUIRED, TEMPERATURE_LIMITS),
    NUMBER_KEY(mass_flow, KEY_REQUIRED, QUANTITY_MASS_FLOW, -1e12, 1e12),
    {0},
};

const BoundaryKind MASS_FLOW_KIND = {
    .name = "mass-flow",
    .keys = KEYS,
    .solid = true,
    .emits = EMITS_GIVEN,
    .close = close_wall_at_given_temperature,
};
