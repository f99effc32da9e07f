/* Physical quantities: the units in which each is usually written, and its reference scale. */
#ifndef GSIS_QUANTITY_H
#define GSIS_QUANTITY_H

#include "libgsis/quantity/unit.h"

typedef enum {
    QUANTITY_PLAIN,
    QUANTITY_LENGTH,
    QUANTITY_AREA,
    QUANTITY_VOLUME,
    QUANTITY_TIME,
    QUANTITY_MASS,
    QUANTITY_TEMPERATURE,
    QUANTITY_PRESSURE,
    QUANTITY_DENSITY,
    QUANTITY_NUMBER_DENSITY,
    QUANTITY_SPEED,
    QUANTITY_GRID_SPEED, /* in c0, not in SI */
    QUANTITY_SPEED_SQUARED,
    QUANTITY_SPEED_CUBED,
    QUANTITY_ANGULAR_SPEED,
    QUANTITY_VISCOSITY,
    QUANTITY_HEAT_FLUX,
    QUANTITY_HEAT_TRANSFER,
    QUANTITY_POWER,
    QUANTITY_POWER_PER_DEPTH,
    QUANTITY_MASS_FLUX,
    QUANTITY_MASS_FLOW,
    QUANTITY_MASS_FLOW_PER_DEPTH,
    QUANTITY_VOLUME_FLOW,
    QUANTITY_VOLUME_FLOW_PER_DEPTH,
    QUANTITY_FORCE,
    QUANTITY_FORCE_PER_DEPTH,
    QUANTITY_TORQUE,
    QUANTITY_THROUGHPUT, /* p V for unit time, at T0; so are the next two */
    QUANTITY_THROUGHPUT_PER_DEPTH,
    QUANTITY_OUTGASSING,
    QUANTITY_IMPINGEMENT,
    QUANTITY_ANGLE, /* in degrees */
    QUANTITY_COUNT,
} Quantity;

/* The unit of a bare number and of the tables; "" if it has none. */
const char *quantity_unit(Quantity quantity);

/* The unit of reduced tables, such as "p0 L^2"; NULL if it has none. */
const char *quantity_scale(Quantity quantity);

/* The first quantity of this unit's dimension, or QUANTITY_PLAIN. */
Quantity quantity_of(const Unit *unit);

/*
 * Turns a value in the unit `text` into one in quantity_unit(). The quantity's usual units may have
 * any letter case and punctuation; any other unit of its dimension is read by unit_parse().
 * Returns NULL, or what is wrong, which the caller frees.
 */
char *quantity_convert(Quantity quantity, const char *text, const UnitScales *scales,
                       double *value);

/* Whether the text names a scale of the case that is usual for this quantity, as T0 does. */
bool quantity_has_scale(Quantity quantity, const char *text);

#endif
