/*
 * The order in which a block visits the cells. Where its lanes disagree on which of two cells is
 * upwind, cells are visited again, so that every lane sees finished upwind values: the result does
 * not depend on how velocities are blocked, and conserves exactly.
 */
#ifndef GSIS_SCHEDULE_H
#define GSIS_SCHEDULE_H

#include "gsis-solve/kinetic/overlap.h"
#include "gsis-solve/velocities/blocks.h"

typedef struct {
    Route route;
    bool
        circular; /* some lane runs in a circle, as in twisted 3D cells, and meets an older value */
    Overlap overlap; /* its leads are NULL unless it was asked for, and is possible */
} Schedule;

/* One for each block. Periodic sides and those towards the halo order nothing. */
Schedule *schedules_make(const Domain *domain, const Quadrature *quadrature, const Block *blocks,
                         int count, bool overlap);
void schedules_free(Schedule *schedules, int count);

/* The visits to a cell in a sweep, from a sample of the blocks. */
double schedules_mean_visits(const Domain *domain, const Quadrature *quadrature,
                             const Blocks *blocks);

/* Of `count` schedules, each of so many visits. */
double schedules_bytes(double visits, int count, bool overlap);

#endif
