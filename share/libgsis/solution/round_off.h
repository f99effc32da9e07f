/* How large a value of a table may be, and still be nothing but round-off. */
#ifndef GSIS_ROUND_OFF_H
#define GSIS_ROUND_OFF_H

#include "libgsis/solution/survey.h"

/* Of the terms that a value is the sum of. Any share from 1e-13 to 1e-9 would do. */
static const double ROUND_OFF = 1e-11;

/* 0 for a column whose values are all real, however small. */
double survey_round_off(const Survey *survey, const Table *table, const Column *column);

#endif
