/* Numbers with units, as a case file gives them. */
#ifndef GSIS_INI_NUMBERS_H
#define GSIS_INI_NUMBERS_H

#include "libgsis/quantity/quantity.h"

typedef struct {
    int count;
    double at[3];
} Numbers;

/*
 * Reads `fewest` to `most` (at most 3) numbers into SI units. Returns NULL, or what is wrong, which
 * the caller frees.
 */
char *numbers_read(const char *text, Quantity quantity, int fewest, int most,
                   const UnitScales *scales, Numbers *numbers);

#endif
