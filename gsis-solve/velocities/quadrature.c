#include "gsis-solve/velocities/quadrature.h"

#include "gsis-solve/parallel/ranks.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Mesh files often carry only six or seven digits, and so do the normals made from them. */
static const double SAME = 1e-5;

typedef struct {
    const Vec3 *velocity;
    int axis;
} Axis;

static int compare_along(const void *a, const void *b, void *context)
{
    const Axis *by = context;
    const double x = by->velocity[((const TreeNode *)a)->index].at[by->axis];
    const double y = by->velocity[((const TreeNode *)b)->index].at[by->axis];
    return (x > y) - (x < y);
}

static void grow_tree(const Quadrature *quadrature, TreeNode *run, int count)
{
    if (count == 0)
        return;
    Bounds box = bounds_empty();
    for (int i = 0; i < count; i++)
        box = bounds_include(box, quadrature->velocity[run[i].index]);
    const Vec3 size = vec3_sub(box.high, box.low);
    Axis by = {quadrature->velocity, size.y > size.x};
    by.axis = size.z > size.at[by.axis] ? 2 : by.axis;
    qsort_r(run, (size_t)count, sizeof *run, compare_along, &by);
    run[count / 2].box = box;
    grow_tree(quadrature, run, count / 2);
    grow_tree(quadrature, run + count / 2 + 1, count - count / 2 - 1);
}

Quadrature quadrature_make(const VelocityGrid *grid, double thermal_speed)
{
    const Quadrature quadrature = {
        .space = grid->space,
        .count = grid->count,
        .angles = grid->space == VELOCITIES_CYLINDRICAL ? grid->angles : 1,
        .long_flights = grid->long_flights,
        .velocity = NEW(Vec3, grid->count),
        .weight = NEW(double, grid->count),
        .tree = NEW(TreeNode, grid->count),
    };
    const double unit_weight = pow(thermal_speed, quadrature_components(&quadrature));
    for (int k = 0; k < grid->count; k++) {
        quadrature.velocity[k] = vec3_scale(1 / thermal_speed, grid->velocity[k]);
        quadrature.weight[k] = grid->weight[k] / unit_weight;
        quadrature.tree[k].index = k;
    }
    grow_tree(&quadrature, quadrature.tree, quadrature.count);
    return quadrature;
}

void quadrature_share(Quadrature *quadrature)
{
    broadcast(quadrature, sizeof *quadrature);
    const size_t count = (size_t)quadrature->count;
    quadrature->velocity = broadcast_array(quadrature->velocity, count, sizeof(Vec3));
    quadrature->weight = broadcast_array(quadrature->weight, count, sizeof(double));
    quadrature->tree = broadcast_array(quadrature->tree, count, sizeof(TreeNode));
}

void quadrature_free(Quadrature *quadrature)
{
    free(quadrature->velocity);
    free(quadrature->weight);
    free(quadrature->tree);
}

typedef struct {
    const Quadrature *quadrature;
    Vec3 velocity, facing;
    bool any;
    int best;
    double distance_squared;
} Search;

static double gap_to(const TreeNode *run, int count, Vec3 velocity)
{
    const Bounds *box = &run[count / 2].box;
    double sum = 0;
    for (int d = 0; d < 3; d++)
        sum += square(velocity.at[d] - clamp(velocity.at[d], box->low.at[d], box->high.at[d]));
    return sum;
}

static inline void offer(Search *search, int index)
{
    const Vec3 point = search->quadrature->velocity[index];
    const Vec3 offset = vec3_sub(search->velocity, point);
    const double distance_squared = vec3_dot(offset, offset);
    const bool better = (distance_squared < search->distance_squared) &
                        (search->any | (vec3_dot(point, search->facing) > 0));
    search->best = better ? index : search->best;
    search->distance_squared = better ? distance_squared : search->distance_squared;
}

static void descend(Search *search, const TreeNode *run, int count)
{
    enum { LEAF = 20 };
    if (count <= LEAF) {
        for (int i = 0; i < count; i++)
            offer(search, run[i].index);
        return;
    }
    const int middle = count / 2;
    offer(search, run[middle].index);
    const TreeNode *half[2] = {run, run + middle + 1};
    const int length[2] = {middle, count - middle - 1};
    const double gap[2] = {gap_to(half[0], length[0], search->velocity),
                           gap_to(half[1], length[1], search->velocity)};
    const int near = gap[1] < gap[0];
    if (gap[near] < search->distance_squared)
        descend(search, half[near], length[near]);
    if (gap[!near] < search->distance_squared)
        descend(search, half[!near], length[!near]);
}

int quadrature_nearest(const Quadrature *quadrature, Vec3 velocity, Vec3 facing)
{
    Search search = {quadrature, velocity, facing, vec3_dot(facing, facing) == 0,
                     NO_INDEX,   HUGE_VAL};
    descend(&search, quadrature->tree, quadrature->count);
    return search.best;
}

int *quadrature_mirror(const Quadrature *quadrature, Vec3 normal)
{
    int *images = NEW(int, quadrature->count);
    for (int k = 0; k < quadrature->count; k++) {
        const Vec3 image = vec3_mirror(quadrature->velocity[k], normal);
        images[k] = quadrature_nearest(quadrature, image, vec3(0, 0, 0));
        const Vec3 miss = vec3_sub(image, quadrature->velocity[images[k]]);
        if (vec3_dot(miss, miss) > SAME * SAME * vec3_dot(image, image) ||
            fabs(quadrature->weight[images[k]] / quadrature->weight[k] - 1) > SAME) {
            free(images);
            return NULL;
        }
    }
    return images;
}
