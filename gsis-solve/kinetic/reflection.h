/* What one face of a specular wall sends back, so that it carries the mirrored fluxes exactly. */
#ifndef GSIS_REFLECTION_H
#define GSIS_REFLECTION_H

#include "gsis-solve/boundary/half_range.h"

/* Sets the patch's Maxwellian from what reaches its central face. */
void reflection_fit_maxwellian(const HalfRange *discrete, const FaceFlow *face,
                               SpecularPatch *patch);

/* A Maxwellian on the grid, as [velocity][field]. */
void reflection_tabulate(const TransportPlan *plan, const Emission *gas, double T_rot, double *f);

/* `maxwellian` is the patch's, tabulated, and `arriving` the flux to be mirrored. */
SpecularFace reflection_at(const TransportPlan *plan, const HalfRange *rule,
                           const SpecularPatch *patch, const double *maxwellian, Vec3 normal,
                           Flux arriving);

#endif
