/*
 * A pressure drop across periodic sides. The solver finds the periodic part of the flow, under a
 * uniform force that stands for the mean gradient; the slope of the pressure is added to the
 * result.
 */
#ifndef GSIS_DROP_H
#define GSIS_DROP_H

#include "libgsis/case/case.h"
#include "libgsis/gas/model.h"

/* Sets the model's force. `conditions` is the result of case_assign_faces. Fails on bad drops. */
void drop_to_force(const Mesh *mesh, const Case *setup, const int *conditions, Model *model);

/* What that slope adds to the pressure at a point. */
static inline double sloping_pressure(const Model *model, Vec3 point)
{
    return vec3_dot(model->force, vec3_sub(model->centre, point));
}

#endif
