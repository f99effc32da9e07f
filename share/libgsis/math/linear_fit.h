/* The least-squares plane through a value and its neighbours', nearer ones counting more. */
#ifndef GSIS_LINEAR_FIT_H
#define GSIS_LINEAR_FIT_H

#include "libgsis/math/vec3.h"

/*
 * With the neighbours at `offsets` from the centre, the plane's value at `target` is
 * f + sum of weights[k] (f_k - f). The slope is zero along any direction in which the mean square
 * of the unit offsets is well below `blind`.
 */
void linear_fit_weights(const Vec3 *offsets, int count, Vec3 target, double blind, double *weights);

#endif
