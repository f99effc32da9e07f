/* Gradients of (p, u, T), and the state that they give at a boundary. */
#ifndef GSIS_GRADIENT_H
#define GSIS_GRADIENT_H

#include "gsis-solve/domain/domain.h"

typedef struct {
    GasState along[3];
} Gradient;

static inline Gradient gradient_in(const Domain *domain, const GasState *gas, Index cell,
                                   int dimension)
{
    Gradient gradient = {0};
    for (Index t = domain->term_start[cell]; t < domain->term_start[cell + 1]; t++) {
        const Term *term = &domain->terms[t];
        const GasState difference = state_step(gas[term->cell], -1, gas[cell]);
        for (int d = 0; d < dimension; d++)
            gradient.along[d] = state_step(gradient.along[d], term->weight.at[d], difference);
    }
    return gradient;
}

static inline GasState increment_along(const Gradient *gradient, Vec3 way, int dimension)
{
    GasState increment = {0};
    for (int d = 0; d < dimension; d++)
        increment = state_step(increment, way.at[d], gradient->along[d]);
    return increment;
}

/* The squared size of a change, given 1 / p and 1 / T. */
static inline double relative_size(const GasState *change, double per_p, double per_T)
{
    return square(change->p * per_p) +
           per_T * (vec3_dot(change->u, change->u) + per_T * (square(change->T) + square(change->T_rot)));
}

/* Limited as the kinetic stage limits f. */
static inline GasState state_at_boundary(const Domain *domain, const GasState *gas, Index face)
{
    const SidePlace place = domain->boundary[face];
    const GasState *own = &gas[place.cell];
    const Gradient gradient = gradient_in(domain, gas, place.cell, 3);
    const GasState increment = increment_along(&gradient, side_of(domain, place.cell, place.side)->arm, 3);
    const double size = relative_size(&increment, 1 / own->p, 1 / own->T);
    GasState state = state_step(*own, 1 / (1 + 4 * square(size)), increment);
    state.T_rot = larger(state.T_rot, 0);
    return state;
}

#endif
