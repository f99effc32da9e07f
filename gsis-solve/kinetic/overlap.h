/*
 * The second-order sweep needs the first-order result only in each cell's stencil. So it can follow
 * close behind the first-order sweep, and find that result in the cache. The first-order sweep
 * makes the same visits, in the order in which they are needed.
 */
#ifndef GSIS_OVERLAP_H
#define GSIS_OVERLAP_H

#include "gsis-solve/kinetic/route.h"

enum { STRETCH = 16 }; /* second-order visits between the first-order sweep's turns */

typedef struct {
    Route route;  /* of the first-order sweep */
    Index *leads; /* how many of its visits come before each stretch */
} Overlap;

/*
 * `across` is the cell behind each side, or NO_INDEX. No lane of the visits may run in a circle,
 * and the domain may have no halo.
 */
Overlap overlap_plan(const Domain *domain, const Index *across, const Visit *visits, size_t count);
void overlap_free(Overlap *overlap);

#endif
