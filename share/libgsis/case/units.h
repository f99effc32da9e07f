/* Numbers with units, as a case file gives them. */
#ifndef GSIS_CASE_UNITS_H
#define GSIS_CASE_UNITS_H

#include "libgsis/case/case.h"
#include "libgsis/quantity/quantity.h"

/* The reference scales that `setup` has so far. */
UnitScales case_unit_scales(const Case *setup);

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

#endif
