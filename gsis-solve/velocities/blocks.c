#include "gsis-solve/velocities/blocks.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

static const double SAME_DIRECTION = 1e-5;

/* Images of one vector that are closer than this differ by the error of the normals alone. */
static const double SAME_IMAGE = 5e-3;

/* The group that the planes generate. Each member but the first is an earlier one, mirrored. */
typedef struct {
    int count;                   /* 0 if the group is too large */
    Vec3 direction[MAX_MEMBERS]; /* the images of one that lies in no plane of the group */
    int parent[MAX_MEMBERS], plane[MAX_MEMBERS];
    int image[MAX_MEMBERS][MAX_PLANES];
} Group;

static Group images_of(Vec3 direction, const Planes *planes)
{
    Group group = {.count = 1, .direction = {direction}};
    for (int m = 0; m < group.count; m++)
        for (int p = 0; p < planes->count; p++) {
            const Vec3 image = vec3_mirror(group.direction[m], planes->normal[p]);
            int i = 0;
            while (i < group.count && vec3_norm(vec3_sub(group.direction[i], image)) > SAME_IMAGE)
                i++;
            if (i == MAX_MEMBERS)
                return (Group){0};
            if (i == group.count) {
                group.direction[group.count++] = image;
                group.parent[i] = m;
                group.plane[i] = p;
            }
            group.image[m][p] = i;
        }
    return group;
}

/* A direction in one of the group's planes has too few images, so several are tried. */
static Group generate(const Planes *planes)
{
    enum { TRIALS = 8 };
    Vec3 direction = {{0.8317, 0.4729, 0.2909}};
    Group largest = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        const Group group = images_of(direction, planes);
        if (group.count == 0)
            return group;
        if (group.count > largest.count)
            largest = group;
        direction = vec3_unit(vec3(direction.y + 0.1, -direction.z, direction.x));
    }
    return largest;
}

int planes_find(const Planes *planes, Vec3 normal)
{
    for (int p = 0; p < planes->count; p++)
        if (vec3_norm(vec3_sub(planes->normal[p], normal)) < SAME_DIRECTION)
            return p;
    return NO_PLANE;
}

bool planes_add(Planes *planes, const Quadrature *quadrature, Vec3 normal)
{
    if (planes_find(planes, normal) != NO_PLANE)
        return true;
    /* Mirroring the radial velocity would run against the order of the angles. */
    if (planes->count == MAX_PLANES ||
        (quadrature->space == VELOCITIES_CYLINDRICAL && fabs(normal.y) > SAME_DIRECTION))
        return false;
    int *images = quadrature_mirror(quadrature, normal);
    if (!images)
        return false;
    free(images);
    planes->normal[planes->count++] = normal;
    if (generate(planes).count > 0)
        return true;
    planes->count--;
    return false;
}

/* Orders the members so that one which leaves through a plane comes before its image. */
static bool order_members(const Group *group, const Planes *planes, int *order)
{
    bool placed[MAX_MEMBERS] = {false};
    bool circular = false;
    for (int n = 0; n < group->count; n++) {
        int best = 0;
        int fewest = MAX_PLANES + 1;
        for (int m = 0; m < group->count; m++) {
            int waiting = 0;
            for (int p = 0; p < planes->count; p++)
                waiting += vec3_dot(group->direction[m], planes->normal[p]) < 0 &&
                           !placed[group->image[m][p]];
            if (!placed[m] && waiting < fewest) {
                best = m;
                fewest = waiting;
            }
        }
        circular = circular || fewest > 0;
        placed[best] = true;
        order[n] = best;
    }
    return circular;
}

bool planes_circular(const Planes *planes)
{
    const Group group = generate(planes);
    int order[MAX_MEMBERS];
    return order_members(&group, planes, order);
}

/* One velocity, or ring, that stands for all its images. */
typedef struct {
    int index;
    int copies; /* more than one if it lies in a plane, and so is its own image */
    Vec3 direction;
} Seed;

typedef struct {
    const Quadrature *quadrature;
    Group group;
    int *mirrors[MAX_PLANES];
    int order[MAX_MEMBERS];
    Blocks *blocks;
} Builder;

static void orbit_of(const Builder *builder, int index, int *orbit)
{
    orbit[0] = index;
    for (int m = 1; m < builder->group.count; m++)
        orbit[m] = builder->mirrors[builder->group.plane[m]][orbit[builder->group.parent[m]]];
}

static int list_seeds(const Builder *builder, Seed *seeds)
{
    const Quadrature *quadrature = builder->quadrature;
    const Vec3 generic = builder->group.direction[0];
    int count = 0;
    for (int k = 0; k < quadrature->count; k += quadrature->angles) {
        int orbit[MAX_MEMBERS];
        orbit_of(builder, k, orbit);
        Vec3 v = quadrature->velocity[k];
        int copies = 0;
        bool first = true;
        for (int m = 0; m < builder->group.count; m++) {
            copies += orbit[m] == k;
            first = first && (orbit[m] == k || vec3_dot(quadrature->velocity[orbit[m]], generic) <
                                                   vec3_dot(v, generic));
        }
        if (quadrature->space == VELOCITIES_CYLINDRICAL)
            v = vec3(v.x, hypot(v.y, v.z), 0);
        if (first)
            seeds[count++] = (Seed){k, copies, vec3_scale(1 / larger(vec3_norm(v), 1e-30), v)};
    }
    return count;
}

static void add_family(const Builder *builder, const Seed *seeds, int count)
{
    Blocks *blocks = builder->blocks;
    Block *block = &blocks->blocks[blocks_count(blocks)];
    blocks->families++;
    double turn = 0;
    for (int stage = 0; stage < blocks->stages; stage++, block += blocks->members) {
        for (int lane = 0; lane < blocks->lanes; lane++) {
            const Seed *seed = &seeds[lane < count ? lane : 0];
            int orbit[MAX_MEMBERS];
            orbit_of(builder, seed->index + stage, orbit);
            for (int m = 0; m < blocks->members; m++) {
                block[m].index[lane] = orbit[builder->order[m]];
                block[m].weight[lane] =
                    lane < count ? builder->quadrature->weight[orbit[0]] / seed->copies : 0;
            }
        }
        /* The recurrence that keeps a uniform stream uniform. */
        const Vec3 v = builder->quadrature->velocity[seeds->index + stage];
        const double next = stage + 1 < blocks->stages ? turn - v.y / hypot(v.y, v.z) : 0;
        for (int m = 0; m < blocks->members; m++) {
            block[m].lanes = blocks->lanes;
            block[m].turn_in = turn;
            block[m].turn_out = next;
        }
        turn = next;
    }
}

static int compare_directions(const void *a, const void *b, void *axis)
{
    const Seed *x = a;
    const Seed *y = b;
    const double gap = x->direction.at[*(int *)axis] - y->direction.at[*(int *)axis];
    return gap != 0 ? (gap > 0) - (gap < 0) : x->index - y->index;
}

static int widest_axis(const Seed *seeds, int count)
{
    int widest = 0;
    double most = -1;
    for (int axis = 0; axis < 3; axis++) {
        double low = 1;
        double high = -1;
        for (int i = 0; i < count; i++) {
            low = smaller(low, seeds[i].direction.at[axis]);
            high = larger(high, seeds[i].direction.at[axis]);
        }
        if (high - low > most) {
            most = high - low;
            widest = axis;
        }
    }
    return widest;
}

/*
 * Halves the set of directions until it fits a block. A large set is cut where a component changes
 * sign, at the price of some spare lanes, since many meshes have faces normal to the axes.
 */
static void bisect(const Builder *builder, Seed *seeds, int count)
{
    const int lanes = builder->blocks->lanes;
    const int worth_spare_lanes = 8 * lanes;
    if (count <= lanes) {
        add_family(builder, seeds, count);
        return;
    }
    int axis = widest_axis(seeds, count);
    qsort_r(seeds, (size_t)count, sizeof *seeds, compare_directions, &axis);
    int cut = 0;
    while (cut < count && seeds[cut].direction.at[axis] < 0)
        cut++;
    const bool free_of_charge = cut % lanes == 0 && cut > 0 && cut < count;
    if (!free_of_charge && (cut < worth_spare_lanes || count - cut < worth_spare_lanes))
        cut = (count + lanes - 1) / lanes / 2 * lanes;
    bisect(builder, seeds, cut);
    bisect(builder, seeds + cut, count - cut);
}

/* On a coarse grid a wide block meets too many cells twice, or has too many spare lanes. */
static bool suits_wide_blocks(const Quadrature *quadrature, int seeds)
{
    enum { FEWEST_BLOCKS = 16, FEWEST_FAMILIES = 4 };
    const bool fills_both_halves = (seeds - 1) / NARROW_BLOCK % 2 == 1;
    return quadrature->count >= FEWEST_BLOCKS * WIDE_BLOCK &&
           (fills_both_halves || seeds > FEWEST_FAMILIES * WIDE_BLOCK);
}

Blocks blocks_make(const Quadrature *quadrature, const Planes *planes, bool may_be_wide)
{
    Blocks blocks = {.stages = quadrature->angles};
    Builder builder = {.quadrature = quadrature, .group = generate(planes), .blocks = &blocks};
    blocks.members = builder.group.count;
    order_members(&builder.group, planes, builder.order);
    int place[MAX_MEMBERS] = {0};
    for (int m = 0; m < blocks.members; m++)
        place[builder.order[m]] = m;
    for (int p = 0; p < planes->count; p++) {
        builder.mirrors[p] = quadrature_mirror(quadrature, planes->normal[p]);
        for (int m = 0; m < blocks.members; m++)
            blocks.image[m][p] = place[builder.group.image[builder.order[m]][p]];
    }
    Seed *seeds = NEW(Seed, quadrature->count);
    const int count = list_seeds(&builder, seeds);
    blocks.lanes = may_be_wide && suits_wide_blocks(quadrature, count) ? WIDE_BLOCK : NARROW_BLOCK;
    const int most_families = count / blocks.lanes + count / (4 * blocks.lanes) + 2;
    blocks.blocks = NEW(Block, most_families * blocks.stages * blocks.members);
    bisect(&builder, seeds, count);
    free(seeds);
    for (int p = 0; p < planes->count; p++)
        free(builder.mirrors[p]);
    return blocks;
}

void blocks_keep_share(Blocks *blocks, int group, int groups)
{
    const size_t size = (size_t)blocks->stages * (size_t)blocks->members;
    size_t kept = 0;
    for (int family = group; family < blocks->families; family += groups)
        memmove(blocks->blocks + size * kept++, blocks->blocks + size * (size_t)family,
                size * sizeof(Block));
    blocks->families = (int)kept;
}
