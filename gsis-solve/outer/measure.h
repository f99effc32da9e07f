/* How far an iteration is from a steady state. All calls are collective. */
#ifndef GSIS_MEASURE_H
#define GSIS_MEASURE_H

#include "gsis-solve/outer/run.h"

typedef struct {
    double mass, energy, momentum;
} Balance;

/* Eq. (44) on rho, u and the temperatures, and the same on the wall parameters. NaN if `next` is
 * unsound. */
double measure_change(const Run *run, const Flow *old, const Flow *next);

/*
 * The root mean square of the relative changes of density and temperature. Every cell counts alike,
 * so that no region is overlooked for being small or thin.
 */
double measure_regions(const Run *run, const Flow *old, const Flow *next);

/* The net flows out of the domain, over the sum of their magnitudes face by face. Momentum
 * is taken less the mean pressure, and along the axis alone if the flow is axisymmetric. */
Balance measure_balance(const Run *run, const Flow *flow);

static inline double worst_of(Balance balance)
{
    return larger(balance.mass, larger(balance.energy, balance.momentum));
}

enum { BALANCE_OVER_TOLERANCE = 50, ERROR_OVER_TOLERANCE = 10 };

/* What a converged run's balances stay below. Not collective. */
double balance_limit(const Run *run);

/* Gives a closed domain back the mass, and if it is insulated the energy, that it started with. */
void restore_totals(const Run *run, Flow *flow);

#endif
