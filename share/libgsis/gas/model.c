#include "libgsis/gas/model.h"

/* The relative step of a central difference. */
static const double DIFFERENCE = 1e-4;

static void list_unknowns(Model *model)
{
    for (int k = 0; k < AT_MODES + model->mode_count; k++)
        if (k != AT_U + 2 || model->dimension == 3)
            model->unknowns[model->unknown_count++] = k;
}

/* These shares make Chapman and Enskog's expansion return the given Eucken factors. */
static void set_stores(Model *model)
{
    const Species *species = &model->species;
    model->translation =
        (EnergyStore){1.5, 1.5 * species->eucken, 1 - 5 / (3 * species->eucken), true};
    model->mode_count = species->mode_count;
    EACH_MODE (m, species->mode_count) {
        const Mode *mode = &species->modes[m];
        model->modes[m] = (EnergyStore){0.5 * mode->degrees, 0.5 * mode->degrees * mode->eucken,
                                        1 - 1 / mode->eucken, !mode_kind(mode)->energy};
    }
}

Model model_make(const Gas *gas, const Reference *units, int dimension, bool axisymmetric,
                 double coldest)
{
    Model model = {
        .species = *gas_bulk(gas),
        .units = *units,
        .dimension = dimension,
        .axisymmetric = axisymmetric,
        .viscosity = gas_viscosity(gas, units->temperature) * units->thermal_speed /
                     (units->pressure * units->length),
        .gamma = gas_gamma(gas),
        .coldest = coldest / square(units->thermal_speed),
    };
    set_stores(&model);
    list_unknowns(&model);
    return model;
}

double mode_slope(const Model *model, int mode, double T)
{
    if (model->modes[mode].classical)
        return 1;
    const double step = DIFFERENCE * T;
    return (mode_equilibrium(model, mode, T + step) - mode_equilibrium(model, mode, T - step)) /
           (2 * step);
}

double internal_energy(const Model *model, double T)
{
    double sum = 0;
    EACH_MODE (m, model->mode_count)
        sum += model->modes[m].capacity * mode_equilibrium(model, m, T);
    return sum;
}

double internal_capacity(const Model *model, double T)
{
    double sum = 0;
    EACH_MODE (m, model->mode_count)
        sum += model->modes[m].capacity * mode_slope(model, m, T);
    return sum;
}

Maxwellian resolved_maxwellian(const Model *model, double rho, const GasState *gas)
{
    Maxwellian maxwellian = {rho, gas->u, .T = larger(gas->T, model->coldest)};
    EACH_MODE (m, MAX_MODES)
        maxwellian.T_mode[m] = gas->T_mode[m];
    return maxwellian;
}

Departure nsf_departure(const Model *model, double mu, const GasState along[3], double hoop)
{
    const GasState *x = &along[0];
    const GasState *y = &along[1];
    const GasState *z = &along[2];
    const double mean = (x->u.x + y->u.y + z->u.z + hoop) / 3;
    Departure nsf = {
        .q = vec3_scale(-mu * model->translation.conductivity, vec3(x->T, y->T, z->T)),
        .stress = {{2 * mu * (mean - x->u.x), 2 * mu * (mean - y->u.y),
                    2 * mu * (mean - z->u.z - hoop), -mu * (x->u.y + y->u.x),
                    -mu * (y->u.z + z->u.y), -mu * (x->u.z + z->u.x)}},
    };
    EACH_MODE (m, model->mode_count)
        nsf.q_mode[m] = vec3_scale(-mu * model->modes[m].conductivity,
                                   vec3(x->T_mode[m], y->T_mode[m], z->T_mode[m]));
    return nsf;
}
