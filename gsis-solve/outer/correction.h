/*
 * What makes a better state of a kinetic step. The synthetic equations do, once any of the gas is
 * dense; until then, and after they have failed, a rebalance does.
 */
#ifndef GSIS_CORRECTION_H
#define GSIS_CORRECTION_H

#include "gsis-solve/outer/run.h"
#include "gsis-solve/rebalance/rebalance.h"
#include "gsis-solve/synthetic/synthetic.h"

typedef struct {
    const Run *run;
    bool warm;            /* the run began from an earlier solution */
    bool abandoned;       /* the synthetic equations are not to be tried again */
    Synthetic *synthetic; /* NULL unless they are in use */
    Rebalance *rebalance; /* NULL until it is needed */
} Correction;

/* All calls are collective. */
void correction_release(Correction *correction);

/* Looks at a state before it is corrected. True if the synthetic equations take over from now on.
 */
bool correction_adapt(Correction *correction, const Flow *flow);

/* Gives up the synthetic equations, unless the gas of `flow` is too dense to do without them. */
bool correction_fall_back(Correction *correction, const Flow *flow);

/* Makes `next` of the half step that `old` led to. `settled` says that `old` is near the answer. */
InnerOutcome correction_apply(Correction *correction, const Flow *old, HalfStep *half, bool settled,
                              Flow *next);

/* The rebalance alone, whatever the gas. */
bool correction_rebalance(Correction *correction, const HalfStep *half, Flow *next);

#endif
