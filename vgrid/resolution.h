/* The judgement behind rule = auto: which kind of grid a flow gets, and how fine its directions. */
#ifndef VGRID_RESOLUTION_H
#define VGRID_RESOLUTION_H

#include "vgrid/assemble.h"

/* RULE_HALF_RANGE or RULE_POLAR; or RULE_AUTO for the stretched grid, which has no other name. */
Rule resolution_rule(const Demand *demand);

/* Whether the frame has mirror planes that a Cartesian grid has not. */
bool resolution_needs_rings(const Demand *demand);

/* The directions of a polar grid: a plain set, or one for a geometry that has lines of sight. */
Directions resolution_directions(const Demand *demand);
Graded resolution_graded(const Demand *demand, double refine);

/* The angles of a cylindrical grid that is a product of lines. */
int resolution_ring_angles(const Demand *demand);

/* The fewest Gauss points along a speed, or along half an axis. */
int resolution_speeds(const Demand *demand);

/* The spacing that a stretched axis needs where it passes zero. */
double resolution_at_zero(const Demand *demand, int axis);

/* And that which the lines of sight normal to the axis need there; infinite if there are none. */
double resolution_across_sights(const Demand *demand, int axis);

#endif
