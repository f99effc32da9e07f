/* Gradients of (p, u, T), and the state that they give at a boundary. */
#ifndef GSIS_GRADIENT_H
#define GSIS_GRADIENT_H

#include "gsis-solve/domain/domain.h"

typedef struct {
    GasState along[3];
} Gradient;

/* Sets the first `dimension` directions. */
static inline __attribute__((always_inline)) void find_gradient(const Domain *domain,
                                                                const GasState *gas, Index cell,
                                                                int dimension, Gradient *gradient)
{
    typedef double Pair __attribute__((vector_size(2 * sizeof(double)), aligned(8), may_alias));
    enum { PAIRS = STATE_SIZE / 2 };
    Pair sums[3][PAIRS] = {0};
    const Pair *own = (const Pair *)gas[cell].at;
    for (Index t = domain->term_start[cell]; t < domain->term_start[cell + 1]; t++) {
        const Term *term = &domain->terms[t];
        const Pair *other = (const Pair *)gas[term->cell].at;
#pragma GCC unroll 9
        for (int i = 0; i < dimension * PAIRS; i++)
            sums[i / PAIRS][i % PAIRS] +=
                term->weight.at[i / PAIRS] * (other[i % PAIRS] - own[i % PAIRS]);
    }
#pragma GCC unroll 9
    for (int i = 0; i < dimension * PAIRS; i++)
        ((Pair *)gradient->along[i / PAIRS].at)[i % PAIRS] = sums[i / PAIRS][i % PAIRS];
}

/* Limited as the kinetic stage limits f. */
static inline GasState state_at_boundary(const GasState *own, const Gradient *gradient,
                                         const Side *side)
{
    GasState increment = {0};
    for (int d = 0; d < 3; d++)
        increment = state_step(increment, side->arm.at[d], gradient->along[d]);
    const double size = square(increment.p / own->p) + vec3_dot(increment.u, increment.u) / own->T +
                        square(increment.T / own->T) + square(increment.T_rot / own->T_rot);
    return state_step(*own, (1 + 2 * size) / (1 + 2 * size + 2 * square(size)), increment);
}

#endif
