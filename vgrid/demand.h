/* The Maxwellians that a case will put on its grid, in the flow's own scales and frame. */
#ifndef VGRID_DEMAND_H
#define VGRID_DEMAND_H

#include "libgsis/velocities/velocities.h"
#include "vgrid/outline.h"

typedef enum {
    STATE_GIVEN,      /* by the case: the flow's own state and what a boundary emits */
    STATE_WALL,       /* of a wall whose temperature is a guess */
    STATE_STAGNATION, /* of the gas brought to rest */
    STATE_PASSING,    /* met on the way, in shocks, wakes and expansions */
} StateKind;

/* All Maxwellians of one temperature whose velocity is within `spread` of `velocity`. */
typedef struct {
    StateKind kind;
    Vec3 velocity;
    double spread, temperature;
    char *label;
    bool exacting;  /* the flow magnifies this state's errors */
    bool cold_wall; /* the low end of the guess at a wall's temperature */
} GridState;

typedef struct {
    VelocitySpace space;
    double knudsen; /* the largest that matters to the flow */
    double drive;   /* how far the states are from the gas at rest; at most 1 */
    bool pumped;    /* by a sliding wall */
    bool mirrored[3];
    Outline outline;
    int state_count;
    GridState *states;
} Demand;

/* `mesh` may be NULL. Fails if the case does not fit the mesh. */
Demand demand_of_case(const Case *setup, const Mesh *mesh, int dimension);
void demand_free(Demand *demand);

/* Unless it is there. Its label is `what`, and `name` if that is not NULL. */
void demand_add(Demand *demand, GridState state, const char *what, const char *name);

/* The error allowed in a state's lowest moments. */
double state_tolerance(const GridState *state);

/* How far from its mean velocity a state still needs points. */
double state_reach(const Demand *demand, const GridState *state);

/* The greatest mean speed of a state, in its own thermal speed. */
double state_speed_ratio(const GridState *state);

#endif
