/* Maxwell's wall: it mirrors a share of what arrives, and emits the rest as its own Maxwellian. */
#include "libgsis/boundary/closure.h"

enum { MAX_NEWTON_STEPS = 60 };

/* A wall at absolute zero would emit at an infinite density. */
static const double LEAST_SHARE_OF_FLOOR = 1e-6;

const BoundaryKey WALL_KEYS[] = {
    NUMBER_KEY(accommodation, "1", QUANTITY_PLAIN, 0, 1),
    BOUNDARY_KEY(velocity, KEY_OPTIONAL, FORM_VECTOR, VELOCITY_LIMITS),
    NUMBER_KEY(angular_velocity, KEY_OPTIONAL, QUANTITY_ANGULAR_SPEED, -1e15, 1e15),
    BOUNDARY_KEY(centre, KEY_OPTIONAL, FORM_VECTOR, QUANTITY_LENGTH, -1e12, 1e12),
    BOUNDARY_KEY(axis, KEY_OPTIONAL, FORM_DIRECTION, 0),
    {0},
};

/* The density follows from the mass balance, Eqs. (13) and (40): rho_w = -M+ / A(T). */
static Closure wall_at(const BoundaryFace *face, const Arrival *arrival, double T,
                       const UnitEmission *unit)
{
    const Condition *wall = &face->condition;
    const double emitted = (1 - wall->specular) * arrival->outgoing.mass + wall->mass_flux;
    /* A negative Shakhov tail can outweigh the gas in a shadow. Only suction has a limit. */
    const double rho = -(wall->mass_flux < 0 ? larger(emitted, 0) : emitted) / unit->flux.mass;
    return (Closure){{rho, face->velocity, T},
                     flux_step(flux_scale(rho, unit->flux), wall->specular,
                               mirrored(arrival->outgoing, face->normal))};
}

Closure close_wall_at_given_temperature(const BoundaryFace *face, const HalfRange *rule,
                                        const Arrival *arrival)
{
    const double T = face->condition.T;
    const UnitEmission unit = half_range_emission(rule, face->normal, face->velocity, T);
    return wall_at(face, arrival, T, &unit);
}

/*
 * Surroundings hold a wall at their temperature however little gas reaches it, so such a wall may
 * be colder than the Maxwellian that it emits. The solver judges whether that matters.
 */
static double coldest_wall(const Condition *wall, const HalfRange *rule)
{
    return wall->heat_flux >= 0 && is_anchored(wall) ? LEAST_SHARE_OF_FLOOR * rule->coldest
                                                     : rule->coldest;
}

/* Below the grid's floor only the energy of the modes, which needs no grid, still follows T. */
static UnitEmission emission_at(const BoundaryFace *face, const HalfRange *rule, double T)
{
    UnitEmission unit = half_range_emission(rule, face->normal, face->velocity, T);
    if (rule->sum && T < rule->coldest) {
        const GasState wall = equilibrium_state(rule->model, T, face->velocity, T);
        EACH_MODE (m, rule->model->mode_count)
            flux_add_internal(&unit.flux, m, -unit.flux.internal[m]);
        unit.flux = with_internal_energy(rule->model, &wall, unit.flux);
        unit.capacity = internal_capacity(rule->model, T);
    }
    return unit;
}

/*
 * Newton's method on Eq. (17), R(T) = Q+ + Q_n - M+ B(T) / A(T), with the slope of Eq. (18). It is
 * taken in the wall's frame and for the accommodated share. In closed form it gives Eq. (42). T
 * stops at the limits of the rule if the root lies beyond them.
 */
static double wall_temperature_for_heat_flux(const BoundaryFace *face, const HalfRange *rule,
                                             const Arrival *arrival, UnitEmission *unit)
{
    const double share = 1 - face->condition.specular;
    const double mass = share * arrival->outgoing.mass;
    const double energy = share * energy_in_frame(&arrival->outgoing, face->velocity);
    const double coldest = coldest_wall(&face->condition, rule);
    double T = clamp(arrival->T, coldest, rule->hottest);
    for (int step = 1;; step++) {
        *unit = emission_at(face, rule, T);
        const Supply supply = face->condition.kind->supply(&face->condition, T);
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

Closure close_wall_by_energy_balance(const BoundaryFace *face, const HalfRange *rule,
                                     const Arrival *arrival)
{
    UnitEmission unit;
    const double T = wall_temperature_for_heat_flux(face, rule, arrival, &unit);
    return wall_at(face, arrival, T, &unit);
}
