/* Warnings for open boundaries that do not act in dense gas as their user may expect. */
#ifndef GSIS_OPENINGS_H
#define GSIS_OPENINGS_H

#include "gsis-solve/outer/run.h"

/* Collective. */
void advise_on_openings(const Run *run, const Flow *flow);

#endif
