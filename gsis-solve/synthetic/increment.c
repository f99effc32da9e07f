#include "gsis-solve/synthetic/increment.h"

/* The profile of a fast inflow is nearly free; following it by this much less keeps it from
 * swinging. */
static const double INFLOW_DAMPING = 0.02;

Baseline baseline_make(const Model *model, const BoundaryFace *face, const FaceFlow *kinetic,
                       const NearbyGas *gas)
{
    const HalfRange rule = half_range_continuous(model);
    const Flux equilibrium = half_range_flux(model, &gas->face, face->normal);
    const Arrival arrival = {kinetic->outgoing, gas->inside, kinetic->emission.T};
    /* Where far less arrives than a Maxwellian would bring, its whole change could overdraw that.
     */
    const double share = equilibrium.mass > 0 && equilibrium.energy > 0
                             ? clamp(smaller(kinetic->outgoing.mass / equilibrium.mass,
                                             kinetic->outgoing.energy / equilibrium.energy),
                                     0, 1)
                             : 0;
    return (Baseline){*kinetic, equilibrium, share, .closure = close_face(face, &rule, &arrival)};
}

/* Eq. (39) adds the change. Its ratio has the same fixed point, and keeps the sign. */
static double corrected(double value, double before, double after)
{
    return before > 0 && after > 0 ? value * after / before : larger(value + after - before, 0);
}

FaceFlow baseline_advance(const Model *model, const BoundaryFace *face, const Baseline *baseline,
                          const NearbyGas *gas)
{
    const HalfRange rule = half_range_continuous(model);
    const Emission *before = &baseline->closure.emission;
    const Flux change =
        flux_scale(baseline->share, flux_step(half_range_flux(model, &gas->face, face->normal), -1,
                                              baseline->equilibrium));
    FaceFlow flow = baseline->kinetic;
    flow.outgoing = flux_step(flow.outgoing, 1, change);
    Arrival arrival = {flow.outgoing, gas->inside, before->T};
    const double inflow = larger(0, -vec3_dot(before->u, face->normal));
    arrival.gas.u = vec3_step(arrival.gas.u, INFLOW_DAMPING * smaller(1, inflow),
                              vec3_sub(before->u, arrival.gas.u));
    const Closure after = close_face(face, &rule, &arrival);
    flow.net =
        flux_step(flow.net, 1,
                  flux_step(change, 1, flux_step(after.incoming, -1, baseline->closure.incoming)));
    flow.emission =
        (Emission){corrected(flow.emission.rho, before->rho, after.emission.rho), after.emission.u,
                   corrected(flow.emission.T, before->T, after.emission.T)};
    const double share = baseline->continuum.share;
    if (share > 0) {
        const ContinuumFlow dense = continuum_flow(model, face, &baseline->continuum, gas,
                                                   flow.emission.T, flow.outgoing.mass);
        const double T = flow.emission.T + share * (dense.T - flow.emission.T);
        flow.net = flux_step(flow.net, share, flux_step(dense.net, -1, flow.net));
        flow.emission.rho *= sqrt(flow.emission.T / T);
        flow.emission.T = T;
    }
    return flow;
}
