/* A wall that radiates to its surroundings, and may be heated besides. */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {
    NUMBER_KEY(heat_flux, KEY_OPTIONAL, HEAT_FLUX_LIMITS),
    NUMBER_KEY(ambient_temperature, KEY_REQUIRED, AMBIENT_LIMITS),
    NUMBER_KEY(emissivity, KEY_REQUIRED, QUANTITY_PLAIN, 0, 1),
    {0},
};

static void reduce(const CaseBoundary *given, const Reference *units, Condition *wall)
{
    wall->radiation = given->emissivity * STEFAN_BOLTZMANN * square(square(units->temperature)) /
                      (units->pressure * units->thermal_speed);
}

static Supply supply(const Condition *wall, double T)
{
    return (Supply){wall->heat_flux -
                        wall->radiation * (square(T * T) - square(square(wall->ambient))),
                    4 * wall->radiation * T * T * T};
}

const BoundaryKind RADIATIVE_KIND = {
    .name = "radiative",
    .keys = KEYS,
    .solid = true,
    .wall = true,
    .emits = EMITS_BALANCED,
    .reduce = reduce,
    .supply = supply,
    .close = close_wall_by_energy_balance,
};
