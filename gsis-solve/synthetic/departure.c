#include "gsis-solve/synthetic/departure.h"

/* In mean free paths: the width of a cell that takes half its stress and heat flux from NSF.
 * Thermal creep is then within 4% on cells of any width; 3 gives 10%, and 10 gives 25%. */
static const double THICK = 1.7;

/* The size of the departure at which NSF is half trusted, however thick the cell. */
static const double BREAKDOWN = 0.3;

/* The Knudsen number of the domain at which Fourier's law is half trusted. */
static const double RAREFIED = 0.1;

/* Stress and heat flux, over p and p sqrt(T). */
static double departure_size(const GasState *gas, const Departure *departure)
{
    double sum = vec3_dot(departure->q, departure->q) / gas->T;
    for (int k = 0; k < TENSOR_SIZE; k++)
        sum += (k <= ZZ ? 1 : 2) * square(departure->stress.at[k]);
    return sqrt(sum) / gas->p;
}

double nsf_validity(const GasState *gas, const Departure *nsf)
{
    return 1 / (1 + square(square(departure_size(gas, nsf) / BREAKDOWN)));
}

double thickness(double mean_free_path, double width)
{
    return 1 - 1 / (1 + square(square(square(width / (THICK * mean_free_path)))));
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
    return (Regime){mu, thinness(path, width), thickness(path, width),
                    thinness(RAREFIED * span, path)};
}

Departure nsf_departure(const Model *model, double mu, const Gradient *gradient, double hoop)
{
    const GasState *x = &gradient->along[0];
    const GasState *y = &gradient->along[1];
    const GasState *z = &gradient->along[2];
    const double mean = (x->u.x + y->u.y + z->u.z + hoop) / 3;
    return (Departure){
        vec3_scale(-mu * model->conductivity, vec3(x->T, y->T, z->T)),
        vec3_scale(-mu * model->conductivity_rot, vec3(x->T_rot, y->T_rot, z->T_rot)),
        {{2 * mu * (mean - x->u.x), 2 * mu * (mean - y->u.y), 2 * mu * (mean - z->u.z - hoop),
          -mu * (x->u.y + y->u.x), -mu * (y->u.z + z->u.y), -mu * (x->u.z + z->u.x)}},
    };
}

Departure departure_step(Departure a, double factor, const Departure *b)
{
    a.q = vec3_step(a.q, factor, b->q);
    a.q_rot = vec3_step(a.q_rot, factor, b->q_rot);
    for (int k = 0; k < TENSOR_SIZE; k++)
        a.stress.at[k] += factor * b->stress.at[k];
    return a;
}

/*
 * A collision keeps the share `keep` of the heat flux that made the target, so in a dense gas a
 * kinetic step goes only 1 - keep of the way to the right one. This goes the rest. Thin cells go
 * less far, since their shortest waves need none of it.
 */
static Vec3 relaxed_heat_flux(const Regime *regime, Vec3 old, Vec3 half, double keep)
{
    const double share = regime->continuum * (1 - 0.4 * regime->thinness);
    return vec3_step(half, share * keep / (1 - keep), vec3_sub(half, old));
}

/*
 * In a very thick cell the true higher-order terms are far smaller than the truncation error of the
 * kinetic ones, which on an irregular mesh would stir the gas faster than heat diffuses.
 */
Departure better_departure(const Model *model, const Regime *regime, const Departure *old,
                           const Departure *half, const Departure *nsf)
{
    const Departure kinetic = {relaxed_heat_flux(regime, old->q, half->q, model->keep),
                               relaxed_heat_flux(regime, old->q_rot, half->q_rot, model->keep_rot),
                               half->stress};
    return departure_step(departure_step(kinetic, -regime->thickness, &kinetic), regime->thickness,
                          nsf);
}
