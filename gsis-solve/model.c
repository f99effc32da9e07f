#include "gsis-solve/model.h"

static void list_unknowns(Model *model)
{
    enum { UZ = 3, T_ROT = 5 };
    for (int k = 0; k < STATE_SIZE; k++)
        if ((k != UZ || model->dimension == 3) && (k != T_ROT || model->rotation > 0))
            model->unknowns[model->unknown_count++] = k;
}

Model model_make(const Case *setup, const Reference *units, int dimension, double coldest)
{
    const Gas *gas = &setup->gas;
    Model model = {
        .gas = *gas,
        .units = *units,
        .dimension = dimension,
        .axisymmetric = setup->geometry == GEOMETRY_AXISYMMETRIC,
        .viscosity = gas_viscosity(gas, units->temperature) * units->thermal_speed /
                     (units->pressure * units->length),
        .rotation = 0.5 * gas->rotational_degrees,
        .coldest = coldest / square(units->thermal_speed),
    };
    if (gas->model == MODEL_SHAKHOV && model.rotation > 0) {
        /* These shares make Chapman and Enskog's expansion return the given Eucken factors. */
        model.keep = 1 - 5 / (3 * gas->eucken_translation);
        model.keep_rot = 1 - 1 / gas->eucken_rotation;
    } else if (gas->model == MODEL_SHAKHOV) {
        model.keep = 1.0 / 3;
    }
    model.conductivity = 2.5 / (1 - model.keep);
    model.conductivity_rot = model.rotation / (1 - model.keep_rot);
    model.gamma = gas_gamma(gas);
    list_unknowns(&model);
    return model;
}

/* The share of collisions that exchange energy with rotation, 1 / Z. */
static double inelastic_share(const Model *model, double T)
{
    return 1 / larger(1, gas_collision_number(&model->gas, T * model->units.temperature));
}

double rotational_exchange(const Model *model, double T)
{
    const double capacity = 1.5 * model->rotation / (1.5 + model->rotation);
    return inelastic_share(model, T) * capacity / (T * viscosity(model, T));
}

Target collision_target(const Model *model, const GasState *gas, const Departure *departure)
{
    const double rho = density(gas);
    Target target = {
        .rate = gas->p / viscosity(model, gas->T),
        .u = gas->u,
        .q = vec3_scale(model->keep, departure->q),
        .q_rot = vec3_scale(model->keep_rot, departure->q_rot),
        .count = 1,
        .part = {{rho, larger(gas->T, model->coldest), gas->T_rot}},
    };
    if (model->rotation > 0) {
        const double share = inelastic_share(model, gas->T);
        const double mean = (1.5 * gas->T + model->rotation * gas->T_rot) / (1.5 + model->rotation);
        target.count = 2;
        target.part[0].rho = (1 - share) * rho;
        target.part[1].rho = share * rho;
        target.part[1].T = larger(mean, model->coldest);
        target.part[1].T_rot = mean;
    }
    return target;
}
