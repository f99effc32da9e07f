/* From the moments of the distributions to the state of the gas: Eqs. (1) and (2). */
#ifndef GSIS_MOMENTS_H
#define GSIS_MOMENTS_H

#include "libgsis/gas/collision.h"

/* Of f with 1, v, v v and v^2 v, and of each mode's energy with 1 and v. */
typedef struct {
    double mass;
    Vec3 first;
    Tensor second;
    Vec3 third;
    double internal[MAX_MODES];
    Vec3 internal_first[MAX_MODES];
} Moments;

/*
 * `moments` are those of f - share * target, to which the target's exact ones are added. `gas` and
 * `departure` hold the state that made the target, and receive the new one.
 */
void moments_to_state(const Model *model, Moments moments, const Target *target, double share,
                      GasState *gas, Departure *departure);

#endif
