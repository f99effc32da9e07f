/* A wall that takes no heat. */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {{0}};

static Supply supply(const Condition *wall, double T)
{
    (void)wall, (void)T;
    return (Supply){0, 0};
}

const BoundaryKind ADIABATIC_KIND = {
    .name = "adiabatic",
    .keys = KEYS,
    .solid = true,
    .wall = true,
    .emits = EMITS_RECOVERED,
    .supply = supply,
    .close = close_wall_by_energy_balance,
};
