/* The visits of a sweep to the cells, and the packed form in which they wait between steps. */
#ifndef GSIS_ROUTE_H
#define GSIS_ROUTE_H

#include "gsis-solve/domain/domain.h"

enum { VISIT_FIRST = 1, VISIT_LAST = 2 };

typedef struct {
    Index cell;
    uint8_t entries, exits; /* a bit for each side through which some lane enters, or leaves */
    uint8_t flags;
} Visit;

/* A word for each visit, with its cell as a step from the one before. Long steps take more. */
typedef struct {
    size_t visit_count, length;
    uint32_t *words;
} Route;

/* Every visit must have an entry, an exit or a flag. */
Route route_pack(const Visit *visits, size_t count);
void route_unpack(const Route *route, Visit *visits);

#endif
