/*
 * The order in which a block visits the cells. Where its lanes disagree on which of two cells is
 * upwind, cells are visited again, so that every lane sees finished upwind values: the result does
 * not depend on how velocities are blocked, and conserves exactly.
 */
#ifndef GSIS_SCHEDULE_H
#define GSIS_SCHEDULE_H

#include "gsis-solve/domain/domain.h"
#include "gsis-solve/kinetic/blocks.h"

enum { VISIT_FIRST = 1, VISIT_LAST = 2 };

typedef struct {
    Index cell;
    uint8_t entries, exits; /* a bit for each side through which some lane enters, or leaves */
    uint8_t flags;
} Visit;

/* Visits packed in one word each, with the cell as a step from the one before. */
typedef struct {
    size_t length;
    uint32_t *words;
    bool
        circular; /* some lane runs in a circle, as in twisted 3D cells, and meets an older value */
} Schedule;

/* One for each block. Periodic sides and those towards the halo order nothing. */
Schedule *schedules_make(const Domain *domain, const Quadrature *quadrature, const Block *blocks,
                         int count);
void schedules_free(Schedule *schedules, int count);

/* `visits` needs room for schedule->length. Returns their count. */
size_t schedule_unpack(const Schedule *schedule, Visit *visits);

#endif
