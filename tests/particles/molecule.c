#include "tests/particles/molecule.h"

#include "libgsis/base/error.h"
#include "tests/particles/maxwellian.h"

#include <string.h>

static bool is_cercignani_lampis(const CaseBoundary *wall)
{
    return wall->scattering && strcmp(wall->scattering->name, "cercignani-lampis") == 0;
}

void require_linear_conditions(const Case *setup)
{
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        const BoundaryKind *kind = boundary->kind;
        if (kind->periodic || kind->supply)
            fail(STATUS_BAD_INPUT,
                 "%s: \"%s\" is %s; the types that can be traced are isothermal, far-field, "
                 "pressure, mass-flow, vacuum, symmetry and axis",
                 setup->path, boundary->name, kind->name);
        if (boundary->profile_count > 0 || (boundary->pressure > 0 && boundary->temperature == 0))
            fail(STATUS_BAD_INPUT, "%s: \"%s\" needs uniform values and a temperature to be traced",
                 setup->path, boundary->name);
        if (boundary->scattering && boundary->scattering->reflect &&
            !is_cercignani_lampis(boundary))
            fail(STATUS_BAD_INPUT,
                 "%s: \"%s\" scatters by the mean of all that arrives, which cannot be traced",
                 setup->path, boundary->name);
        if (boundary->mass_flow < 0)
            fail(STATUS_BAD_INPUT, "%s: \"%s\" has a negative mass_flow, which cannot be traced",
                 setup->path, boundary->name);
        if (setup->geometry == GEOMETRY_AXISYMMETRIC &&
            (boundary->velocity.y != 0 || boundary->angular_velocity != 0))
            fail(STATUS_BAD_INPUT, "%s: \"%s\" must move along x, since the case is axisymmetric",
                 setup->path, boundary->name);
    }
}

bool boundary_is_open(const CaseBoundary *boundary)
{
    return boundary->kind->open;
}

/* A pump takes its speed out of the volume that gas at T0 brings to it: a quarter of the mean
 * speed. */
double capture_chance(const Case *setup, const CaseBoundary *boundary)
{
    if (boundary_is_open(boundary))
        return 1;
    if (boundary->pumping_speed == 0)
        return boundary->sticking;
    const double mean_speed =
        sqrt(8 * BOLTZMANN * setup->reference.temperature / (M_PI * gas_mass(&setup->gas)));
    return boundary->pumping_speed / (boundary->area * mean_speed / 4);
}

/* R T */
static double thermal_energy(const Case *setup, const CaseBoundary *boundary)
{
    return BOLTZMANN * boundary->temperature / gas_mass(&setup->gas);
}

/* A wall moves only along itself: what crosses a flat facet is the faceting's error. */
static Maxwellian emitted_gas(const Case *setup, const CaseBoundary *boundary, Vec3 point,
                              Vec3 normal)
{
    Vec3 drift = vec3_step(boundary->velocity, boundary->angular_velocity,
                           vec3_cross(boundary->axis, vec3_sub(point, boundary->centre)));
    if (!boundary_is_open(boundary))
        drift = vec3_step(drift, -vec3_dot(drift, normal), normal);
    return (Maxwellian){drift, sqrt(2 * thermal_energy(setup, boundary))};
}

static double emitted_rotation(const Case *setup, const CaseBoundary *boundary)
{
    return gas_internal_degrees(&setup->gas) * thermal_energy(setup, boundary) / 2;
}

double facet_inflow(const Case *setup, const Facet *facet, double area)
{
    const CaseBoundary *boundary = &setup->boundaries[facet->boundary];
    if (boundary->mass_flow != 0)
        return boundary->mass_flow * facet->area / area;
    if (boundary->outgassing > 0)
        return boundary->outgassing * facet->area * gas_mass(&setup->gas) /
               (BOLTZMANN * setup->reference.temperature);
    if (boundary->pressure == 0)
        return 0;
    const double density = boundary->pressure / thermal_energy(setup, boundary);
    const Maxwellian gas = emitted_gas(setup, boundary, facet->corner, facet->normal);
    return density * maxwellian_flux(gas, facet->normal) * facet->area;
}

/* With a sign of 1 for a molecule that leaves the gas, and -1 for one that enters. */
static void count_passage(Sums *sums, const Molecule *molecule, double sign)
{
    const Vec3 velocity = molecule->ray.velocity;
    sums->of[MASS_OUT] += sign;
    sums->of[HEAT] += sign * (vec3_dot(velocity, velocity) / 2 + molecule->rotation);
    sums_add_impulse(sums, molecule->ray.position, vec3_scale(sign, velocity));
}

Molecule molecule_enter(const Case *setup, const Facet *facet, Sums *sums, Random *random)
{
    const CaseBoundary *boundary = &setup->boundaries[facet->boundary];
    const Vec3 point = facet_random_point(facet, random);
    const Maxwellian gas = emitted_gas(setup, boundary, point, facet->normal);
    const Molecule molecule = {{point, maxwellian_draw(gas, facet->normal, random)},
                               emitted_rotation(setup, boundary)};
    count_passage(sums, &molecule, -1);
    return molecule;
}

/*
 * Maxwell's wall. It is credited with the mean over all that it could send back, which is less
 * noisy than what it does send. A diffuse molecule leaves with a mean normal speed of sqrt(pi) c /
 * 2, and with the energy c^2 in the wall's frame.
 */
static void reflect(Molecule *molecule, const Case *setup, const CaseBoundary *wall, Vec3 normal,
                    Sums *sums, Random *random)
{
    Ray *ray = &molecule->ray;
    const double diffuse = wall->kind->mirror ? 0 : wall->accommodation;
    const Maxwellian gas = emitted_gas(setup, wall, ray->position, normal);
    const Vec3 relative = vec3_sub(ray->velocity, gas.drift);
    const double rotation = emitted_rotation(setup, wall);
    const double push =
        diffuse * sqrt(M_PI) / 2 * gas.speed + (1 - diffuse) * 2 * vec3_dot(relative, normal);
    sums_add_impulse(sums, ray->position, vec3_step(vec3_scale(diffuse, relative), push, normal));
    sums->of[HEAT] += diffuse * (vec3_dot(relative, relative) / 2 - gas.speed * gas.speed +
                                 molecule->rotation - rotation);

    if (random_uniform(random) < diffuse) {
        ray->velocity = maxwellian_draw(gas, normal, random);
        molecule->rotation = rotation;
    } else {
        ray->velocity = vec3_step(ray->velocity, -2 * vec3_dot(relative, normal), normal);
    }
}

/* Lord's way of drawing from the kernel: the normal speed is the length of a vector in a plane. */
static void reflect_in_lobe(Molecule *molecule, const Case *setup, const CaseBoundary *wall,
                            Vec3 normal, Sums *sums, Random *random)
{
    Ray *ray = &molecule->ray;
    const Maxwellian gas = emitted_gas(setup, wall, ray->position, normal);
    const Vec3 before = vec3_sub(ray->velocity, gas.drift);
    const double kept = 1 - wall->tangential_accommodation;
    const Vec3 thermal =
        vec3_across(maxwellian_draw((Maxwellian){.speed = gas.speed}, normal, random), normal);
    const Pair kick = random_gaussians(random);
    const double width = sqrt(wall->normal_accommodation) * gas.speed;
    const double speed =
        hypot(sqrt(1 - wall->normal_accommodation) * vec3_dot(before, normal) + width * kick.first,
              width * kick.second);
    const Vec3 along =
        vec3_step(vec3_scale(kept, vec3_across(before, normal)), sqrt(1 - kept * kept), thermal);
    const Vec3 after = vec3_step(along, -speed, normal);
    const double rotation = emitted_rotation(setup, wall);
    sums_add_impulse(sums, ray->position, vec3_sub(before, after));
    sums->of[HEAT] +=
        (vec3_dot(before, before) - vec3_dot(after, after)) / 2 + molecule->rotation - rotation;
    *molecule = (Molecule){{ray->position, vec3_add(after, gas.drift)}, rotation};
}

bool molecule_strike(Molecule *molecule, const Case *setup, const Facet *facet, Sums *sums,
                     Random *random)
{
    const CaseBoundary *boundary = &setup->boundaries[facet->boundary];
    sums->of[IMPINGEMENT] += 1;
    const double chance = capture_chance(setup, boundary);
    if (chance == 1 || (chance > 0 && random_uniform(random) < chance)) {
        count_passage(sums, molecule, 1);
        return false;
    }
    (is_cercignani_lampis(boundary) ? reflect_in_lobe : reflect)(
        molecule, setup, boundary, facet_normal_at(facet, molecule->ray.position), sums, random);
    return true;
}
