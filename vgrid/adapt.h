/* What a solution of the case tells of its Maxwellians. */
#ifndef VGRID_ADAPT_H
#define VGRID_ADAPT_H

#include "vgrid/demand.h"

/* Adds the extreme states of the solution in the bundle at `path`. */
void demand_adapt(Demand *demand, const Case *setup, const char *path);

#endif
