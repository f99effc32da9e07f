/* Velocity grids from their rules along each coordinate, in units of c0. */
#ifndef VGRID_ASSEMBLE_H
#define VGRID_ASSEMBLE_H

#include "vgrid/demand.h"
#include "vgrid/line_rule.h"

typedef enum {
    TRIM_NOTHING,
    TRIM_CORNERS,  /* what no state reaches and lies outside the inscribed ellipsoid */
    TRIM_UNREACHED /* all that no state reaches */
} Trim;

/* The product of lines: (x, y), (x, y, z), or (x, s) with `angles` for a cylindrical grid. */
VelocityGrid *assemble_product(const Demand *demand, const LineRule *lines, int angles, Trim trim);

typedef struct {
    int angles;    /* about the pole: a whole turn, or half of one for a cylindrical grid */
    int latitudes; /* from pole to pole; not for a planar grid */
    int pole;      /* the axis of a spatial grid */
    bool grazing;  /* crowd the directions towards the axes, or the pole */
} Directions;

/* Every speed in every direction. */
VelocityGrid *assemble_polar(const Demand *demand, const LineRule *speeds, Directions directions);

#endif
