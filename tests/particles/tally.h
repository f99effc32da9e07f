/* What the molecules give to each boundary, summed in batches whose scatter gives the error. */
#ifndef PARTICLES_TALLY_H
#define PARTICLES_TALLY_H

#include "tests/particles/facet.h"

#include <stdio.h>

enum { BATCHES = 100 };

/* The three components of the force and of the torque follow each other. */
enum { MASS_OUT, IMPINGEMENT, HEAT, FORCE, TORQUE = FORCE + 3, QUANTITIES = TORQUE + 3 };

/* For molecules of unit mass. */
typedef struct {
    double of[QUANTITIES];
} Sums;

typedef struct {
    Sums *boundaries; /* in the order of the case */
    double exposure;  /* a sum over this is a rate in SI units */
} Batch;

Batch *batches_new(const Case *setup);
void batches_free(Batch *batches);

void sums_add_impulse(Sums *sums, Vec3 point, Vec3 impulse);

/* A row for each boundary, with the names and signs of `gsis-probe totals`. */
void tally_write(FILE *file, const Case *setup, const Facets *facets, const Batch *batches);

#endif
