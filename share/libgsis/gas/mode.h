/*
 * The internal modes of a molecule: its stores of energy besides translation. A kind of mode is one
 * file, one name in this list and one row in mode.c. Everything else is sized by the list.
 */
#ifndef GSIS_MODE_H
#define GSIS_MODE_H

#include <stdbool.h>

typedef enum { MODE_ROTATION, MAX_MODES } ModeName;

/* In SI units. What a kind does not use is zero. */
typedef struct {
    ModeName name;
    double degrees;          /* of freedom, when it is fully excited */
    double temperature;      /* characteristic: of its quanta, or of its rate of relaxation */
    double collision_number; /* Z, or its limit */
    double eucken;           /* its conductivity, over its heat capacity times the viscosity */
} Mode;

typedef struct Species Species;
struct KeyReader;

typedef struct {
    const char *suffix; /* of its datasets and columns, as in T_rot */

    /* Reads its keys in [gas]. False if the species lacks the mode. */
    bool (*read)(struct KeyReader *reader, Species *species, Mode *mode);

    /* Warns of data that no real gas has. It may be NULL. */
    void (*doubt)(const Mode *mode, const char *path);

    /* The time of relaxation over mu / p. */
    double (*collision_number)(const Mode *mode, const Species *species, double temperature);

    /* Its energy in equilibrium over the gas constant, in kelvin, which is positive and rises with
     * the temperature. NULL for a classical mode, which holds degrees / 2 times the temperature. */
    double (*energy)(const Mode *mode, double temperature);
} ModeKind;

extern const ModeKind *const MODE_KINDS[MAX_MODES];

static inline const ModeKind *mode_kind(const Mode *mode)
{
    return MODE_KINDS[mode->name];
}

/* Its energy in equilibrium, as the temperature at which a classical mode would hold as much. */
double mode_level(const Mode *mode, double temperature);

/* The inverse of that. */
double mode_temperature(const Mode *mode, double level);

#endif
