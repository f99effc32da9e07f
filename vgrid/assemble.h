/* Velocity grids from their rules along each coordinate, in the units and frame of the demand. */
#ifndef VGRID_ASSEMBLE_H
#define VGRID_ASSEMBLE_H

#include "vgrid/graded.h"

typedef enum {
    TRIM_NOTHING,
    TRIM_CORNERS,  /* what no state reaches and lies outside the inscribed ellipsoid */
    TRIM_UNREACHED /* all that no state reaches */
} Trim;

/* The product of lines: (x, y) or (x, y, z); or with `angles`, (along the pole, from the pole). */
VelocityGrid *assemble_product(const Demand *demand, const LineRule *lines, int angles, Trim trim);

typedef struct {
    int angles;    /* about the pole: a whole turn, or half of one for a cylindrical grid */
    int latitudes; /* from pole to pole; not for a planar grid */
    bool grazing;  /* crowd the directions of a planar grid towards the axes */
} Directions;

/* Every speed in every direction. */
VelocityGrid *assemble_polar(const Demand *demand, const LineRule *speeds, Directions directions);

/* `angles` are those of a cylindrical grid's rings. */
VelocityGrid *assemble_graded(const Demand *demand, const LineRule *speeds, const Graded *graded,
                              int angles);

#endif
