/* From the trials to the errors of the totals. It is the root's work. */
#ifndef GSIS_ESTIMATE_H
#define GSIS_ESTIMATE_H

#include "libgsis/solution/survey.h"

typedef struct {
    FaceSolution *faces[CAUSE_COUNT]; /* as the trial of a cause left them, or NULL */
    double remainder; /* how many times the iteration's last change is still to come */
} Trials;

void trials_free(Trials *trials);

/* `previous` are the faces before the last iteration, or NULL. */
Errors estimate_errors(const Survey *survey, const Trials *trials, const FaceSolution *previous);

/* The exact flows through all boundaries add up to nothing. So those of a free stream, which are
 * small differences of large ones, are as well known as the others together. */
void bound_by_balance(const Survey *survey, Errors *errors);

#endif
