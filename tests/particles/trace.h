/* Follows molecules that never meet each other, from boundary to boundary. */
#ifndef PARTICLES_TRACE_H
#define PARTICLES_TRACE_H

#include "tests/particles/tally.h"

/* For about that many flights. Sorts the facets. The caller frees the batches. */
Batch *trace(const Case *setup, Facets *facets, int flights, int seed);

#endif
