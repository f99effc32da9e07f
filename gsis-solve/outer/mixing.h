/* Anderson mixing of the moments and the wall parameters. */
#ifndef GSIS_MIXING_H
#define GSIS_MIXING_H

#include "gsis-solve/kinetic/specular.h"
#include "gsis-solve/run.h"

typedef struct Mixing Mixing;

Mixing *mixing_new(const Run *run, Specular *specular);
void mixing_free(Mixing *mixing);
void mixing_forget(Mixing *mixing);

/*
 * Collective. The iteration made `result` of `guess`; this puts the next guess there. Earlier steps
 * become less reliable by the share `moved`.
 */
void mixing_advance(Mixing *mixing, Flow *guess, const Flow *result, double moved);

/* The numbers that are mixed for each cell. */
int mixed_per_cell(const Model *model);

#endif
