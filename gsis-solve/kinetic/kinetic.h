/* The kinetic stage: from the state n to the half step n + 1/2, over all ranks. */
#ifndef GSIS_KINETIC_H
#define GSIS_KINETIC_H

#include "gsis-solve/boundary/faces.h"
#include "gsis-solve/kinetic/specular.h"
#include "gsis-solve/parallel/partition.h"
#include "gsis-solve/problem/problem.h"

typedef struct Kinetic Kinetic;

/* How the velocities of a problem fall into blocks, and what sweeping one takes. */
typedef struct {
    const Transport *transport;
    Blocks blocks; /* counted, but not listed */
    double visits; /* to a cell in a sweep, on average */
} Workload;

Workload kinetic_workload(const Domain *whole, const Quadrature *quadrature, const Facts *facts,
                          Transports builds);

/* The memory of a rank, whose mesh part is of the size `part`. */
double kinetic_bytes(const Model *model, const Quadrature *quadrature, const Facts *facts,
                     Storage storage, Layout layout, const Workload *load, const Sizes *part);

/* The other calls are collective. The arguments outlive the result. */
Kinetic *kinetic_new(const Partition *partition, const Model *model, const Quadrature *quadrature,
                     const Boundary *boundary, const Problem *problem, Storage storage);
void kinetic_free(Kinetic *kinetic);

/* Picks the build of the kernel, before the first step or later. What was stored is rebuilt. */
void kinetic_use(Kinetic *kinetic, Transports builds);

/* For when other velocities have taken the place of `old`. kinetic_use must follow. */
void kinetic_regrid(Kinetic *kinetic, const Quadrature *old, const HalfRange *rule);

Specular *kinetic_specular(const Kinetic *kinetic);

/* Fixes the face ratios of a stored distribution, which can cycle for ever at the edge of a shadow.
 * False if they are fixed already. */
bool kinetic_freeze(Kinetic *kinetic);

/*
 * Sets the cells and outflows of `half`, halo included. On entry it holds the last half step, or
 * a copy of `flow`. Loops through mirrors are closed to the relative `tolerance`.
 */
void kinetic_step(Kinetic *kinetic, const Flow *flow, double tolerance, HalfStep *half);

#endif
