/* Gradients of (p, u, T), and the state that they give at a boundary. */
#ifndef GSIS_GRADIENT_H
#define GSIS_GRADIENT_H

#include "gsis-solve/domain/domain.h"

typedef struct {
    GasState along[3];
} Gradient;

static inline double slope_of(const Domain *domain, const GasState *gas, Index cell, int axis,
                              int k)
{
    double sum = 0;
    for (Index t = domain->term_start[cell]; t < domain->term_start[cell + 1]; t++)
        sum +=
            domain->terms[t].weight.at[axis] * (gas[domain->terms[t].cell].at[k] - gas[cell].at[k]);
    return sum;
}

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
    for (int d = 0; STATE_SIZE % 2 == 1 && d < dimension; d++)
        gradient->along[d].at[STATE_SIZE - 1] = slope_of(domain, gas, cell, d, STATE_SIZE - 1);
}

typedef struct {
    GasState face; /* extrapolated, and limited as the kinetic stage limits f */
    /*
     * The same, with the velocity that carries the cell's mass flux, extrapolated along the face
     * only. Extrapolated against an inflow, it would leave its own profile undetermined.
     */
    GasState inside;
    const GasState *own; /* the cell's */
    const Gradient *gradient;
    double distance; /* of the cell's centre from the face */
    double limiter;  /* the share of the gradient that reaches the face */
    double hoop;     /* u_r / r, or zero */
} NearbyGas;

static inline NearbyGas gas_at_boundary(const GasState *own, const Gradient *gradient,
                                        const Side *side)
{
    GasState increment = {0};
    for (int d = 0; d < 3; d++)
        increment = state_step(increment, side->arm.at[d], gradient->along[d]);
    double size = square(increment.p / own->p) + vec3_dot(increment.u, increment.u) / own->T;
    for (int k = AT_T; k < STATE_SIZE; k++)
        size += square(increment.at[k] / own->at[k]);
    const double limiter = (1 + 2 * size) / (1 + 2 * size + 2 * square(size));
    const GasState face = state_step(*own, limiter, increment);
    const double distance = vec3_dot(side->arm, side->normal);
    const Vec3 aside = vec3_step(side->arm, -distance, side->normal);
    Vec3 u = own->u;
    for (int d = 0; d < 3; d++)
        u = vec3_step(u, limiter * aside.at[d], gradient->along[d].u);
    GasState inside = face;
    inside.u = vec3_scale(density(own) / density(&face), u);
    return (NearbyGas){
        face, inside, own, gradient, larger(distance, 1e-6 * vec3_norm(side->arm)), limiter, 0};
}

#endif
