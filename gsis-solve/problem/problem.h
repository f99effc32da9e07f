/* What every rank must know of the problem as a whole, in reduced units. */
#ifndef GSIS_PROBLEM_H
#define GSIS_PROBLEM_H

#include "gsis-solve/problem/basis.h"
#include "gsis-solve/problem/shock_front.h"
#include "gsis-solve/velocities/blocks.h"

typedef struct {
    double volume;
    double span;   /* twice the volume over the area of walls and openings: a channel's width */
    double extent; /* from the first cell to the farthest */
    double persistence; /* (2 - a) / a for the walls' mean accommodation: a flight, in widths */
    double stream;      /* the fastest speed that boundaries impose or pressures could cause */
    double driving;     /* an imposed speed, or c0 times a relative difference of temperature or
                           pressure */
    double inlet;       /* the highest pressure of an opening, if another has less; else zero */
    double mach;        /* of the fastest stream, wall or mass flow that the case gives */
    double trust;       /* in the laws of a continuum; 1, but for a trial of the mesh */
    BasisRecipe basis;
    bool closed;
    bool holds_mass, holds_energy; /* the steady equations leave these totals open */
    bool loops;                    /* molecules can come back through periodic sides or mirrors */
    GasState start;
    ShockFront front; /* takes the place of a uniform start */
    Planes planes;
} Facts;

/* Whether the flow can be fast enough to compress the gas, and to leave a near vacuum in a wake. */
static inline bool is_compressible(const Facts *facts)
{
    return facts->stream > 0.5;
}

/* How a boundary of the case reflects. */
typedef struct {
    double specular;
    bool on_grid; /* all its faces lie in the planes of the blocks */
} Reflection;

typedef struct {
    Facts facts;
    double *areas;           /* of each boundary of the case */
    Reflection *reflections; /* likewise */
} Problem;

/* Surveys the whole domain. Fails if it plainly has no steady state, or cannot be solved as given.
 */
Problem problem_survey(const Domain *whole, const Case *setup, const Model *model,
                       const Quadrature *quadrature);

/* Collective: gives every rank the root's. */
void problem_share(Problem *problem, const Case *setup);
void problem_free(Problem *problem);

#endif
