/* How far an iteration is from a steady state. All calls are collective. */
#ifndef GSIS_MEASURE_H
#define GSIS_MEASURE_H

#include "gsis-solve/run.h"

typedef struct {
    double mass, energy;
} Balance;

/* The paper's criterion on rho, u and T, and the same on the wall parameters. NaN if `next` is
 * unsound. */
double measure_change(const Run *run, const Flow *old, const Flow *next);

/* The net flows out of the domain, over the sum of their magnitudes face by face. */
Balance measure_balance(const Run *run, const Flow *flow);

typedef struct {
    bool cold, hot;
} Pinned;

/* Whether a cooled or a heated wall is at the lowest or the highest temperature of the grid. */
Pinned measure_pinned(const Run *run, const Flow *half);

/* Gives a closed domain back the mass, and if it is insulated the energy, that it started with. */
void restore_totals(const Run *run, Flow *flow);

#endif
