/* Whether a finished grid has the directions that the geometry's lines of sight need. */
#ifndef VGRID_RAYS_H
#define VGRID_RAYS_H

#include "vgrid/demand.h"

/* Warns of the worst sight of each kind that a grid in SI units misses. */
void rays_report(const VelocityGrid *grid, const Demand *demand, const Case *setup);

#endif
