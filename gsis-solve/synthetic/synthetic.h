/* The synthetic stage of GSIS: from the half step n + 1/2 to the corrected state n + 1. */
#ifndef GSIS_SYNTHETIC_H
#define GSIS_SYNTHETIC_H

#include "gsis-solve/synthetic/newton.h"

typedef struct Synthetic Synthetic;

/* All calls are collective. Of `equations`, the fields up to `blended` are set. */
Synthetic *synthetic_new(Equations equations, bool warm);
void synthetic_free(Synthetic *synthetic);
double synthetic_bytes(const Model *model, const Sizes *sizes);

/* `settled` says that `old` is close to the answer. */
InnerOutcome synthetic_step(Synthetic *synthetic, const Flow *old, HalfStep *half, bool settled,
                            Flow *next);

/* Takes more inner iterations on the last step's equations, and adds them to `outcome`. */
void synthetic_refine(Synthetic *synthetic, const HalfStep *half, Flow *next,
                      InnerOutcome *outcome);

#endif
