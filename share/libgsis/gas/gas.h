/* A gas and the reference state of a case, in SI units. */
#ifndef GSIS_GAS_H
#define GSIS_GAS_H

#include "libgsis/math/vec3.h"

#include <stdbool.h>

#define BOLTZMANN 1.380649e-23
#define STEFAN_BOLTZMANN 5.670374419e-8

typedef enum { MODEL_SHAKHOV, MODEL_BGK } CollisionModel;

typedef struct {
    CollisionModel model;
    double mass;
    /* mu = viscosity (T / viscosity_temperature)^omega */
    double viscosity, viscosity_temperature, omega;
    int rotational_degrees;  /* 0, 2 or 3 */
    bool parker;             /* whether the collision number follows Parker's formula */
    double collision_number; /* on tau = mu / p, if constant */
    double parker_limit, parker_temperature;
    double eucken_translation, eucken_rotation;
    double vibration_temperature; /* characteristic; 0 if the gas has none */
} Gas;

/* The free stream, or the mean state of a closed domain. */
typedef struct {
    double length, area;
    double temperature, density, pressure, knudsen;
    double thermal_speed; /* c0 = sqrt(R T0) */
    double speed;
    Vec3 direction; /* unit */
} Reference;

static inline double gas_constant(const Gas *gas)
{
    return BOLTZMANN / gas->mass;
}

double gas_viscosity(const Gas *gas, double temperature);

/* On tau = mu / p, whether constant or Parker's. */
double gas_collision_number(const Gas *gas, double temperature);

/* The ratio of specific heats. */
double gas_gamma(const Gas *gas);

/* From the Eucken factors, which a case sets for every gas and model. */
double gas_conductivity(const Gas *gas, double temperature);

/* The text of share/gases.ini. */
const char *gas_table(void);

#endif
