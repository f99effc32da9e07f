/* A wall of given temperature. */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {
    NUMBER_KEY(temperature, KEY_REQUIRED, TEMPERATURE_LIMITS),
    {0},
};

const BoundaryKind ISOTHERMAL_KIND = {
    .name = "isothermal",
    .keys = KEYS,
    .solid = true,
    .wall = true,
    .emits = EMITS_GIVEN,
    .close = close_wall_at_given_temperature,
};
