#include "libgsis/boundary/lobe.h"

/* In sqrt(R T). Gas that recedes faster brings nothing, and a faster beam has no width. */
static const double SLOWEST_DRIFT = -6, FASTEST_DRIFT = 1e3;

/* No grid resolves the tail of a Maxwellian that drifts faster into the wall. */
static const double SLOWEST_LOBE = -1.5;

/* The mean normal speed with which a Maxwellian of unit T crosses a face, if it drifts at s. */
static double crossing_speed(double s)
{
    const double crossing = sqrt(M_PI_2) * erfc(-M_SQRT1_2 * s);
    return s + crossing / (s * crossing + exp(-0.5 * s * s));
}

/*
 * With g that speed, the mean square is s g + 2, and the variance v is also dg / ds. The mean over
 * the spread of all three components, g / sqrt((2 + v) / 3), tends to s from above and is convex,
 * so Newton's method converges from there.
 */
static Drift drift_from(Molecules molecules, double slowest)
{
    enum { MOST_STEPS = 30 };
    const double energy = 2 * molecules.energy - vec3_dot(molecules.along, molecules.along);
    const double spread = larger(energy - square(molecules.speed), 1e-300);
    const double wanted = smaller(molecules.speed * sqrt(3 / spread), FASTEST_DRIFT);
    double s = larger(wanted, slowest);
    double g = crossing_speed(s);
    for (int step = 0; step < MOST_STEPS; step++) {
        const double v = 2 - g * (g - s);
        const double scale = sqrt(3 / (2 + v));
        const double slope = scale * (v - 0.5 * g * (g + (s - 2 * g) * v) / (2 + v));
        const double next = larger(s - (g * scale - wanted) / slope, slowest);
        const bool last = fabs(next - s) < 1e-7 * (1 + fabs(s));
        g = crossing_speed(s = next);
        if (last)
            break;
    }
    const double T = larger(energy, 0) / (s * g + 4);
    return (Drift){s * sqrt(T), T, (s * g + 2) * T};
}

Drift drift_of(Molecules molecules)
{
    return drift_from(molecules, SLOWEST_DRIFT);
}

static Molecules molecules_of(const BoundaryFace *face, const Flux *flux)
{
    const Vec3 mean = vec3_step(vec3_scale(-1, face->velocity), 1 / flux->mass, flux->momentum);
    return (Molecules){copysign(1, flux->mass) * vec3_dot(mean, face->normal),
                       vec3_across(mean, face->normal),
                       motion_in_frame(flux, face->velocity) / flux->mass};
}

/* a + b - c */
static Molecules shifted(Molecules a, Molecules b, Molecules c)
{
    return (Molecules){a.speed + b.speed - c.speed, vec3_add(a.along, vec3_sub(b.along, c.along)),
                       a.energy + b.energy - c.energy};
}

/* Negative tails in a shadow can give any moments at all. */
static bool are_possible(Molecules molecules, const HalfRange *rule)
{
    return molecules.speed > 0 && molecules.energy < rule->hottest &&
           2 * molecules.energy >
               square(molecules.speed) + vec3_dot(molecules.along, molecules.along);
}

/*
 * A grid's sums over the wall's own Maxwellian are not quite the exact ones. Only the departure
 * from them passes through the kernel, so that gas in equilibrium with the wall stays so. The
 * internal modes take the wall's temperature.
 */
UnitEmission lobe_emission(const BoundaryFace *face, const HalfRange *rule, const Flux *arriving,
                           double T, UnitEmission diffuse)
{
    const Condition *wall = &face->condition;
    if (!(arriving->mass > 0) || !are_possible(molecules_of(face, arriving), rule))
        return diffuse;
    const Molecules own = molecules_of(face, &diffuse.flux);
    Molecules leaving = wall->lobed->reflect(wall, molecules_of(face, arriving), T);
    if (rule->sum) {
        const Molecules reversed = {own.speed, vec3_scale(-1, own.along), own.energy};
        leaving = shifted(leaving, own, wall->lobed->reflect(wall, reversed, T));
    }
    const Vec3 faster =
        vec3_step(vec3_sub(leaving.along, own.along), own.speed - leaving.speed, face->normal);
    const Flux more = {.momentum = faster,
                       .energy = leaving.energy - own.energy + vec3_dot(faster, face->velocity)};
    const double internal = internal_capacity(rule->model, T);
    return (UnitEmission){flux_step(diffuse.flux, diffuse.flux.mass, more),
                          internal + wall->lobed->grip(wall).heat * (diffuse.capacity - internal)};
}

Maxwellian lobe_maxwellian(const BoundaryFace *face, const HalfRange *rule, const Flux *flux,
                           double T)
{
    const UnitEmission diffuse = half_range_emission(rule, face->normal, face->velocity, T);
    const double resolved = larger(T, rule->coldest);
    const Molecules exact = {sqrt(M_PI_2 * resolved), .energy = 2 * resolved};
    const Molecules leaving =
        shifted(molecules_of(face, flux), exact, molecules_of(face, &diffuse.flux));
    const Drift drift = drift_from(leaving, SLOWEST_LOBE);
    return (Maxwellian){
        1, vec3_step(vec3_add(face->velocity, leaving.along), -drift.speed, face->normal),
        .T = larger(drift.T, rule->coldest)};
}
