#include "gsis-solve/boundary/half_range.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

HalfRange half_range_continuous(const Model *model)
{
    return (HalfRange){.model = model, .coldest = 0.1 * model->coldest, .hottest = HUGE_VAL};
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
    const double rotation = mass * model->rotation * gas->T_rot;
    /* The paper's H2 and H3, written in terms of H1. */
    return (Flux){
        {mass, vec3_step(vec3_scale(mass, gas->u), gas->p * phi, normal),
         mass * (0.5 * vec3_dot(gas->u, gas->u) + 2 * gas->T) + 0.5 * gas->p * un * phi + rotation,
         rotation}};
}

static UnitEmission discrete_emission(const HalfRange *rule, Vec3 normal, Vec3 u, double T)
{
    EmissionSums sums = rule->sum(rule->columns, normal, u, T);
    if (rule->model->dimension == 2)
        sums.drift.z = 0;
    /* Energy that the grid does not carry: rotation, and motion across a plane. */
    const double hidden = rule->model->rotation + (rule->columns->planar ? 0.5 : 0);
    const double energy = 0.5 * sums.energy + vec3_dot(u, sums.drift) +
                          sums.mass * (0.5 * vec3_dot(u, u) + hidden * T);
    const double variance =
        sums.mass < 0 ? sums.energy_again / sums.mass - square(sums.energy / sums.mass) : 0;
    return (UnitEmission){{{sums.mass, vec3_step(sums.drift, sums.mass, u), energy,
                            sums.mass * rule->model->rotation * T}},
                          hidden + variance / square(2 * T)};
}

UnitEmission half_range_emission(const HalfRange *rule, Vec3 normal, Vec3 u, double T)
{
    if (!rule->columns) {
        const GasState gas = {{T, u, T, T}};
        return (UnitEmission){
            flux_scale(-1, half_range_flux(rule->model, &gas, vec3_scale(-1, normal))),
            2 + rule->model->rotation};
    }
    Remembered *last = rule->last;
    if (last->T != T || vec3_norm(vec3_sub(last->u, u)) != 0)
        *last = (Remembered){u, T, discrete_emission(rule, normal, u, larger(T, rule->coldest))};
    return last->unit;
}

VelocityColumns velocity_columns_make(const Quadrature *quadrature)
{
    VelocityColumns columns = {.count =
                                   (quadrature->count + WIDE_BLOCK - 1) / WIDE_BLOCK * WIDE_BLOCK,
                               .planar = quadrature->space == VELOCITIES_PLANAR};
    columns.weight = allocate_aligned(4 * (size_t)columns.count, sizeof(double));
    for (int d = 0; d < 3; d++)
        columns.velocity[d] = columns.weight + (size_t)(d + 1) * (size_t)columns.count;
    for (int k = 0; k < quadrature->count; k++) {
        columns.weight[k] = quadrature->weight[k];
        for (int d = 0; d < 3; d++)
            columns.velocity[d][k] = quadrature->velocity[k].at[d];
    }
    return columns;
}

void velocity_columns_free(VelocityColumns *columns)
{
    free(columns->weight);
}
