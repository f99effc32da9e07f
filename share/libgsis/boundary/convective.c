/* A wall whose other side is cooled or warmed by a fluid. */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {
    NUMBER_KEY(ambient_temperature, KEY_REQUIRED, AMBIENT_LIMITS),
    NUMBER_KEY(heat_transfer_coefficient, KEY_REQUIRED, QUANTITY_HEAT_TRANSFER, 0, 1e15),
    {0},
};

static void reduce(const CaseBoundary *given, const Reference *units, Condition *wall)
{
    wall->convection = given->heat_transfer_coefficient * units->temperature /
                       (units->pressure * units->thermal_speed);
}

static Supply supply(const Condition *wall, double T)
{
    return (Supply){wall->convection * (wall->ambient - T), wall->convection};
}

const BoundaryKind CONVECTIVE_KIND = {
    .name = "convective",
    .keys = KEYS,
    .solid = true,
    .wall = true,
    .emits = EMITS_BALANCED,
    .reduce = reduce,
    .supply = supply,
    .close = close_wall_by_energy_balance,
};
