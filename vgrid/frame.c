#include "vgrid/frame.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* A boundary with more normals than this is curved. */
enum { MAX_NORMALS = 9 };

/* A partly specular wall may raise the planes through the pole to this many. */
enum { CHEAP_PLANES = 12 };

/* Mesh files often carry only six or seven digits, and so do the normals made from them. */
static const double SAME = 1e-5;

/* A stream's direction is often typed with fewer. */
static const double TYPED = 1e-3;

/* The normals of flat faces, without regard to their sign. */
typedef struct {
    int count;             /* over MAX_NORMALS if there are too many */
    Vec3 sum[MAX_NORMALS]; /* weighted by area */
} Normals;

typedef struct {
    const Scene *scene;
    const Sights *sights;
    Normals walls; /* all those of flat walls, if the grid is free to follow them */
} Wishes;

static const Vec3 AXES[3] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};

static double sine_between(Vec3 a, Vec3 b)
{
    return vec3_norm(vec3_cross(vec3_unit(a), vec3_unit(b)));
}

static void add_normal(Normals *normals, Vec3 weighted)
{
    if (normals->count > MAX_NORMALS)
        return;
    for (int k = 0; k < normals->count; k++)
        if (sine_between(normals->sum[k], weighted) < SAME) {
            const double sign = copysign(1, vec3_dot(normals->sum[k], weighted));
            normals->sum[k] = vec3_step(normals->sum[k], sign, weighted);
            return;
        }
    if (normals->count++ < MAX_NORMALS)
        normals->sum[normals->count - 1] = weighted;
}

static Normals joined(Normals normals, const Normals *more)
{
    for (int k = 0; k < more->count; k++)
        add_normal(&normals, more->sum[k]);
    return normals;
}

/* The largest first; of equal ones, the nearest to x, then to y. */
static int compare_normals(const void *one, const void *other)
{
    const Vec3 *a = one;
    const Vec3 *b = other;
    const double keys[] = {log(vec3_norm(*b) / vec3_norm(*a)),
                           fabs(vec3_unit(*b).x) - fabs(vec3_unit(*a).x),
                           fabs(vec3_unit(*b).y) - fabs(vec3_unit(*a).y)};
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
        if (fabs(keys[k]) > SAME)
            return keys[k] < 0 ? -1 : 1;
    return 0;
}

/* One set for each boundary of the case; empty for a curved one. */
static Normals *normals_of_boundaries(const Scene *scene)
{
    Normals *all = NEW(Normals, scene->setup->boundary_count);
    for (Index f = 0; f < scene->count; f++)
        add_normal(&all[scene->conditions[f]],
                   vec3_scale(scene->faces[f].area, scene->faces[f].normal));
    for (int b = 0; b < scene->setup->boundary_count; b++) {
        if (all[b].count > MAX_NORMALS)
            all[b].count = 0;
        qsort(all[b].sum, (size_t)all[b].count, sizeof(Vec3), compare_normals);
    }
    return all;
}

/* The fewest evenly spaced planes through the pole that hold the mirrors; 0 if none do. */
static int planes_about(Vec3 pole, const Normals *mirrors)
{
    for (int planes = 2; planes <= MAX_FRAME_PLANES && mirrors->count <= MAX_NORMALS; planes += 2) {
        const Vec3 *first = NULL;
        bool held = true;
        for (int k = 0; k < mirrors->count && held; k++) {
            const Vec3 normal = vec3_unit(mirrors->sum[k]);
            if (sine_between(normal, pole) < SAME)
                continue;
            if (fabs(vec3_dot(normal, pole)) > SAME)
                return 0;
            first = first ? first : &mirrors->sum[k];
            const double angle =
                atan2(vec3_norm(vec3_cross(*first, normal)), vec3_dot(*first, normal));
            held = fabs(remainder(angle, M_PI / planes)) < SAME;
        }
        if (held)
            return planes;
    }
    return 0;
}

/* A sight does not fix its direction to better than this, so an axis or a normal nearby is meant.
 */
static Vec3 rounded(const Wishes *wishes, const Normals *mirrors, Vec3 direction, double angle)
{
    const Normals *lists[] = {mirrors, &wishes->walls};
    for (int d = 0; d < 3; d++)
        if (sine_between(direction, AXES[d]) < 0.25 * angle)
            direction = AXES[d];
    for (int list = 1; list >= 0; list--)
        for (int k = 0; k < lists[list]->count && k < MAX_NORMALS; k++) {
            const Vec3 normal = vec3_unit(lists[list]->sum[k]);
            if (sine_between(direction, normal) < 0.25 * angle)
                return normal;
            if (fabs(vec3_dot(direction, normal)) < 0.25 * angle)
                direction = vec3_unit(vec3_across(direction, normal));
        }
    return direction;
}

/* Circles about the pole follow a bundle that is narrow both ways, or a sheet at the equator. */
static Vec3 pole_for(const Wishes *wishes, const Normals *mirrors, const Sight *sight)
{
    const bool sheet = sight->extent[1] > sqrt(sight->extent[0]);
    return rounded(wishes, mirrors, sheet ? sight->across[0] : sight->direction, sight->extent[0]);
}

typedef struct {
    Vec3 pole;
    int planes; /* 0 if no pole suits the mirrors */
} Pole;

/* A pole that suits the mirrors within the tolerance is made to suit them exactly. */
static Vec3 trued(Vec3 pole, const Normals *mirrors)
{
    for (int k = 0; k < mirrors->count; k++)
        if (sine_between(mirrors->sum[k], pole) < SAME)
            return vec3_unit(mirrors->sum[k]);
    if (mirrors->count > 1)
        return vec3_unit(vec3_cross(mirrors->sum[0], mirrors->sum[1]));
    return mirrors->count == 1 ? vec3_unit(vec3_across(pole, vec3_unit(mirrors->sum[0]))) : pole;
}

static void offer_pole(Pole *best, Vec3 pole, const Normals *mirrors)
{
    const int planes = planes_about(pole, mirrors);
    if (planes > 0 && (best->planes == 0 || planes < best->planes))
        *best = (Pole){trued(pole, mirrors), planes};
}

static bool has_aim(const Sight *sight)
{
    return sight->kind != SIGHT_PLUME;
}

static Pole choose_pole(const Wishes *wishes, const Normals *mirrors)
{
    Pole best = {AXES[2], 0};
    if (wishes->scene->mesh->dimension == 2) {
        offer_pole(&best, AXES[2], mirrors);
        return best;
    }
    for (int k = 0; k < wishes->sights->count && best.planes == 0; k++)
        if (has_aim(&wishes->sights->items[k]))
            offer_pole(&best, pole_for(wishes, mirrors, &wishes->sights->items[k]), mirrors);
    Vec3 nearest_x = AXES[0];
    for (int k = 0; k < wishes->walls.count; k++)
        if (k == 0 || fabs(vec3_unit(wishes->walls.sum[k]).x) > fabs(nearest_x.x))
            nearest_x = vec3_unit(wishes->walls.sum[k]);
    offer_pole(&best, nearest_x, mirrors);
    for (int d = 0; d < 3; d++)
        offer_pole(&best, AXES[d], mirrors);
    for (int a = 0; a < mirrors->count && a < MAX_NORMALS; a++) {
        offer_pole(&best, vec3_unit(mirrors->sum[a]), mirrors);
        for (int b = 0; b < a; b++)
            offer_pole(&best, vec3_unit(vec3_cross(mirrors->sum[a], mirrors->sum[b])), mirrors);
    }
    return best;
}

/* Where the angles about the pole start: at a mirror, or else a sight, a wall or an axis. */
static Vec3 choose_meridian(const Wishes *wishes, const Normals *mirrors, Vec3 pole)
{
    for (int k = 0; k < mirrors->count; k++)
        if (sine_between(mirrors->sum[k], pole) > 0.5)
            return mirrors->sum[k];
    for (int k = 0; k < wishes->sights->count; k++) {
        const Sight *sight = &wishes->sights->items[k];
        if (has_aim(sight) && sine_between(sight->direction, pole) > 2 * sight->extent[0])
            return rounded(wishes, mirrors, sight->direction, sight->extent[0]);
    }
    for (int k = 0; k < wishes->walls.count; k++)
        if (sine_between(wishes->walls.sum[k], pole) > 0.5)
            return wishes->walls.sum[k];
    return fabs(pole.y) < 0.7 ? AXES[1] : AXES[0];
}

Frame frame_plain(int pole)
{
    return (Frame){{AXES[0], AXES[1], AXES[2]}, pole, .planes = 2};
}

/* Quarter turns about the pole change nothing, so the axes are named after the nearest. */
static Frame frame_about(Pole pole, Vec3 meridian)
{
    int along = 0;
    for (int d = 1; d < 3; d++)
        along = fabs(pole.pole.at[d]) > fabs(pole.pole.at[along]) ? d : along;
    const int next = (along + 1) % 3;
    const Vec3 up = vec3_scale(copysign(1, pole.pole.at[along]), pole.pole);
    Vec3 first = vec3_unit(vec3_across(meridian, up));
    if (fabs(vec3_cross(up, first).at[next]) > fabs(first.at[next]))
        first = vec3_cross(up, first);
    first = vec3_scale(copysign(1, first.at[next]), first);
    Frame frame = frame_plain(along);
    frame.planes = pole.planes;
    if (fmax(sine_between(up, AXES[along]), sine_between(first, AXES[next])) < 0.1 * SAME)
        return frame;
    frame.axis[along] = up;
    frame.axis[next] = first;
    frame.axis[(along + 2) % 3] = vec3_cross(up, first);
    return frame;
}

/* Whether a stream crosses one of the planes, so that its mirror image would need points too. */
static bool is_crossed(const Case *setup, const Normals *planes)
{
    for (int b = 0; b < setup->boundary_count; b++)
        for (int k = 0; k < planes->count && setup->boundaries[b].kind->open; k++) {
            const Vec3 stream = setup->boundaries[b].velocity;
            if (fabs(vec3_dot(stream, vec3_unit(planes->sum[k]))) > TYPED * vec3_norm(stream))
                return true;
        }
    return false;
}

/* The flat walls, if they are most of the wall, and a stream does not blow across the largest. */
static Normals leading_walls(const Scene *scene, const Normals *normals)
{
    Normals walls = {0};
    for (int b = 0; b < scene->setup->boundary_count; b++)
        if (scene->setup->boundaries[b].kind->solid)
            walls = joined(walls, &normals[b]);
    if (walls.count == 0 || walls.count > MAX_NORMALS)
        return (Normals){0};
    qsort(walls.sum, (size_t)walls.count, sizeof(Vec3), compare_normals);
    double area = 0;
    for (Index f = 0; f < scene->count; f++)
        area += scene_boundary(scene, f)->kind->solid ? scene->faces[f].area : 0;
    Normals square = {0};
    for (int k = 0; k < walls.count; k++) {
        bool upright = true;
        for (int j = 0; j < square.count; j++)
            upright =
                upright && fabs(vec3_dot(vec3_unit(walls.sum[k]), vec3_unit(square.sum[j]))) < SAME;
        if (upright) {
            square.sum[square.count++] = walls.sum[k];
            area -= 2 * vec3_norm(walls.sum[k]);
        }
    }
    const Normals largest = {1, {walls.sum[0]}};
    return area < 0 && !is_crossed(scene->setup, &largest) ? square : (Normals){0};
}

/* The symmetry planes, and then each partly specular wall that they leave room for. */
static Normals choose_mirrors(const Wishes *wishes, const Normals *normals)
{
    const Case *setup = wishes->scene->setup;
    Normals mirrors = {0};
    for (int b = 0; b < setup->boundary_count; b++) {
        const Normals more = joined(mirrors, &normals[b]);
        if (boundary_is_symmetry(&setup->boundaries[b]) && choose_pole(wishes, &more).planes > 0)
            mirrors = more;
    }
    const int most = (int)fmax(CHEAP_PLANES, choose_pole(wishes, &mirrors).planes);
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *wall = &setup->boundaries[b];
        if (!wall->kind->wall || wall->accommodation == 1 || is_crossed(setup, &normals[b]))
            continue;
        const Normals more = joined(mirrors, &normals[b]);
        const int planes = choose_pole(wishes, &more).planes;
        if (planes > 0 && planes <= most)
            mirrors = more;
    }
    return mirrors;
}

Frame frame_choose(const Scene *scene, const Sights *sights)
{
    const CaseVelocities *given = &scene->setup->velocities;
    const bool axisymmetric = scene->setup->geometry == GEOMETRY_AXISYMMETRIC;
    /* The points and the ends of a Cartesian grid are given along the mesh's axes. */
    const bool pinned =
        given->rule != RULE_POLAR && given->point_count + given->min_count + given->max_count > 0;
    Normals *normals = normals_of_boundaries(scene);
    Frame frame = frame_plain(axisymmetric || scene->mesh->dimension == 3 ? 0 : 2);
    if (!axisymmetric && !pinned) {
        const Wishes wishes = {scene, sights, leading_walls(scene, normals)};
        const Normals mirrors = choose_mirrors(&wishes, normals);
        const Pole pole = choose_pole(&wishes, &mirrors);
        frame = frame_about(pole, choose_meridian(&wishes, &mirrors, pole.pole));
    }
    for (int b = 0; b < scene->setup->boundary_count; b++)
        for (int k = 0; k < normals[b].count; k++)
            for (int d = 0; d < 3; d++)
                frame.mirror[d] |= boundary_is_symmetry(&scene->setup->boundaries[b]) &&
                                   sine_between(normals[b].sum[k], frame.axis[d]) < TYPED;
    for (int d = 0; d < 3; d++)
        frame.mirror[d] |= frame.planes > 2 && d != frame.pole;
    free(normals);
    return frame;
}

Vec3 frame_into(const Frame *frame, Vec3 vector)
{
    if (!frame_is_turned(frame))
        return vector;
    Vec3 own = {0};
    for (int d = 0; d < 3; d++) {
        const double component = vec3_dot(vector, frame->axis[d]);
        own.at[d] = fabs(component) > TYPED * vec3_norm(vector) ? component : 0;
    }
    return own;
}

Vec3 frame_out_of(const Frame *frame, Vec3 vector)
{
    Vec3 sum = {0};
    for (int d = 0; d < 3; d++)
        sum = vec3_step(sum, vector.at[d], frame->axis[d]);
    return sum;
}

bool frame_is_turned(const Frame *frame)
{
    return frame->axis[0].x < 1 || frame->axis[1].y < 1;
}
