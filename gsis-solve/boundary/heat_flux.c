/* Walls whose temperature follows from their energy balance. */
#include "gsis-solve/boundary/wall.h"

enum { MAX_NEWTON_STEPS = 60 };

/* What the wall has left for the gas at temperature T, and how that falls as T rises. */
typedef struct {
    double heat, fall;
} Supply;

static Supply wall_supply(const Condition *wall, double T)
{
    return (Supply){wall->heat_flux - wall->convection * (T - wall->ambient) -
                        wall->radiation * (square(T * T) - square(square(wall->ambient))),
                    wall->convection + 4 * wall->radiation * T * T * T};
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
    double T = clamp(arrival->T, rule->coldest, rule->hottest);
    for (int step = 1;; step++) {
        *unit = half_range_emission(rule, face->normal, face->velocity, T);
        const Supply supply = wall_supply(face->condition, T);
        const double residual =
            energy + supply.heat -
            mass * energy_in_frame(&unit->flux, face->velocity) / unit->flux.mass;
        const double slope = mass * unit->capacity + supply.fall;
        if (!(slope > 0) || step == MAX_NEWTON_STEPS)
            return T;
        const double next =
            clamp(clamp(T + residual / slope, T / 4, 4 * T), rule->coldest, rule->hottest);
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
