/* The end of a run: its errors are estimated, and its main totals shown with them. */
#ifndef GSIS_ASSESS_H
#define GSIS_ASSESS_H

#include "gsis-solve/accuracy/estimate.h"
#include "gsis-solve/io/record.h"

/* Collective, after record_state. It uses up the iteration's state, and the run's velocities. */
Trials assess_by_trials(const Record *record, Run *run, Iteration *iteration, const Report *last);

/* On the root: puts the errors into the record's solution, and shows them. */
void assess_errors(Record *record, const Trials *trials);

#endif
