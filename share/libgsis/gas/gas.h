/* A gas and the reference state of a case, in SI units. model.h has them in the solver's. */
#ifndef GSIS_GAS_H
#define GSIS_GAS_H

#include "libgsis/gas/mode.h"
#include "libgsis/math/vec3.h"

#define BOLTZMANN 1.380649e-23
#define STEFAN_BOLTZMANN 5.670374419e-8

enum { MAX_SPECIES = 1 };

typedef enum { MODEL_SHAKHOV, MODEL_BGK } CollisionModel;

struct Species {
    CollisionModel model;
    double mass;
    double viscosity, viscosity_temperature, omega; /* the power law of Eq. (4) */
    double eucken;                                  /* of translation: 5 / (3 Pr) */
    double vibration_temperature;                   /* only for a warning; 0 if it has none */
    int mode_count;
    Mode modes[MAX_MODES];
};

typedef struct {
    int species_count;
    Species species[MAX_SPECIES];
} Gas;

/* The free stream, or the mean state of a closed domain. */
typedef struct {
    double length, area;
    double temperature, density, pressure, knudsen;
    double thermal_speed; /* c0 = sqrt(R T0) */
    double speed;
    Vec3 direction; /* unit */
} Reference;

/* Reads the section [gas]. Errors go to the reader's document, and leave a usable stand-in. */
void gas_read(struct KeyReader *reader, Gas *gas);

/* The species that stands for the gas as a whole. */
static inline const Species *gas_bulk(const Gas *gas)
{
    _Static_assert(MAX_SPECIES == 1, "a mixture needs mixing rules, and a state for each species");
    return &gas->species[0];
}

/* Of a molecule. */
static inline double gas_mass(const Gas *gas)
{
    return gas_bulk(gas)->mass;
}

static inline double gas_constant(const Gas *gas)
{
    return BOLTZMANN / gas_mass(gas);
}

double gas_viscosity(const Gas *gas, double temperature);

/* Of the classical modes. The others count as frozen, here and in the next two. */
double gas_internal_degrees(const Gas *gas);

/* The ratio of specific heats. */
double gas_gamma(const Gas *gas);

double gas_conductivity(const Gas *gas, double temperature);

/* The place of a kind of mode in the gas's list, or -1. */
int gas_find_mode(const Gas *gas, ModeName name);

/* The text of share/gases.ini. */
const char *gas_table(void);

#endif
