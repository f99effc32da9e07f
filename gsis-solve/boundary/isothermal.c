/* A wall of given temperature. A mass-flow boundary is one that emits more than it receives. */
#include "gsis-solve/boundary/wall.h"

Closure close_isothermal(const BoundaryFace *face, const HalfRange *rule, const Arrival *arrival)
{
    const double T = face->condition->T;
    const UnitEmission unit = half_range_emission(rule, face->normal, face->velocity, T);
    return wall_at(face, arrival, T, &unit);
}
