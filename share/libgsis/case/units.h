/* Numbers with units, as a case file gives them. */
#ifndef GSIS_CASE_UNITS_H
#define GSIS_CASE_UNITS_H

#include "libgsis/case/case.h"

typedef enum {
    QUANTITY_PLAIN,
    QUANTITY_LENGTH,
    QUANTITY_AREA,
    QUANTITY_TIME,
    QUANTITY_MASS,
    QUANTITY_TEMPERATURE,
    QUANTITY_PRESSURE,
    QUANTITY_DENSITY,
    QUANTITY_NUMBER_DENSITY,
    QUANTITY_SPEED,
    QUANTITY_GRID_SPEED, /* in c0, not in SI */
    QUANTITY_ANGULAR_SPEED,
    QUANTITY_VISCOSITY,
    QUANTITY_HEAT_FLUX,
    QUANTITY_HEAT_TRANSFER,
    QUANTITY_MASS_FLOW,
} Quantity;

typedef struct {
    int count;
    double at[3];
} Numbers;

/*
 * Reads `fewest` to `most` (at most 3) numbers into SI units. The reference scales are those that
 * `setup` has so far. Returns NULL, or what is wrong, which the caller frees.
 */
char *numbers_read(const char *text, Quantity quantity, int fewest, int most, const Case *setup,
                   Numbers *numbers);

/* The unit of a bare number; "" if it has none. */
const char *quantity_unit(Quantity quantity);

#endif
