#include "gsis-solve/synthetic/departure.h"

/* In mean free paths: the width of a cell that takes half its stress and heat flux from NSF.
 * Thermal creep is then within 4% on cells of any width; 3 gives 10%, and 10 gives 25%. */
static const double THICK = 1.7;

/* The size of the departure at which NSF is half trusted, however thick the cell. */
static const double BREAKDOWN = 0.3;

/* The Knudsen number of the domain at which Fourier's law is half trusted. */
static const double RAREFIED = 0.1;

/* The share of the heat flux's correction that thin cells leave out, or their shortest waves would
 * overshoot. */
static const double THIN_RELIEF = 0.4;

/* Stress and heat flux, over p and p sqrt(T). */
static double departure_size(const GasState *gas, const Departure *departure)
{
    double sum = vec3_dot(departure->q, departure->q) / gas->T;
    for (int k = 0; k < TENSOR_SIZE; k++)
        sum += (k <= ZZ ? 1 : 2) * square(departure->stress.at[k]);
    return sqrt(sum) / gas->p;
}

double nsf_share(const GasState *gas, const Departure *nsf, double width_in_paths, double trust)
{
    const double thick = square(square(trust * square(width_in_paths / THICK)));
    return (1 - 1 / (1 + thick)) /
           (1 + square(square(departure_size(gas, nsf) / (trust * BREAKDOWN))));
}

Regime regime_of(const Model *model, const Domain *domain, Index cell, const GasState *gas,
                 double span)
{
    const double mu = viscosity(model, gas->T);
    const double path = free_path_for(mu, gas);
    double width = HUGE_VAL;
    for (int s = 0; s < domain->cells[cell].side_count; s++) {
        const Side *side = side_of(domain, cell, s);
        width = smaller(width, 2 * fabs(vec3_dot(side->arm, side->normal)));
    }
    return (Regime){mu, thinness(path, width), width / path, 0, thinness(RAREFIED * span, path)};
}

/*
 * A collision keeps the share 1 - Pr of the heat flux that made the target, so in a dense gas a
 * kinetic step goes only the share Pr of the way to the right one. This goes the rest.
 */
static Vec3 relaxed_heat_flux(const Regime *regime, Vec3 old, Vec3 half, const EnergyStore *store)
{
    const double share = regime->continuum * (1 - THIN_RELIEF * regime->thinness);
    return vec3_step(half, share * store->one_minus_Pr / (1 - store->one_minus_Pr),
                     vec3_sub(half, old));
}

/*
 * In a very thick cell the true higher-order terms are far smaller than the truncation error of the
 * kinetic ones, which on an irregular mesh would stir the gas faster than heat diffuses.
 */
Departure better_departure(const Model *model, const Regime *regime, const Departure *old,
                           const Departure *half, const Departure *nsf)
{
    Departure kinetic = *half;
    kinetic.q = relaxed_heat_flux(regime, old->q, half->q, &model->translation);
    EACH_MODE (m, model->mode_count)
        kinetic.q_mode[m] =
            relaxed_heat_flux(regime, old->q_mode[m], half->q_mode[m], &model->modes[m]);
    return departure_step(departure_step(kinetic, -regime->thickness, &kinetic), regime->thickness,
                          nsf);
}
