/*
 * A wall keeps a share of what arrives, and may give off gas of its own. Maxwell's mirrors a share
 * of the rest, and emits what is left as its own Maxwellian. For the others see lobe.h.
 */
#include "libgsis/boundary/lobe.h"

enum { MAX_NEWTON_STEPS = 60 };

/* A wall at absolute zero would emit at an infinite density. */
static const double LEAST_SHARE_OF_FLOOR = 1e-6;

const BoundaryKey WALL_KEYS[] = {
    NUMBER_KEY(sticking, KEY_OPTIONAL, QUANTITY_PLAIN, 0, 1),
    NUMBER_KEY(pumping_speed, KEY_OPTIONAL, QUANTITY_VOLUME_FLOW, 0, 1e12),
    NUMBER_KEY(outgassing, KEY_OPTIONAL, QUANTITY_OUTGASSING, 0, 1e15),
    BOUNDARY_KEY(velocity, KEY_OPTIONAL, FORM_VECTOR, VELOCITY_LIMITS),
    NUMBER_KEY(angular_velocity, KEY_OPTIONAL, QUANTITY_ANGULAR_SPEED, -1e15, 1e15),
    UNIFORM_KEY(centre, KEY_OPTIONAL, FORM_VECTOR, QUANTITY_LENGTH, -1e12, 1e12),
    BOUNDARY_KEY(axis, KEY_OPTIONAL, FORM_DIRECTION, 0),
    {0},
};

static const BoundaryKey MAXWELL_KEYS[] = {
    NUMBER_KEY(accommodation, "1", QUANTITY_PLAIN, 0, 1),
    {0},
};

const Scattering MAXWELL_SCATTERING = {"maxwell", MAXWELL_KEYS, NULL, NULL};

/* The share of what arrives that neither sticks nor is mirrored. */
static double scattered_share(const Condition *wall)
{
    return larger(0, 1 - wall->sticking - wall->specular);
}

static UnitEmission scattered(const BoundaryFace *face, const HalfRange *rule, const Flux *arriving,
                              double T, UnitEmission diffuse)
{
    return face->condition.lobed ? lobe_emission(face, rule, arriving, T, diffuse) : diffuse;
}

/* The density follows from the mass balance, Eqs. (13) and (40): rho_w = -M+ / A(T). */
static Closure emitted_at(const BoundaryFace *face, const HalfRange *rule, const Flux *arriving,
                          double T, const UnitEmission *unit)
{
    const Condition *wall = &face->condition;
    const double returned = scattered_share(wall) * arriving->mass;
    const double emitted = returned + wall->mass_flux;
    /* A negative Shakhov tail can outweigh the gas in a shadow. Only suction has a limit. */
    const double rho = -(wall->mass_flux < 0 ? larger(emitted, 0) : emitted) / unit->flux.mass;
    const Flux lobe = flux_step(scattered(face, rule, arriving, T, *unit).flux, -1, unit->flux);
    return (Closure){{rho, face->velocity, T},
                     flux_step(flux_scale(rho, unit->flux), -returned / unit->flux.mass, lobe)};
}

static Closure with_mirrored(const BoundaryFace *face, const Flux *arriving, Closure closure)
{
    closure.incoming =
        flux_step(closure.incoming, face->condition.specular, mirrored(*arriving, face->normal));
    return closure;
}

Closure close_wall_at_given_temperature(const BoundaryFace *face, const HalfRange *rule,
                                        const Arrival *arrival)
{
    return with_mirrored(face, &arrival->outgoing,
                         wall_emission(face, rule, &arrival->outgoing, face->condition.T));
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

Closure wall_emission(const BoundaryFace *face, const HalfRange *rule, const Flux *arriving,
                      double T)
{
    const UnitEmission unit = solves_temperature(&face->condition)
                                  ? emission_at(face, rule, T)
                                  : half_range_emission(rule, face->normal, face->velocity, T);
    return emitted_at(face, rule, arriving, T, &unit);
}

/*
 * Newton's method on Eq. (17), R(T) = Q+ + Q_n - M+ B(T) / A(T), with the slope of Eq. (18). It is
 * taken in the wall's frame and for the accommodated share. In closed form it gives Eq. (42). T
 * stops at the limits of the rule if the root lies beyond them.
 */
static double wall_temperature_for_heat_flux(const BoundaryFace *face, const HalfRange *rule,
                                             const Arrival *arrival)
{
    const double share = 1 - face->condition.specular;
    const double mass = scattered_share(&face->condition) * arrival->outgoing.mass;
    const double stuck = face->condition.sticking * arrival->outgoing.mass;
    const double energy = share * energy_in_frame(&arrival->outgoing, face->velocity);
    const double coldest = coldest_wall(&face->condition, rule);
    double T = clamp(arrival->T, coldest, rule->hottest);
    for (int step = 1;; step++) {
        const UnitEmission unit =
            scattered(face, rule, &arrival->outgoing, T, emission_at(face, rule, T));
        const Supply supply = face->condition.kind->supply(&face->condition, T);
        const double residual = energy + supply.heat - stuck * energy_through_wall(rule->model, T) -
                                mass * energy_in_frame(&unit.flux, face->velocity) / unit.flux.mass;
        const double slope =
            mass * unit.capacity + stuck * (2 + internal_capacity(rule->model, T)) + supply.fall;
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
    const double T = wall_temperature_for_heat_flux(face, rule, arrival);
    return with_mirrored(face, &arrival->outgoing,
                         wall_emission(face, rule, &arrival->outgoing, T));
}
