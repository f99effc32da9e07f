/* Gas data that are allowed, but more likely a slip of the unit or the decimal point. */
#ifndef GSIS_GAS_DOUBTS_H
#define GSIS_GAS_DOUBTS_H

#include "libgsis/gas/gas.h"

/* `path` names the case. */
void warn_of_implausible_gas(const Gas *gas, const char *path);

#endif
