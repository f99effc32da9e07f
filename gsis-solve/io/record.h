/* The solution as the root keeps it: a history that grows, and the state when it is to be written.
 */
#ifndef GSIS_RECORD_H
#define GSIS_RECORD_H

#include "gsis-solve/io/sources.h"
#include "gsis-solve/outer/iteration.h"

typedef struct {
    const Request *request;
    const Run *run;
    const Sources *sources;
    Solution solution;      /* its arrays are the root's alone */
    double *areas;          /* of the boundary faces */
    FaceSolution *previous; /* those faces an iteration earlier */
    double started;
    double earlier_kinetic, earlier_synthetic;
} Record;

/* All calls are collective. A resumed run takes over the earlier history. */
Record record_begin(const Request *request, const Run *run, Sources *sources, double started);
void record_free(Record *record);

/* Counts an iteration, and shows it. */
void record_iteration(Record *record, const Iteration *iteration, const Report *report);

void record_state(Record *record, const Iteration *iteration);

#endif
