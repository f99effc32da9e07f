/* The state of the gas at any point, by linear reconstruction in the cell that holds it. */
#ifndef GSIS_SAMPLER_H
#define GSIS_SAMPLER_H

#include "libgsis/solution/survey.h"

typedef struct Sampler Sampler;

Sampler *sampler_new(const Survey *survey);
void sampler_free(Sampler *sampler);

/*
 * False outside the gas. A point on a boundary is inside, and so is one on the curve that the
 * boundary's flat faces stand for. A planar case is the same at every z, and an
 * axisymmetric one fills the whole body of revolution.
 */
bool sampler_state(const Sampler *sampler, Vec3 point, CellSolution *state);

/* Fills a row as survey_put_state does. Outside the gas all but the position is left empty. */
bool sampler_put_row(const Sampler *sampler, Table *table, size_t row, Vec3 point);

#endif
