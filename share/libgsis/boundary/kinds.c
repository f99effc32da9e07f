/* The kinds of boundary and of scattering, in the order in which messages list them. */
#include "libgsis/boundary/boundary.h"

#include <string.h>

extern const BoundaryKind ISOTHERMAL_KIND, ADIABATIC_KIND, HEAT_FLUX_KIND, RADIATIVE_KIND,
    CONVECTIVE_KIND, FAR_FIELD_KIND, SYMMETRY_KIND, AXIS_KIND, VACUUM_KIND, PERIODIC_KIND,
    PRESSURE_KIND, MASS_FLOW_KIND;

const BoundaryKind *const BOUNDARY_KINDS[] = {
    &ISOTHERMAL_KIND,
    &ADIABATIC_KIND,
    &HEAT_FLUX_KIND,
    &RADIATIVE_KIND,
    &CONVECTIVE_KIND,
    &FAR_FIELD_KIND,
    &SYMMETRY_KIND,
    &AXIS_KIND,
    &VACUUM_KIND,
    &PERIODIC_KIND,
    &PRESSURE_KIND,
    &MASS_FLOW_KIND,
    NULL,
};

extern const Scattering MAXWELL_SCATTERING, CERCIGNANI_LAMPIS_SCATTERING, SENTMAN_SCATTERING;

const Scattering *const SCATTERINGS[] = {
    &MAXWELL_SCATTERING,
    &CERCIGNANI_LAMPIS_SCATTERING,
    &SENTMAN_SCATTERING,
    NULL,
};

_Static_assert(sizeof BOUNDARY_KINDS / sizeof(void *) <= MAX_BOUNDARY_KINDS, "too many kinds");

const BoundaryKind *boundary_kind_named(const char *name)
{
    const BoundaryKind *const *kind = BOUNDARY_KINDS;
    while (*kind && strcmp((*kind)->name, name) != 0)
        kind++;
    return *kind;
}
