/* A new mesh of a shape or a script, with its cells where a solution on an older one needs them. */
#ifndef MESH2GSIS_ADAPT_ADAPT_H
#define MESH2GSIS_ADAPT_ADAPT_H

#include "mesh2gsis/input/job.h"

/* In metres, with about job.refine ^ dimension times the cells of the solution in job.adapt. */
Mesh *adapt(Job job, const Source *source);

#endif
