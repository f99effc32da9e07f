/* Open boundaries let everything out, and let in a Maxwellian of given pressure and temperature. */
#include "gsis-solve/boundary/boundary.h"

static Closure let_in(const BoundaryFace *face, const HalfRange *rule, Vec3 u)
{
    const Condition *outside = face->condition;
    const double rho = outside->p / outside->T;
    return (Closure){{rho, u, outside->T},
                     flux_scale(rho, half_range_emission(rule, face->normal, u, outside->T).flux)};
}

Closure close_far_field(const BoundaryFace *face, const HalfRange *rule, const Arrival *arrival)
{
    if (face->condition->p == 0)
        return (Closure){.emission = {.T = arrival->gas.T}};
    return let_in(face, rule, face->velocity);
}

/* Inflow is held below the speed of sound, beyond which the inside has no say in it. */
Closure close_pressure(const BoundaryFace *face, const HalfRange *rule, const Arrival *arrival)
{
    const double sound = sqrt(rule->model->gamma * face->condition->T);
    const double speed = larger(vec3_dot(arrival->gas.u, face->normal), -sound);
    return let_in(face, rule, vec3_scale(speed, face->normal));
}
