/* The gas in the solver's units: the flow's own length, thermal speed and density. */
#ifndef GSIS_MODEL_H
#define GSIS_MODEL_H

#include "libgsis/gas/gas.h"
#include "libgsis/gas/state.h"

/* The coefficients of translation, or of a mode. */
typedef struct {
    double capacity;     /* half its degrees of freedom */
    double conductivity; /* over the viscosity */
    double one_minus_Pr; /* the share of its heat flux that survives a collision */
    bool classical;      /* in equilibrium its T_mode is T */
} EnergyStore;

/* It holds no pointer, so it can be sent to other ranks. */
typedef struct {
    Species species;
    Reference units;
    int dimension;
    bool axisymmetric;
    double viscosity; /* at T = 1 */
    double gamma;
    double coldest; /* no Maxwellian on the velocity grid is colder */
    Vec3 force;     /* on unit volume, in place of a pressure drop across periodic sides */
    Vec3 centre;    /* of the gas, if there is such a force */
    EnergyStore translation, modes[MAX_MODES];
    int mode_count;
    int unknown_count;
    int unknowns[STATE_SIZE]; /* the places in a GasState and a Flux that are in use */
} Model;

/* `coldest` is R T in SI units. */
Model model_make(const Gas *gas, const Reference *units, int dimension, bool axisymmetric,
                 double coldest);

/* The T_mode of a mode in equilibrium at T. */
static inline double mode_equilibrium(const Model *model, int mode, double T)
{
    const double unit = model->units.temperature;
    return model->modes[mode].classical ? T
                                        : mode_level(&model->species.modes[mode], T * unit) / unit;
}

/* Its derivative by T. */
double mode_slope(const Model *model, int mode, double T);

/* The energy of all modes in equilibrium at T, for unit mass, and its derivative. */
double internal_energy(const Model *model, double T);
double internal_capacity(const Model *model, double T);

static inline GasState equilibrium_state(const Model *model, double p, Vec3 u, double T)
{
    GasState gas = {.p = p, .u = u, .T = T};
    EACH_MODE (m, MAX_MODES)
        gas.T_mode[m] = m < model->mode_count ? mode_equilibrium(model, m, T) : 1;
    return gas;
}

/* A Maxwellian that the velocity grid resolves: colder gas is given the grid's floor. */
Maxwellian resolved_maxwellian(const Model *model, double rho, const GasState *gas);

/* Multiplies the temperatures of translation and of the modes. */
static inline void state_heat(const Model *model, double factor, GasState *gas)
{
    gas->T *= factor;
    EACH_MODE (m, model->mode_count)
        gas->T_mode[m] *= factor;
}

/* Adds the energy that the flux's mass carries in the modes of `gas`. */
static inline Flux with_internal_energy(const Model *model, const GasState *gas, Flux flux)
{
    EACH_MODE (m, model->mode_count)
        flux_add_internal(&flux, m, flux.mass * model->modes[m].capacity * gas->T_mode[m]);
    return flux;
}

static inline Flux conserved(const Model *model, const GasState *gas)
{
    const double rho = density(gas);
    return with_internal_energy(
        model, gas,
        (Flux){.mass = rho,
               .momentum = vec3_scale(rho, gas->u),
               .energy = 1.5 * gas->p + 0.5 * rho * vec3_dot(gas->u, gas->u)});
}

/* Adds the energy that the modes of gas of density rho take up in a `change` of its state. */
static inline Flux with_internal_change(const Model *model, double rho, const GasState *change,
                                        Flux flux)
{
    EACH_MODE (m, model->mode_count)
        flux_add_internal(&flux, m, rho * model->modes[m].capacity * change->T_mode[m]);
    return flux;
}

/* The change of the conserved quantities for a small change of the state. */
static inline Flux conserved_change(const Model *model, const GasState *gas, const GasState *change)
{
    const double rho = density(gas);
    const double more = (change->p - rho * change->T) / gas->T;
    const Flux motion = {.mass = more,
                         .momentum = vec3_step(vec3_scale(more, gas->u), rho, change->u),
                         .energy = 1.5 * change->p + 0.5 * more * vec3_dot(gas->u, gas->u) +
                                   rho * vec3_dot(gas->u, change->u)};
    return with_internal_change(model, rho, change, with_internal_energy(model, gas, motion));
}

/* What the force gives unit volume of gas that moves at u, in unit time. */
static inline Flux forcing(const Model *model, Vec3 u)
{
    return (Flux){.momentum = model->force, .energy = vec3_dot(model->force, u)};
}

/* Eq. (4). */
static inline double viscosity(const Model *model, double T)
{
    return model->viscosity * pow(T, model->species.omega);
}

/* Eq. (8). */
static inline double free_path_for(double mu, const GasState *gas)
{
    return mu * sqrt(0.5 * M_PI * gas->T) / gas->p;
}

static inline double mean_free_path(const Model *model, const GasState *gas)
{
    return free_path_for(viscosity(model, gas->T), gas);
}

/* Newton's and Fourier's laws, Eq. (9), for the gradients along x, y and z. `hoop` is u_r / r. */
Departure nsf_departure(const Model *model, double mu, const GasState along[3], double hoop);

/* Square metres, or metres in a planar case, in the solver's unit of area. */
static inline double unit_area(const Model *model)
{
    const double L = model->units.length;
    if (model->axisymmetric)
        return 2 * M_PI * L * L;
    return model->dimension == 2 ? L : L * L;
}

#endif
