/* The boundary faces of a rank's piece, and their closure in the kinetic stage. */
#ifndef GSIS_FACES_H
#define GSIS_FACES_H

#include "gsis-solve/boundary/columns.h"
#include "gsis-solve/domain/flow.h"

typedef struct {
    const Domain *piece;
    BoundaryFace *faces;
    VelocityColumns columns;
    HalfRange discrete;
    Remembered *sums;
} Boundary;

/* `areas` are those of the case's boundaries, in the solver's unit. */
Boundary *boundary_new(const Domain *piece, const Case *setup, const Model *model,
                       const double *areas, const Quadrature *quadrature, EmissionSummer *sum);
void boundary_free(Boundary *boundary);
double boundary_bytes(const Sizes *sizes);

/* Changes to other velocities, and shifts what reaches the faces of `flow` by as much as that
 * shifts an equilibrium's. */
void boundary_regrid(Boundary *boundary, const Quadrature *quadrature, Flow *flow);

/* Sets the faces as if the gas in their cells were in equilibrium. */
void boundary_start(const Boundary *boundary, Flow *flow);

/* Closes a face of `flow` on the grid. `T` is a guess of its temperature. */
void boundary_close_face(const Boundary *boundary, Index face, Flux outgoing, double T, Flow *flow);

/* Closes each face on the grid, for the outflow of the kinetic step. `old` gave that step its
 * inflow. */
void boundary_close(const Boundary *boundary, const Flow *old, HalfStep *half);

#endif
