/* A mirror. The axis is one of no area. */
#include "gsis-solve/boundary/boundary.h"

Closure close_symmetry(const BoundaryFace *face, const HalfRange *rule, const Arrival *arrival)
{
    (void)rule;
    return (Closure){{.T = arrival->gas.T}, mirrored(arrival->outgoing, face->normal)};
}
