/* A wall that gives the gas a fixed flux of heat, the Q_n of Eq. (16). */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {
    NUMBER_KEY(heat_flux, KEY_REQUIRED, HEAT_FLUX_LIMITS),
    {0},
};

static Supply supply(const Condition *wall, double T)
{
    (void)T;
    return (Supply){wall->heat_flux, 0};
}

const BoundaryKind HEAT_FLUX_KIND = {
    .name = "heat-flux",
    .keys = KEYS,
    .solid = true,
    .wall = true,
    .emits = EMITS_BALANCED,
    .supply = supply,
    .close = close_wall_by_energy_balance,
};
