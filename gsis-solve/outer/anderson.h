/* Anderson mixing: the next guess is the blend of recent results whose blended change is least. */
#ifndef GSIS_ANDERSON_H
#define GSIS_ANDERSON_H

#include <stddef.h>

enum { ANDERSON_DEPTH = 16 };

typedef struct Anderson Anderson;

/* Each rank has its own `length` of the vector. */
Anderson *anderson_new(size_t length);
void anderson_free(Anderson *anderson);

/* Forgets the history. Changes are measured with these weights from now on. */
void anderson_restart(Anderson *anderson, const double *weights);

/* Collective. `result` is what the iteration made of `guess`, and becomes the next guess. */
void anderson_mix(Anderson *anderson, const double *guess, double *result);

#endif
