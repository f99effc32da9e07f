/* Units, such as Torr or mbar l/(s cm^2), from the one table of their symbols. */
#ifndef GSIS_UNIT_H
#define GSIS_UNIT_H

#include <stdbool.h>

/* The symbols whose size depends on the case. Users may name the first NAMED_SCALES. */
typedef enum {
    SCALE_L,
    SCALE_RHO0,
    SCALE_N0,
    SCALE_T0,
    SCALE_P0,
    SCALE_C0,
    SCALE_Q0,
    SCALE_U0,
    NAMED_SCALES,
    SCALE_MOLECULE = NAMED_SCALES, /* its mass, which turns sccm into kg/s */
    ALL_SCALES,
} UnitScale;

/* In SI units; zero for one that is not known. */
typedef struct {
    double at[ALL_SCALES];
} UnitScales;

/* L, rho0, n0, T0, p0, c0, Q0 and u0. */
extern const char *const SCALE_NAMES[NAMED_SCALES];

/* The angle counts as a dimension, so that 1/s is not taken for either of rad/s and Hz. */
enum { POWER_LENGTH, POWER_MASS, POWER_TIME, POWER_TEMPERATURE, POWER_ANGLE, POWER_COUNT };

/* SI = factor * (value + offset). Only a lone degC or degF has an offset. */
typedef struct {
    double factor, offset;
    int powers[POWER_COUNT];
    bool scaled; /* by the case; the factor is then zero if that scale is not known */
} Unit;

/*
 * Symbols, each with an optional prefix and power, joined by spaces, "*" or "." and grouped by
 * brackets. All that follows a "/" divides, up to the end of its bracket. Letter case counts.
 * `scales` may be NULL. Returns false if the text is no unit.
 */
bool unit_parse(const char *text, const UnitScales *scales, Unit *unit);

bool units_are_alike(const Unit *a, const Unit *b); /* in their dimension */

/* A unit's text in ASCII; "?" if it is too long to be one. */
typedef struct {
    char text[64];
} UnitText;

/* The same without blanks and punctuation: one spelling for m^2, m2 and m², or Pa s and Pa.s. */
UnitText unit_squeezed(const char *text);

#endif
