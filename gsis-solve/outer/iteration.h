/* The outer iteration, CIS or GSIS. All calls are collective. */
#ifndef GSIS_ITERATION_H
#define GSIS_ITERATION_H

#include "gsis-solve/kinetic/kinetic.h"
#include "gsis-solve/outer/conditions.h"
#include "gsis-solve/outer/correction.h"
#include "gsis-solve/outer/measure.h"
#include "gsis-solve/outer/mixing.h"
#include "gsis-solve/outer/stall.h"

typedef enum {
    VERDICT_GO_ON,
    VERDICT_CONVERGED,
    VERDICT_STOPPED,
    VERDICT_EXHAUSTED,
    VERDICT_BROKEN,
    VERDICT_UNMET,
    VERDICT_STALLED,
} Verdict;

typedef struct {
    double change;
    double error; /* the estimated distance from the answer, relative */
    Balance balance;
    InnerOutcome inner;
    Verdict verdict;
} Report;

typedef struct {
    const Run *run;
    Kinetic *kinetic;
    Correction correction;
    Mixing *mixing; /* NULL for CIS */
    Flow guess;     /* what the next iteration starts from */
    Flow result;    /* of the last sound iteration */
    Flow best;      /* the result at the last progress */
    Flow next;
    HalfStep half;
    int plain_steps; /* still to be taken without a correction */
    bool single;
    bool provisional; /* f is yet to be stored, so a small change means nothing */
    double change;
    Unmet unmet;
    int unmet_for; /* iterations in a row */
    StallWatch watch;
    Stall stall; /* with that verdict */
    int breakdowns;
    double seconds_kinetic, seconds_synthetic;
} Iteration;

/* Takes over `start`. A `warm` one is an earlier solution. */
Iteration iteration_begin(const Run *run, Flow start, bool warm);
Report iteration_advance(Iteration *iteration);
void iteration_end(Iteration *iteration);

/*
 * Goes on from a settled state after the run's stencils have changed; or, unless `old` is NULL,
 * after other velocities have taken its place.
 */
void iteration_resume(Iteration *iteration, const Flow *flow, const Quadrature *old);

/* How many times the last change is still to come. */
double iteration_remainder(const Iteration *iteration, const Report *last);

/* Not collective. The first is the memory of all but the kinetic stage, for a piece of that size.
 */
double iteration_bytes(const Run *run, const Sizes *piece);
bool needs_double_precision(const Run *run);
double seconds_now(void);

#endif
