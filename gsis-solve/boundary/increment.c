#include "gsis-solve/boundary/increment.h"

FaceFlow continuum_wall_flow(const Model *model, const BoundaryFace *face, const FaceFlow *kinetic,
                             const NearbyGas *gas, const Departure *departure, double share)
{
    const HalfRange rule = half_range_continuous(model);
    const Flux outgoing =
        flux_step(half_range_flux(model, &gas->face, face->normal), 1,
                  half_range_departure(model, &gas->face, departure, face->normal));
    const Closure closure =
        close_face(face, &rule, &(Arrival){outgoing, gas->inside, kinetic->emission.T});
    FaceFlow flow = *kinetic;
    flow.outgoing = flux_step(flux_scale(1 - share, flow.outgoing), share, outgoing);
    flow.net =
        flux_step(flux_scale(1 - share, flow.net), share, flux_step(outgoing, 1, closure.incoming));
    return flow;
}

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
    return (Baseline){*kinetic, equilibrium, share, close_face(face, &rule, &arrival)};
}

/* The paper adds the change. Its ratio has the same fixed point, and keeps the sign. */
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
    /* The profile of a fast inflow is nearly free; following it a little less keeps it from
     * swinging. */
    Arrival arrival = {flow.outgoing, gas->inside, before->T};
    const double inflow = larger(0, -vec3_dot(before->u, face->normal));
    arrival.gas.u =
        vec3_step(arrival.gas.u, 0.02 * smaller(1, inflow), vec3_sub(before->u, arrival.gas.u));
    const Closure after = close_face(face, &rule, &arrival);
    flow.net =
        flux_step(flow.net, 1,
                  flux_step(change, 1, flux_step(after.incoming, -1, baseline->closure.incoming)));
    flow.emission =
        (Emission){corrected(flow.emission.rho, before->rho, after.emission.rho), after.emission.u,
                   corrected(flow.emission.T, before->T, after.emission.T)};
    return flow;
}
