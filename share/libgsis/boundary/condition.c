/* From a boundary of the case to the condition at a face. */
#include "libgsis/boundary/boundary.h"

/* Gas at rest brings a volume sqrt(R T / (2 pi)) to unit area in unit time. */
double sticking_share(const CaseBoundary *boundary)
{
    if (boundary->pumping_speed == 0)
        return boundary->sticking;
    return boundary->pumping_speed / (boundary->area * sqrt(boundary->reference_rt / (2 * M_PI)));
}

double specular_share(const CaseBoundary *boundary)
{
    if (boundary_is_symmetry(boundary))
        return 1;
    return boundary->kind->wall
               ? (1 - boundary->accommodation) * fmax(0, 1 - sticking_share(boundary))
               : 0;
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
        .sticking = fmin(1, sticking_share(given)),
        .lobed = given->scattering && given->scattering->reflect ? given->scattering : NULL,
        .normal = given->normal_accommodation,
        .tangential = given->tangential_accommodation,
        .energy = given->energy_accommodation,
    };
    if (area > 0)
        condition.mass_flux = given->mass_flow / (area * units->density * units->thermal_speed);
    if (given->outgassing > 0)
        condition.mass_flux =
            given->outgassing / (given->reference_rt * units->density * units->thermal_speed);
    if (given->kind->reduce)
        given->kind->reduce(given, units, &condition);
    return condition;
}
