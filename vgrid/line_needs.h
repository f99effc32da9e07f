/* A demand as one coordinate sees it: a set of bell curves, whose moments a rule must get right. */
#ifndef VGRID_LINE_NEEDS_H
#define VGRID_LINE_NEEDS_H

#include "vgrid/demand.h"
#include "vgrid/line_rule.h"

/* Thermal conductivity is a sixth moment of the Maxwellian. */
enum { BELL_MOMENTS = 7 };

typedef struct {
    StateKind kind;
    double mean, deviation, reach, tolerance;
    double exact[BELL_MOMENTS], allowed[BELL_MOMENTS];
} Bell;

typedef enum {
    LINE_WHOLE, /* a Cartesian component */
    LINE_HALF,  /* its magnitude */
    LINE_RING,  /* the distance from an axis */
    LINE_SPEED, /* the distance from the origin */
} LineKind;

typedef struct {
    LineKind kind;
    int power;     /* of the coordinate in the volume element */
    bool mirrored; /* the rule must be symmetric about zero */
    bool weak;     /* every bell is close to the gas at rest */
    double low, high, narrowest;
    int count;
    Bell *bells; /* narrowest first; the owner frees them */
} LineNeeds;

/* `axis` does not count for LINE_SPEED. */
LineNeeds line_needs(const Demand *demand, LineKind kind, int axis);

/* The worst error over what is allowed, so 1 is just enough. It may stop early above `enough`. */
double line_shortfall(const LineNeeds *needs, const LineRule *rule, double enough);

#endif
