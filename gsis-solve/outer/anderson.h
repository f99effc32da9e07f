/*
 * Anderson mixing: the next guess is the blend of recent results whose blended change is least. On
 * a linear iteration it is GMRES. Each earlier step is trusted less the further the state has moved
 * since, so it needs no restarts, and far from the answer it leaves the iteration nearly alone.
 */
#ifndef GSIS_ANDERSON_H
#define GSIS_ANDERSON_H

#include <stddef.h>

enum { ANDERSON_DEPTH = 48 };

typedef struct Anderson Anderson;

/* Each rank has its own `length` of the vector. */
Anderson *anderson_new(size_t length);
void anderson_free(Anderson *anderson);

/* In a typical run. The history grows by one step an iteration. */
double anderson_bytes(double length);

/* For when the iteration itself has changed. */
void anderson_forget(Anderson *anderson);

/*
 * Collective. `result` is what the iteration made of `guess`, and becomes the next guess. Times its
 * weight, a difference of about 1 is far from linear. `moved` adds to the distance of all earlier
 * steps.
 */
void anderson_mix(Anderson *anderson, const double *guess, const double *weights, double moved,
                  double *result);

#endif
