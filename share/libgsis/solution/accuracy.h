/* A solution's totals beside their estimated errors. */
#ifndef GSIS_ACCURACY_H
#define GSIS_ACCURACY_H

#include "libgsis/solution/survey.h"

typedef struct {
    Entry total;
    double parts[CAUSE_COUNT], error; /* NaN if the solution has no estimate */
    double measured[CAUSE_COUNT];     /* see Errors; NaN if there is none */
    Cause cause;                      /* of the largest part */

    /*
     * Of a main total, which is a mass flow, a heat flow, a force or a rotor's torque: what its
     * error is to be set against. That is its value, unless that is small beside its like or is
     * what is left of larger flows that cancel. Of the other totals it is NaN.
     */
    double scale;
    double share; /* the error over the scale; less, if the total is next to nothing */
} Accuracy;

/* [boundary * TOTAL_COUNT + total]. The caller frees it. */
Accuracy *survey_accuracy(const Survey *survey);

/* With `causes` it has a column for each, and one for the share. */
Table *survey_accuracy_table(const Survey *survey, bool causes);

#endif
