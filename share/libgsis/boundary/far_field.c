/* An opening to a fixed Maxwellian, Eqs. (20) and (43); by default to the free stream. */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {
    NUMBER_KEY(temperature, KEY_OPTIONAL, TEMPERATURE_LIMITS),
    NUMBER_KEY(pressure, KEY_OPTIONAL, PRESSURE_LIMITS),
    BOUNDARY_KEY(velocity, KEY_OPTIONAL, FORM_VECTOR, VELOCITY_LIMITS),
    {0},
};

static Closure close_far_field(const BoundaryFace *face, const HalfRange *rule,
                               const Arrival *arrival)
{
    (void)arrival;
    return let_in(face, rule, face->velocity);
}

const BoundaryKind FAR_FIELD_KIND = {
    .name = "far-field",
    .keys = KEYS,
    .open = true,
    .emits = EMITS_STREAM,
    .close = close_far_field,
};
