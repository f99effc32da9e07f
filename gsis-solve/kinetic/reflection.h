/* What one face of a specular or lobed wall sends back, so that it carries its fluxes exactly. */
#ifndef GSIS_REFLECTION_H
#define GSIS_REFLECTION_H

#include "gsis-solve/kinetic/kernel.h"

/* Sets the patch's Maxwellian from what reaches its central face. */
void reflection_fit_maxwellian(const HalfRange *discrete, const FaceFlow *face,
                               SpecularPatch *patch);

/* `maxwellian` is the patch's, tabulated, and `arriving` the flux to be mirrored. */
SpecularFace reflection_at(const TransportPlan *plan, const HalfRange *rule,
                           const SpecularPatch *patch, const double *maxwellian, Vec3 normal,
                           Flux arriving);

/* The lobe that carries the fluxes of a wall's kernel exactly, and the mass of its emission. */
Lobe reflection_lobe(const TransportPlan *plan, const HalfRange *rule, const BoundaryFace *face,
                     const FaceFlow *flow);

#endif
