/* Anderson mixing of the moments and the wall parameters. */
#ifndef GSIS_MIXING_H
#define GSIS_MIXING_H

#include "gsis-solve/kinetic/specular.h"
#include "gsis-solve/outer/run.h"

typedef struct Mixing Mixing;

Mixing *mixing_new(const Run *run, Specular *specular);
void mixing_free(Mixing *mixing);
double mixing_bytes(const Model *model, const Sizes *sizes);
void mixing_forget(Mixing *mixing);

/*
 * Collective. The iteration made `result` of `guess`; this puts the next guess there. Earlier steps
 * become less reliable by the share `moved`.
 */
void mixing_advance(Mixing *mixing, Flow *guess, const Flow *result, double moved);

#endif
