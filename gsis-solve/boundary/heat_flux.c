/* Walls whose temperature follows from their energy balance. */
#include "gsis-solve/boundary/wall.h"

enum { MAX_NEWTON_STEPS = 60 };

/* A wall at absolute zero would emit at an infinite density. */
static const double LEAST_SHARE_OF_FLOOR = 1e-6;

Supply wall_supply(const Condition *wall, double T)
{
    return (Supply){wall->heat_flux - wall->convection * (T - wall->ambient) -
                        wall->radiation * (square(T * T) - square(square(wall->ambient))),
                    wall->convection + 4 * wall->radiation * T * T * T};
}

/*
 * Surroundings hold a wall at their temperature however little gas reaches it, so such a wall may
 * be colder than the Maxwellian that it emits. outer/conditions.c judges whether that matters.
 */
static double coldest_wall(const Condition *wall, const HalfRange *rule)
{
    const bool anchored = wall->heat_flux >= 0 && (wall->radiation > 0 || wall->convection > 0);
    return anchored ? LEAST_SHARE_OF_FLOOR * rule->coldest : rule->coldest;
}

/* Below the grid's floor only the energy of rotation, which needs no grid, still follows T. */
static UnitEmission emission_at(const BoundaryFace *face, const HalfRange *rule, double T)
{
    UnitEmission unit = half_range_emission(rule, face->normal, face->velocity, T);
    if (rule->columns && T < rule->coldest) {
        const double rotation = unit.flux.mass * rule->model->rotation * T;
        unit.flux.energy += rotation - unit.flux.rotation;
        unit.flux.rotation = rotation;
        unit.capacity = rule->model->rotation;
    }
    return unit;
}

/*
 * Newton's method on the paper's R(T) = Q+ + Q_n - M+ B(T) / A(T), in the wall's frame and for the
 * accommodated share. T stops at the limits of the rule if the root lies beyond them.
 */
static double wall_temperature_for_heat_flux(const BoundaryFace *face, const HalfRange *rule,
                                             const Arrival *arrival, UnitEmission *unit)
{
    const double share = 1 - face->condition->specular;
    const double mass = share * arrival->outgoing.mass;
    const double energy = share * energy_in_frame(&arrival->outgoing, face->velocity);
    const double coldest = coldest_wall(face->condition, rule);
    double T = clamp(arrival->T, coldest, rule->hottest);
    for (int step = 1;; step++) {
        *unit = emission_at(face, rule, T);
        const Supply supply = wall_supply(face->condition, T);
        const double residual =
            energy + supply.heat -
            mass * energy_in_frame(&unit->flux, face->velocity) / unit->flux.mass;
        const double slope = mass * unit->capacity + supply.fall;
        if (!(slope > 0) || step == MAX_NEWTON_STEPS)
            return T;
        const double next =
            clamp(clamp(T + residual / slope, T / 4, 4 * T), coldest, rule->hottest);
        if (fabs(next - T) <= 2e-15 * T * step)
            return T;
        T = next;
    }
}

Closure close_heat_flux(const BoundaryFace *face, const HalfRange *rule, const Arrival *arrival)
{
    UnitEmission unit;
    const double T = wall_temperature_for_heat_flux(face, rule, arrival, &unit);
    return wall_at(face, arrival, T, &unit);
}
