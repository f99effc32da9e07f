/* What the value of a key may be. */
#ifndef GSIS_INI_RANGE_H
#define GSIS_INI_RANGE_H

#include "libgsis/quantity/quantity.h"

#include <stddef.h>

/* What a number is, and its limits in SI units. */
typedef struct {
    Quantity quantity;
    double least, most;
} KeyRange;

/* Wide enough for any gas flow, and narrow enough that nothing derived from them overflows. */
#define TEMPERATURE_LIMITS QUANTITY_TEMPERATURE, 1e-3, 1e6
#define AMBIENT_LIMITS QUANTITY_TEMPERATURE, 0, 1e6
#define PRESSURE_LIMITS QUANTITY_PRESSURE, 1e-30, 1e12
#define VELOCITY_LIMITS QUANTITY_SPEED, -1e6, 1e6
#define HEAT_FLUX_LIMITS QUANTITY_HEAT_FLUX, -1e15, 1e15
#define TEMPERATURE_RANGE ((KeyRange){TEMPERATURE_LIMITS})
#define PRESSURE_RANGE ((KeyRange){PRESSURE_LIMITS})
#define DENSITY_RANGE ((KeyRange){QUANTITY_DENSITY, 1e-35, 1e9})
#define VELOCITY_RANGE ((KeyRange){VELOCITY_LIMITS})

/* In place of a default value. */
#define KEY_REQUIRED NULL
#define KEY_OPTIONAL ""

#endif
