/* How poorly the cells resolve a flow. */
#ifndef GSIS_ROUGHNESS_H
#define GSIS_ROUGHNESS_H

#include "gsis-solve/outer/run.h"

/*
 * Collective. For each cell of the piece, the share of the differences to its neighbours that its
 * gradient misses, by direction: 0 in a linear field, 1 across a step. It renews the halo of `gas`.
 * The caller frees the result.
 */
Tensor *roughness_of(const Run *run, GasState *gas);

#endif
