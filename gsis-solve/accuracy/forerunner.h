/*
 * A run that starts from a coarser solution of the same flow measures its error by the difference,
 * which is sharper than a trial.
 */
#ifndef GSIS_FORERUNNER_H
#define GSIS_FORERUNNER_H

#include "libgsis/solution/accuracy.h"

typedef struct Forerunner Forerunner;

/* NULL unless `earlier` has converged, and is of the flow that `setup` gives on `mesh`. */
Forerunner *forerunner_new(const Survey *earlier, int velocities, const Case *setup,
                           const Mesh *mesh);
void forerunner_free(Forerunner *forerunner);

/* Revises the errors of a converged solution on so many velocities. */
void forerunner_sharpen(const Forerunner *forerunner, const Survey *survey, int velocities,
                        Errors *errors);

#endif
