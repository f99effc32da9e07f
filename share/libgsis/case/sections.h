/* The readers of a case's sections that have a file of their own. */
#ifndef GSIS_CASE_SECTIONS_H
#define GSIS_CASE_SECTIONS_H

#include "libgsis/case/keys.h"

/* Wide enough for any gas flow, and narrow enough that nothing derived from them overflows. */
#define TEMPERATURE_RANGE ((Range){QUANTITY_TEMPERATURE, 1e-3, 1e6})
#define PRESSURE_RANGE ((Range){QUANTITY_PRESSURE, 1e-30, 1e12})
#define DENSITY_RANGE ((Range){QUANTITY_DENSITY, 1e-35, 1e9})
#define VELOCITY_RANGE ((Range){QUANTITY_SPEED, -1e6, 1e6})

void case_read_gas(KeyReader *reader, Gas *gas);

/* Needs the gas, the reference state and the geometry. */
void case_read_boundaries(KeyReader *reader, Case *setup);

#endif
