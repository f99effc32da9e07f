/* The [velocities] section, as it applies to one kind of velocity space. */
#ifndef VGRID_REQUEST_H
#define VGRID_REQUEST_H

#include "vgrid/demand.h"

typedef struct {
    const Case *setup;
    const Demand *demand;
    Rule rule;      /* RULE_AUTO only for the stretched grid */
    int points[3];  /* 0 where the case leaves it open */
    Vec3 min, max;  /* NAN where the case leaves it open */
    int line_count; /* of a product grid */
    bool rings;     /* its lines are along the pole and away from it */
    bool companion; /* it is the coarser grid, of which the user need not hear */
} GridRequest;

/* Fails if the section has the wrong count of numbers. */
GridRequest request_of_case(const Case *setup, const Demand *demand);

/*
 * The points along a coordinate: those asked for, or else `automatic`, refined and raised to a
 * multiple of `unit`. Fails above `most`.
 */
int request_points(const GridRequest *request, int coordinate, int automatic, int unit, int most);

_Noreturn void request_refuse(const GridRequest *request, const char *problem);

#endif
