/* Directions that crowd about the lines of sight, on circles of latitude about the frame's pole. */
#ifndef VGRID_GRADED_H
#define VGRID_GRADED_H

#include "vgrid/demand.h"
#include "vgrid/line_rule.h"

typedef struct {
    double cosine, sine, weight; /* of the angle from the pole */
    LineRule quadrant;           /* of the angle about it; empty if axisymmetric */
} Circle;

/* From the equator to one pole; the rest are mirror images. A planar set has only the equator. */
typedef struct {
    int count;
    Circle *circles;
    int directions; /* in the whole set; an axisymmetric set counts its latitudes */
} Graded;

/* The spacings that serve away from all sights, and how much finer than its needs the set is. */
typedef struct {
    double latitude, longitude, refine;
} Coarsest;

/* Where the sights ask for more than `budget` directions before refinement, the finest go short. */
Graded graded_make(const Demand *demand, Coarsest coarsest, int budget);
void graded_free(Graded *graded);

#endif
