/* Notices an iteration that no longer nears convergence, and finds out why. */
#ifndef GSIS_STALL_H
#define GSIS_STALL_H

#include "gsis-solve/outer/measure.h"

typedef enum {
    STALL_SOURCE,   /* steady, but only with a source of gas that holds mean_density */
    STALL_NOISE,    /* the change is small, and falls no further */
    STALL_RAREFIED, /* it swings, and the kinetic iteration could do without acceleration */
    STALL_DENSE,    /* it swings, in a gas too dense for that */
} StallCause;

typedef struct {
    StallCause cause;
    double change, imbalance;
    double tolerance; /* that the last iterations would all have met */
    Vec3 at;          /* where the state changes most */
    double knudsen;   /* of the domain's span, at its mean state */
} Stall;

enum { STALL_MEMORY = 20 };

typedef struct {
    int count, improved; /* iterations so far, and at the last progress */
    double best;
    double recent[STALL_MEMORY];
} StallWatch;

/* Notes one iteration, and says whether the run has stalled. */
bool stall_watch(StallWatch *watch, const Run *run, double change, Balance balance);

/* The sum of the changes still to come, at the pace of the last ones. Infinite until it is known.
 */
double stall_remainder(const StallWatch *watch);

/* Collective. The last iteration made `next` of `old`. */
Stall stall_diagnose(const StallWatch *watch, const Run *run, const Flow *old, const Flow *next);

#endif
