#include "vgrid/sights.h"

#include "libgsis/base/memory.h"
#include "vgrid/gates.h"

#include <stdlib.h>

enum { SAMPLED_DRAIN_FACES = 200 };

/* The plain sets of directions resolve a bundle whose half angle is over this. */
static const double WIDE = 0.2;

/*
 * The spacing of directions over a bundle's half angle. A beam is all of some total, and has sharp
 * edges. Flights along a duct only round off a slow divergence of its conductance.
 */
static const double BEAM_SPACING = 0.2;
static const double DUCT_SPACING = 0.6;

/* Flights within an angle of a tube's axis carry about that share of its flow. */
static const double FINEST_IN_TUBE = 0.04;

/* Outside a bundle the spacing grows by this share of the angle from it. */
static const double GROWTH = 0.5;

/* A sight is dropped if others ask for a spacing within this factor of its own. */
static const double REDUNDANT = 1.3;

/* Flights of more mean free paths than this are too rare to count. */
static const double FREE_PATHS = 3;

/* In half widths: the flights of an endless channel at delta = 1e-4. */
static const double LONGEST_PERIODIC = 5e4;

/* A line that passes the walls at more than this many half widths of its ends is a beam. */
static const double CLEAR_OF_WALLS = 2;

/* A beam counts if it is this share of what reaches its target by way of the walls. */
static const double NOTICEABLE = 0.02;

/* A source makes a plume if the gas leaves at under this share of its pressure. */
static const double PLUME_PRESSURE = 0.01;

/* A plume is followed to ten diameters of its source, over a cone about each sampled line. */
static const double FARTHEST_PLUME = 0.05;
static const double PLUME_CONE = 0.2;
static const double PLUME_SPACING = 1;

typedef struct {
    const Scene *scene;
    double free_path; /* in the gas that feeds the flow */
    double exhaust;   /* the lowest pressure of an opening, over that gas's; at most 1 */
    double open_area;
    int powers; /* of the distance, by which a beam thins out */
    Sights found;
} Finder;

double sight_spacing(const Sight *sight, Vec3 direction, Vec3 along)
{
    double outside = 0;
    double density = 0;
    for (int k = 0; k < 2; k++) {
        const double beyond = fabs(vec3_dot(direction, sight->across[k])) - sight->extent[k];
        const double own = vec3_dot(along, sight->across[k]) / sight->spacing[k];
        outside += beyond > 0 ? beyond * beyond : 0;
        density += own * own;
    }
    return 1 / sqrt(density) + GROWTH * sqrt(outside);
}

static void add_sight(Finder *finder, Sight sight)
{
    Sights *found = &finder->found;
    found->items = with_room(found->items, (size_t)found->count, sizeof sight);
    found->items[found->count++] = sight;
}

static double joint_width(const Gate *a, const Gate *b, Vec3 across)
{
    return gate_half_width(a, across) + gate_half_width(b, across);
}

/* The bundle of the lines through two gates. Its extents are still lengths. */
static Sight bundle_through(const Gate *a, const Gate *b)
{
    Sight sight = {.direction = vec3_unit(vec3_sub(b->centre, a->centre)),
                   .extent = {INFINITY, INFINITY},
                   .from = a->centre,
                   .to = b->centre,
                   .boundaries = {a->boundary, b->boundary}};
    const Vec3 axes[] = {a->axis[0], b->axis[0], a->axis[1], b->axis[1]};
    for (size_t k = 0; k < sizeof axes / sizeof *axes; k++) {
        const Vec3 across = vec3_across(axes[k], sight.direction);
        if (vec3_norm(across) < 0.1 || joint_width(a, b, vec3_unit(across)) >= sight.extent[0])
            continue;
        sight.across[0] = vec3_unit(across);
        sight.across[1] = vec3_cross(sight.direction, sight.across[0]);
        for (int d = 0; d < 2; d++)
            sight.extent[d] = joint_width(a, b, sight.across[d]);
    }
    return sight;
}

/* A patch is seen from the gas's side only, and from just in front, since it may be curved. */
static bool view_from(const Gate *gate, Vec3 direction, Vec3 *eye)
{
    *eye = vec3_step(gate->centre, gate->patch ? 0.1 * gate->half_width[0] : 0, direction);
    return !gate->patch || vec3_dot(direction, gate->normal) < 0;
}

/* Both ways, since a flight that starts inside a wall does not notice it. */
static bool see_each_other(const Scene *scene, const Gate *a, const Gate *b, Vec3 direction)
{
    const Vec3 back = vec3_scale(-1, direction);
    Vec3 from, to;
    if (!view_from(a, direction, &from) || !view_from(b, back, &to))
        return false;
    const double length = vec3_norm(vec3_sub(to, from));
    return scene_fly(scene, from, direction, length).face == NO_INDEX &&
           scene_fly(scene, to, back, length).face == NO_INDEX;
}

/* In a vessel that is nearly closed, molecules from the walls swamp a beam. */
static bool stands_out(const Finder *finder, double length)
{
    return finder->open_area > NOTICEABLE * (finder->powers == 2 ? M_PI * length : 2) * length;
}

/* Gas on its way to a lower pressure thins out along a duct, and far more where it can spread. */
static double longest_flight(const Finder *finder, double widening)
{
    const double in_duct = 1 / sqrt(fmax(finder->exhaust, PLUME_PRESSURE));
    const double thinning = in_duct * pow(fmax(1, widening / CLEAR_OF_WALLS), finder->powers);
    return FREE_PATHS * finder->free_path * fmin(thinning, 1 / finder->exhaust);
}

static bool is_tube(const Finder *finder, const Sight *sight)
{
    if (finder->scene->setup->geometry == GEOMETRY_AXISYMMETRIC)
        return fmax(sight->from.y, sight->to.y) < 0.1 * sight->extent[0];
    return sight->extent[1] < CLEAR_OF_WALLS * sight->extent[0];
}

/* Turns the extents of a bundle into angles. */
static void add_bundle(Finder *finder, Sight sight, bool beam, double flight)
{
    const double finest = !beam && is_tube(finder, &sight) ? FINEST_IN_TUBE : 0;
    sight.kind = beam ? SIGHT_BEAM : SIGHT_DUCT;
    for (int d = 0; d < 2; d++) {
        sight.extent[d] = fmin(fmax(sight.extent[d] / flight, finest), M_PI);
        sight.spacing[d] = (beam ? BEAM_SPACING : DUCT_SPACING) * sight.extent[d];
    }
    add_sight(finder, sight);
}

static void look_between(Finder *finder, const Gate *a, const Gate *b)
{
    const double length = vec3_norm(vec3_sub(b->centre, a->centre));
    if (a->half_width[0] + b->half_width[0] >= WIDE * length)
        return;
    const Sight sight = bundle_through(a, b);
    if (sight.extent[0] >= WIDE * length || !see_each_other(finder->scene, a, b, sight.direction))
        return;
    const Vec3 middle = vec3_step(sight.from, 0.5 * length, sight.direction);
    const double widening =
        2 * fmin(scene_nearest_solid(finder->scene, middle).distance, length) / sight.extent[0];
    const bool beam = widening > CLEAR_OF_WALLS;
    const double flight = fmin(length, longest_flight(finder, widening));
    if (sight.extent[0] >= WIDE * flight || (beam && !stands_out(finder, length)))
        return;
    add_bundle(finder, sight, beam, flight);
}

static bool meets_periodic_side(const Scene *scene, Vec3 point, Vec3 direction)
{
    const Index face = scene_fly(scene, point, direction, scene->size).face;
    return face != NO_INDEX && scene_boundary(scene, face)->kind->periodic;
}

/* A straight passage along which a periodic drop drives the gas has no end but a collision. */
static void look_along_period(Finder *finder, const Gates *gates, int boundary)
{
    const Scene *scene = finder->scene;
    const MeshBoundary *side =
        case_find_in_mesh(scene->mesh, scene->setup->boundaries[boundary].name);
    const Vec3 direction = scene->mesh->faces[side->faces[0]].normal;
    for (const Gate *gate = gates->items; gate < gates->items + gates->count; gate++) {
        const double flight =
            fmin(FREE_PATHS * finder->free_path, LONGEST_PERIODIC * gate->half_width[0]);
        Gate image = *gate;
        image.centre = vec3_step(gate->centre, flight, direction);
        if (gate->patch || !meets_periodic_side(scene, gate->centre, direction) ||
            !meets_periodic_side(scene, gate->centre, vec3_scale(-1, direction)))
            continue;
        const Sight sight = bundle_through(gate, &image);
        if (sight.extent[0] < WIDE * flight)
            add_bundle(finder, sight, false, flight);
    }
}

static bool is_drain(const CaseBoundary *boundary, const Reference *scales)
{
    return boundary->kind->open ? boundary->pressure < PLUME_PRESSURE * scales->pressure
                                : 1 - sticking_share(boundary) < PLUME_PRESSURE;
}

/* The gate that looks largest from a point, of those that gas can come through. Or NULL. */
static const Gate *source_for(const Scene *scene, const Gates *gates, const Reference *scales,
                              Vec3 point, double *angle)
{
    const Gate *source = NULL;
    *angle = 0;
    for (int k = 0; k < gates->count; k++) {
        const Gate *gate = &gates->items[k];
        const CaseBoundary *boundary = &scene->setup->boundaries[gate->boundary];
        const bool feeds =
            boundary_feed(boundary) > 0 || (boundary->kind->open && !is_drain(boundary, scales));
        const double own = gate->half_width[0] / vec3_norm(vec3_sub(point, gate->centre));
        if ((!gate->patch || feeds) && own > *angle) {
            *angle = own;
            source = gate;
        }
    }
    return source;
}

static void add_plume(Finder *finder, const Gate *source, Index face, double angle)
{
    const Scene *scene = finder->scene;
    const Vec3 to = scene->faces[face].centre;
    const Vec3 direction = vec3_unit(vec3_sub(to, source->centre));
    const Vec3 aside = fabs(direction.z) < 0.7 ? vec3(0, 0, 1) : vec3(1, 0, 0);
    const Vec3 across = vec3_unit(vec3_cross(aside, direction));
    const double spacing = PLUME_SPACING * fmax(angle, FARTHEST_PLUME);
    add_sight(finder, (Sight){SIGHT_PLUME,
                              direction,
                              {across, vec3_cross(direction, across)},
                              {PLUME_CONE, PLUME_CONE},
                              {spacing, spacing},
                              source->centre,
                              to,
                              {source->boundary, scene->conditions[face]}});
}

static void look_for_plumes(Finder *finder, const Gates *gates, const Reference *scales)
{
    const Scene *scene = finder->scene;
    Index drains = 0;
    for (Index f = 0; f < scene->count; f++)
        drains += is_drain(scene_boundary(scene, f), scales);
    for (Index f = 0; f < scene->count; f++) {
        const Vec3 point = scene->faces[f].centre;
        if (!is_drain(scene_boundary(scene, f), scales) ||
            scene_lot(scene, point) * drains > SAMPLED_DRAIN_FACES)
            continue;
        double angle = 0;
        const Gate *source = source_for(scene, gates, scales, point, &angle);
        if (source && angle < 0.5 * WIDE &&
            stands_out(finder, vec3_norm(vec3_sub(point, source->centre))))
            add_plume(finder, source, f, angle);
    }
}

/* Spacings that differ by round-off alone count as equal. */
static int compare_sights(const void *one, const void *other, void *scene)
{
    const Sight *a = one;
    const Sight *b = other;
    const float keys[2][3] = {
        {(float)a->spacing[0], (float)scene_lot(scene, a->to), (float)scene_lot(scene, a->from)},
        {(float)b->spacing[0], (float)scene_lot(scene, b->to), (float)scene_lot(scene, b->from)}};
    for (int k = 0; k < 3; k++)
        if (keys[0][k] != keys[1][k])
            return keys[0][k] < keys[1][k] ? -1 : 1;
    return 0;
}

/* Whether `finer` asks as much as `sight` does, in its middle and at its thin edges. */
static bool covers(const Sight *finer, const Sight *sight, int dimension)
{
    const double edge = sight->kind == SIGHT_PLUME ? 0 : sight->extent[0];
    for (int side = -1; side <= 1; side++) {
        const Vec3 at = vec3_step(sight->direction, side * edge, sight->across[0]);
        for (int k = 0; k < dimension - 1; k++)
            if (sight_spacing(finer, at, sight->across[k]) > REDUNDANT * sight->spacing[k])
                return false;
    }
    return true;
}

static void drop_redundant(const Scene *scene, Sights *sights)
{
    if (sights->count == 0)
        return;
    qsort_r(sights->items, (size_t)sights->count, sizeof(Sight), compare_sights, (void *)scene);
    int kept = 0;
    for (int k = 0; k < sights->count; k++) {
        int finer = 0;
        while (finer < kept &&
               !covers(&sights->items[finer], &sights->items[k], scene->mesh->dimension))
            finer++;
        if (finer == kept)
            sights->items[kept++] = sights->items[k];
    }
    sights->count = kept;
}

Sights sights_find(const Scene *scene, const Reference *scales)
{
    const bool planar = scene->mesh->dimension == 2 && scene->setup->geometry == GEOMETRY_PLANAR;
    Finder finder = {scene, scales->knudsen * scales->length, 1, .powers = planar ? 1 : 2};
    for (Index f = 0; f < scene->count; f++) {
        const CaseBoundary *boundary = scene_boundary(scene, f);
        const double open = boundary->kind->open ? 1 : sticking_share(boundary);
        if (open == 0)
            continue;
        finder.open_area += open * scene_area(scene, f);
        finder.exhaust =
            fmin(finder.exhaust,
                 boundary->kind->open ? boundary->pressure / scales->pressure : 1 - open);
    }
    const Gates gates = gates_find(scene);
    for (int a = 0; a < gates.count; a++)
        for (int b = 0; b < a; b++)
            look_between(&finder, &gates.items[b], &gates.items[a]);
    for (int b = 0; b < scene->setup->boundary_count; b++)
        if (scene->setup->boundaries[b].pressure_drop != 0)
            look_along_period(&finder, &gates, b);
    look_for_plumes(&finder, &gates, scales);
    free(gates.items);
    drop_redundant(scene, &finder.found);
    return finder.found;
}
