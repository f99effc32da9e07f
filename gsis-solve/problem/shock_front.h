/*
 * The start of a shock that `mean_density` pins. From a uniform state the gas would pile up at the
 * outlet, and the source that holds the mass would keep it there.
 */
#ifndef GSIS_SHOCK_FRONT_H
#define GSIS_SHOCK_FRONT_H

#include "gsis-solve/domain/domain.h"

typedef struct {
    bool present;
    GasState before, after;
    double position; /* along the stream */
} ShockFront;

/* Between the thinnest and the densest moving far field, where it gives the mean density. */
ShockFront shock_front(const Domain *whole, const Case *setup, const Model *model);

static inline GasState state_beside(const ShockFront *front, Vec3 at)
{
    return vec3_dot(at, front->before.u) < front->position ? front->before : front->after;
}

#endif
