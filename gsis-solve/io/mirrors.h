/* Warns where many specular reflections in a row spoil the answer. */
#ifndef GSIS_MIRRORS_H
#define GSIS_MIRRORS_H

#include "gsis-solve/outer/run.h"

/* Collective. */
void advise_on_mirrors(const Run *run, const Flow *flow);

#endif
