/* Gas data that are allowed, but more likely a slip of the unit or the decimal point. */
#ifndef GSIS_GAS_DOUBTS_H
#define GSIS_GAS_DOUBTS_H

#include "libgsis/gas/gas.h"

/* `path` names the case. */
typedef struct {
    const char *what, *unit;
    double value, least, most;
    const char *advice;
} Datum;

/* Warns if it is out of its range. */
void doubt_datum(const char *path, Datum datum);

void warn_of_implausible_gas(const Gas *gas, const char *path);

#endif
