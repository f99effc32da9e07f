#include "gsis-solve/boundary/increment.h"

Baseline baseline_make(const Model *model, const BoundaryFace *face, const FaceFlow *kinetic,
                       const GasState *gas)
{
    const HalfRange rule = half_range_continuous(model);
    const Flux equilibrium = half_range_flux(model, gas, face->normal);
    const Arrival arrival = {kinetic->outgoing, *gas, kinetic->emission.T};
    /* Where far less arrives than a Maxwellian would bring, its whole change could overdraw that. */
    const double share = equilibrium.mass > 0 && equilibrium.energy > 0
                             ? clamp(smaller(kinetic->outgoing.mass / equilibrium.mass,
                                             kinetic->outgoing.energy / equilibrium.energy),
                                     0, 1)
                             : 0;
    return (Baseline){*kinetic, equilibrium, share, close_face(face, &rule, &arrival)};
}

/* The paper adds the change. Its ratio has the same fixed point, and keeps the sign. */
static double corrected(double value, double before, double after)
{
    return before > 0 && after > 0 ? value * after / before : larger(value + after - before, 0);
}

FaceFlow baseline_advance(const Model *model, const BoundaryFace *face, const Baseline *baseline,
                          const GasState *gas)
{
    const HalfRange rule = half_range_continuous(model);
    const Emission *before = &baseline->closure.emission;
    const Flux change = flux_scale(
        baseline->share,
        flux_step(half_range_flux(model, gas, face->normal), -1, baseline->equilibrium));
    FaceFlow flow = baseline->kinetic;
    flow.outgoing = flux_step(flow.outgoing, 1, change);
    const Closure after = close_face(face, &rule, &(Arrival){flow.outgoing, *gas, before->T});
    flow.net = flux_step(flow.net, 1,
                         flux_step(change, 1, flux_step(after.incoming, -1, baseline->closure.incoming)));
    flow.emission = (Emission){corrected(flow.emission.rho, before->rho, after.emission.rho),
                               after.emission.u,
                               corrected(flow.emission.T, before->T, after.emission.T)};
    return flow;
}
