/* Linear interpolation between points that lie along a line, on a curve or on a surface. */
#ifndef GSIS_SCATTER_H
#define GSIS_SCATTER_H

#include "libgsis/math/vec3.h"

#include <stdbool.h>

typedef struct Scatter Scatter;

/* Takes over `points`, of which there is at least one. Only the `used` coordinates count. */
Scatter *scatter_new(Vec3 *points, size_t count, const bool used[3]);
void scatter_free(Scatter *scatter);

/* A value is the sum of weights[k] times that of rows[k]. No weight is negative. */
typedef struct {
    size_t rows[3];
    double weights[3];
    double gap;   /* from the place to the segment or triangle of those rows */
    bool covered; /* that is no more than about the points' own spacing */
} ScatterBlend;

ScatterBlend scatter_blend(const Scatter *scatter, Vec3 place);

#endif
