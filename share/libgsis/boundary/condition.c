/* From a boundary of the case to the condition at a face. */
#include "libgsis/boundary/boundary.h"

double specular_share(const CaseBoundary *boundary)
{
    if (boundary_is_symmetry(boundary))
        return 1;
    return boundary->kind->wall ? 1 - boundary->accommodation : 0;
}

Condition condition_make(const CaseBoundary *given, const Reference *units, double area)
{
    Condition condition = {
        .kind = given->kind,
        .T = given->temperature / units->temperature,
        .p = given->pressure / units->pressure,
        .heat_flux = given->heat_flux / (units->pressure * units->thermal_speed),
        .ambient = given->ambient_temperature / units->temperature,
        .specular = specular_share(given),
    };
    if (area > 0)
        condition.mass_flux = given->mass_flow / (area * units->density * units->thermal_speed);
    if (given->kind->reduce)
        given->kind->reduce(given, units, &condition);
    return condition;
}
