#include "gsis-solve/kinetic/quadrature.h"

#include "libgsis/memory.h"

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
    const double x = by->velocity[*(const int *)a].at[by->axis];
    const double y = by->velocity[*(const int *)b].at[by->axis];
    return (x > y) - (x < y);
}

static void grow_tree(const Quadrature *quadrature, int *run, int count, int depth)
{
    if (count < 2)
        return;
    Axis by = {quadrature->velocity, depth % quadrature_components(quadrature)};
    qsort_r(run, (size_t)count, sizeof *run, compare_along, &by);
    grow_tree(quadrature, run, count / 2, depth + 1);
    grow_tree(quadrature, run + count / 2 + 1, count - count / 2 - 1, depth + 1);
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
        .tree = NEW(int, grid->count),
    };
    const double unit_weight = pow(thermal_speed, quadrature_components(&quadrature));
    for (int k = 0; k < grid->count; k++) {
        quadrature.velocity[k] = vec3_scale(1 / thermal_speed, grid->velocity[k]);
        quadrature.weight[k] = grid->weight[k] / unit_weight;
        quadrature.tree[k] = k;
    }
    grow_tree(&quadrature, quadrature.tree, quadrature.count, 0);
    return quadrature;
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
    Nearest best;
} Search;

static void offer(Nearest *best, int index, double distance_squared)
{
    for (int k = NEAR_COUNT - 1; k >= 0 && distance_squared < best->distance_squared[k]; k--) {
        if (k + 1 < NEAR_COUNT) {
            best->index[k + 1] = best->index[k];
            best->distance_squared[k + 1] = best->distance_squared[k];
        }
        best->index[k] = index;
        best->distance_squared[k] = distance_squared;
    }
}

static void descend(Search *search, const int *run, int count, int depth)
{
    if (count == 0)
        return;
    const int middle = count / 2;
    const Vec3 point = search->quadrature->velocity[run[middle]];
    const Vec3 offset = vec3_sub(search->velocity, point);
    if (search->any || vec3_dot(point, search->facing) > 0)
        offer(&search->best, run[middle], vec3_dot(offset, offset));
    const double gap = offset.at[depth % quadrature_components(search->quadrature)];
    const int *half[2] = {run, run + middle + 1};
    const int length[2] = {middle, count - middle - 1};
    const int near = gap > 0;
    descend(search, half[near], length[near], depth + 1);
    if (gap * gap < search->best.distance_squared[NEAR_COUNT - 1])
        descend(search, half[!near], length[!near], depth + 1);
}

Nearest quadrature_nearest(const Quadrature *quadrature, Vec3 velocity, Vec3 facing)
{
    Search search = {quadrature, velocity, facing, vec3_dot(facing, facing) == 0, {{0}, {0}}};
    for (int k = 0; k < NEAR_COUNT; k++) {
        search.best.index[k] = NO_INDEX;
        search.best.distance_squared[k] = HUGE_VAL;
    }
    descend(&search, quadrature->tree, quadrature->count, 0);
    return search.best;
}

int *quadrature_mirror(const Quadrature *quadrature, Vec3 normal)
{
    int *images = NEW(int, quadrature->count);
    for (int k = 0; k < quadrature->count; k++) {
        const Vec3 image = vec3_mirror(quadrature->velocity[k], normal);
        const Nearest near = quadrature_nearest(quadrature, image, vec3(0, 0, 0));
        images[k] = near.index[0];
        if (near.distance_squared[0] > SAME * SAME * vec3_dot(image, image) ||
            fabs(quadrature->weight[images[k]] / quadrature->weight[k] - 1) > SAME) {
            free(images);
            return NULL;
        }
    }
    return images;
}
