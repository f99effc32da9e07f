/* The state of the iteration on a rank's piece. It is all that one iteration hands to the next. */
#ifndef GSIS_FLOW_H
#define GSIS_FLOW_H

#include "gsis-solve/domain/domain.h"
#include "libgsis/boundary/closure.h"

/* Flows are for unit area, along the normal out of the gas. */
typedef struct {
    Emission emission;
    Flux outgoing; /* carried by the molecules that reach the face */
    Flux net;
    double kinetic_energy_flux; /* net, as summed over the discrete velocities */
} FaceFlow;

/* Cell arrays have room for the halo. */
typedef struct {
    GasState *gas;
    Departure *departure;
    FaceFlow *faces;
} Flow;

/* What the kinetic step finds: the state n + 1/2 of Eq. (22). */
typedef struct {
    Flow flow;
    Flux *outflow; /* through each side of each cell, times its area */
    double *hoop;  /* axisymmetric: the radial momentum that a cell gains from the angular term */
} HalfStep;

Flow flow_make(const Domain *piece);
void flow_copy(const Domain *piece, Flow *to, const Flow *from);
void flow_free(Flow *flow);
double flow_bytes(const Sizes *sizes);

HalfStep half_step_make(const Domain *piece);
void half_step_free(HalfStep *half);
double half_step_bytes(const Sizes *sizes);

#endif
