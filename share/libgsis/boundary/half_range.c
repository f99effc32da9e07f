#include "libgsis/boundary/half_range.h"

/* The closed form needs no grid, but a wall far below the grid's floor would mislead the next step.
 */
static const double BELOW_FLOOR = 0.1;

HalfRange half_range_continuous(const Model *model)
{
    return (HalfRange){
        .model = model, .coldest = BELOW_FLOOR * model->coldest, .hottest = HUGE_VAL};
}

Flux half_range_flux(const Model *model, const GasState *gas, Vec3 normal)
{
    const double rho = density(gas);
    const double a = sqrt(gas->T);
    const double un = vec3_dot(gas->u, normal);
    const double xi = un / (M_SQRT2 * a);
    const double phi = 0.5 * erfc(-xi);
    const double psi = exp(-xi * xi) / sqrt(2 * M_PI);
    const double mass = rho * (un * phi + a * psi);
    /* H2 and H3 are written in terms of H1. */
    return with_internal_energy(
        model, gas,
        (Flux){.mass = mass,
               .momentum = vec3_step(vec3_scale(mass, gas->u), gas->p * phi, normal),
               .energy =
                   mass * (0.5 * vec3_dot(gas->u, gas->u) + 2 * gas->T) + 0.5 * gas->p * un * phi});
}

static UnitEmission discrete_emission(const HalfRange *rule, Vec3 normal, Vec3 u, double T)
{
    EmissionSums sums = rule->sum(rule->columns, normal, u, T);
    if (rule->model->dimension == 2)
        sums.drift.z = 0;
    /* A planar grid does not carry the motion across its plane. */
    const double hidden = shape_of(rule->model).planar ? 0.5 : 0;
    const double energy = 0.5 * sums.energy + vec3_dot(u, sums.drift) +
                          sums.mass * (0.5 * vec3_dot(u, u) + hidden * T);
    const double variance =
        sums.mass < 0 ? sums.energy_again / sums.mass - square(sums.energy / sums.mass) : 0;
    const GasState wall = equilibrium_state(rule->model, T, u, T);
    const Flux motion = {
        .mass = sums.mass, .momentum = vec3_step(sums.drift, sums.mass, u), .energy = energy};
    return (UnitEmission){with_internal_energy(rule->model, &wall, motion),
                          internal_capacity(rule->model, T) + hidden + variance / square(2 * T)};
}

UnitEmission half_range_emission(const HalfRange *rule, Vec3 normal, Vec3 u, double T)
{
    if (!rule->sum) { /* Eq. (32) */
        const GasState gas = equilibrium_state(rule->model, T, u, T);
        return (UnitEmission){
            flux_scale(-1, half_range_flux(rule->model, &gas, vec3_scale(-1, normal))),
            2 + internal_capacity(rule->model, T)};
    }
    Remembered *last = rule->last;
    if (last->T != T || vec3_norm(vec3_sub(last->u, u)) != 0)
        *last = (Remembered){u, T, discrete_emission(rule, normal, u, larger(T, rule->coldest))};
    return last->unit;
}
