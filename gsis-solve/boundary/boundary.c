#include "gsis-solve/boundary/boundary.h"

#include "libgsis/base/memory.h"

static BoundaryKind *const kinds[BOUNDARY_TYPE_COUNT] = {
    [BOUNDARY_ISOTHERMAL] = close_isothermal, [BOUNDARY_ADIABATIC] = close_heat_flux,
    [BOUNDARY_HEAT_FLUX] = close_heat_flux,   [BOUNDARY_RADIATIVE] = close_heat_flux,
    [BOUNDARY_CONVECTIVE] = close_heat_flux,  [BOUNDARY_FAR_FIELD] = close_far_field,
    [BOUNDARY_SYMMETRY] = close_symmetry,     [BOUNDARY_AXIS] = close_symmetry,
    [BOUNDARY_VACUUM] = close_far_field,      [BOUNDARY_PRESSURE] = close_pressure,
    [BOUNDARY_MASS_FLOW] = close_isothermal,
};

Closure close_face(const BoundaryFace *face, const HalfRange *rule, const Arrival *arrival)
{
    return kinds[face->condition->type](face, rule, arrival);
}

double specular_share(const CaseBoundary *boundary)
{
    if (boundary->type == BOUNDARY_SYMMETRY)
        return 1;
    return boundary_is_wall(boundary->type) ? 1 - boundary->accommodation : 0;
}

Condition *conditions_make(const Case *setup, const Model *model, const double *areas)
{
    const Reference *unit = &model->units;
    const double T0 = unit->temperature;
    const double Q0 = unit->pressure * unit->thermal_speed;
    Condition *conditions = NEW(Condition, setup->boundary_count);
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *given = &setup->boundaries[b];
        conditions[b] = (Condition){
            .type = given->type,
            .T = given->temperature / T0,
            .p = given->pressure / unit->pressure,
            .heat_flux = given->heat_flux / Q0,
            .radiation = given->emissivity * STEFAN_BOLTZMANN * square(T0 * T0) / Q0,
            .convection = given->heat_transfer_coefficient * T0 / Q0,
            .ambient = given->ambient_temperature / T0,
            .specular = specular_share(given),
        };
        if (areas[b] > 0)
            conditions[b].mass_flux = given->mass_flow / (unit_area(model) * areas[b] *
                                                          unit->density * unit->thermal_speed);
    }
    return conditions;
}
