/*
 * The correction of a kinetic step in thin gas. There the step is slow only to move mass and energy
 * over many flights from wall to wall: down a duct, or through a hole. So each cell's distribution
 * is scaled, in density and in speed, by the factors that balance both in every cell if a change of
 * either spreads by Knudsen diffusion. A step that is balanced already is left as it is.
 */
#ifndef GSIS_REBALANCE_H
#define GSIS_REBALANCE_H

#include "gsis-solve/boundary/faces.h"
#include "gsis-solve/parallel/partition.h"
#include "gsis-solve/problem/problem.h"

typedef struct Rebalance Rebalance;

/* All calls are collective. The arguments outlive the result. */
Rebalance *rebalance_new(const Partition *partition, const Boundary *boundary, const Facts *facts);
void rebalance_free(Rebalance *rebalance);

/* Makes `next` of the half step. False if the balances could not be solved. */
bool rebalance_step(Rebalance *rebalance, const HalfStep *half, Flow *next);

#endif
