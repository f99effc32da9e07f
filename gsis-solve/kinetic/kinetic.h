/* The kinetic stage: from the state n to the half step n + 1/2, over all ranks. */
#ifndef GSIS_KINETIC_H
#define GSIS_KINETIC_H

#include "gsis-solve/kinetic/specular.h"
#include "gsis-solve/parallel/partition.h"
#include "gsis-solve/problem.h"

typedef struct Kinetic Kinetic;

/* They cannot if the first-order result is needed whole: by another sweep, mesh part or angle. */
bool sweeps_overlap(const Model *model, const Facts *facts, Storage storage, int parts);

/* The other calls are collective. The arguments outlive the result. */
Kinetic *kinetic_new(const Partition *partition, const Model *model, const Quadrature *quadrature,
                     const HalfRange *rule, const Problem *problem, Storage storage);
void kinetic_free(Kinetic *kinetic);

/* Picks the build of the kernel, before the first step or later. What was stored is rebuilt. */
void kinetic_use(Kinetic *kinetic, Transports builds);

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
