/* The message for a condition that a run did not meet. */
#ifndef GSIS_UNMET_H
#define GSIS_UNMET_H

#include "gsis-solve/outer/conditions.h"

/* Names the boundary, the place, what was asked and found, and what to do. The caller frees it. */
char *unmet_explain(const Run *run, const Unmet *unmet);

#endif
