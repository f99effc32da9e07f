#include "libgsis/gas/collision.h"

/* The share of collisions that exchange energy with a mode, 1 / Z. Together they are at most all.
 */
static double inelastic_share(const Model *model, int m, double T)
{
    const Mode *mode = &model->species.modes[m];
    return 1 / larger(model->mode_count, mode_kind(mode)->collision_number(
                                             mode, &model->species, T * model->units.temperature));
}

ExchangeRates exchange_rates(const Model *model, double T)
{
    ExchangeRates rates = {{0}};
    EACH_MODE (m, model->mode_count)
        rates.at[m] = inelastic_share(model, m, T) / (T * viscosity(model, T));
    return rates;
}

/* Newton's method, which for a classical mode is exact in one step. */
double shared_temperature(const Model *model, int mode, const GasState *gas)
{
    enum { STEPS = 6 };
    const double capacity = model->modes[mode].capacity;
    double T = gas->T;
    for (int step = 0; step < (model->modes[mode].classical ? 1 : STEPS); step++)
        T += (1.5 * (gas->T - T) +
              capacity * (gas->T_mode[mode] - mode_equilibrium(model, mode, T))) /
             (1.5 + capacity * mode_slope(model, mode, T));
    return T;
}

/* The target moves ahead by what the force adds between collisions, with the energy of its work. */
static void push(const Model *model, Target *target)
{
    if (vec3_dot(model->force, model->force) == 0)
        return;
    const Vec3 gain = vec3_scale(1 / (target->rho * target->rate), model->force);
    for (Maxwellian *part = target->part; part <= target->part + model->mode_count; part++) {
        part->u = vec3_add(part->u, gain);
        part->T = larger(part->T - vec3_dot(gain, gain) / 3, 0.5 * part->T);
    }
}

Target collision_target(const Model *model, const GasState *gas, const Departure *departure)
{
    const double rho = density(gas);
    Target target = {
        .rate = gas->p / viscosity(model, gas->T),
        .rho = rho,
        .q = vec3_scale(model->translation.one_minus_Pr, departure->q),
        .part = {resolved_maxwellian(model, rho, gas)},
    };
    EACH_MODE (m, model->mode_count) {
        GasState relaxed = *gas;
        relaxed.T = shared_temperature(model, m, gas);
        relaxed.T_mode[m] = mode_equilibrium(model, m, relaxed.T);
        target.part[1 + m] =
            resolved_maxwellian(model, inelastic_share(model, m, gas->T) * rho, &relaxed);
        target.part[0].rho -= target.part[1 + m].rho;
        target.q_mode[m] = vec3_scale(model->modes[m].one_minus_Pr, departure->q_mode[m]);
    }
    push(model, &target);
    return target;
}
