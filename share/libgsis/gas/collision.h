/*
 * The collision term of Eq. (3), (target - f) / tau. A monatomic gas has Shakhov's target, Eq. (5):
 *
 *     M [1 + (1 - Pr) q . c / (5 p T) (c^2 / T - 5)],        c = v - u,
 *
 * where M is its Maxwellian. With internal modes it is a sum of such parts, as in Rykov's model: a
 * share 1 / Z for each mode, in which that mode is in equilibrium with translation, and the elastic
 * rest. Each mode's energy is one more distribution. Its target is capacity T_mode times the above,
 * plus M (1 - Pr) q_mode . c / p with the mode's own Pr.
 */
#ifndef GSIS_COLLISION_H
#define GSIS_COLLISION_H

#include "libgsis/gas/model.h"

typedef struct {
    double rate; /* 1 / tau */
    double rho;
    Vec3 q, q_mode[MAX_MODES];      /* each times its 1 - Pr */
    Maxwellian part[1 + MAX_MODES]; /* the elastic one first; all have one velocity */
} Target;

Target collision_target(const Model *model, const GasState *gas, const Departure *departure);

/* For each mode, 1 / (Z mu T). */
typedef struct {
    double at[MAX_MODES];
} ExchangeRates;

ExchangeRates exchange_rates(const Model *model, double T);

/* The temperature at which translation and one mode hold the energy that they have in `gas`. */
double shared_temperature(const Model *model, int mode, const GasState *gas);

/* The energy that the modes lose to translation, in unit volume and time: the term's moments. */
static inline Flux exchange_loss(const Model *model, const ExchangeRates *rates,
                                 const GasState *gas)
{
    Flux loss = {0};
    EACH_MODE (m, model->mode_count) {
        const double capacity = model->modes[m].capacity;
        const double warming = model->modes[m].classical
                                   ? (gas->T_mode[m] - gas->T) * capacity / (1.5 + capacity)
                                   : shared_temperature(model, m, gas) - gas->T;
        loss.internal[m] = rates->at[m] * square(gas->p) * 1.5 * warming;
    }
    return loss;
}

#endif
