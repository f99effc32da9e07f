/* The errors of what the mesh leaves out, which no trial on it can find. */
#ifndef GSIS_UNSEEN_H
#define GSIS_UNSEEN_H

#include "libgsis/solution/survey.h"

static inline bool is_stream(const CaseBoundary *boundary)
{
    return boundary->kind->emits == EMITS_STREAM && vec3_norm(boundary->velocity) > 0;
}

/* For each boundary of the mesh, the relative error of its totals from flat faces on curved walls.
 * The caller frees the result. */
double *facet_errors(const Survey *survey);

/* That of the loads on a body in a stream, from a far field that is not infinitely far. */
double confinement_error(const Survey *survey);

/* For each boundary face, that of its heat flux, from a thermal layer that lies within one cell.
 * The caller frees the result. */
double *layer_errors(const Survey *survey);

#endif
