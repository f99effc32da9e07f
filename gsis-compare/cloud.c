#include "gsis-compare/cloud.h"

#include "libgsis/base/memory.h"
#include "libgsis/math/linear_fit.h"
#include "libgsis/readers/readers.h"

#include <stdlib.h>

enum { CANDIDATES = 16 };

/* Faces whose normals have a smaller product than this lie on two sides of an edge. */
static const double SAME_SIDE = 0.8;

struct Cloud {
    size_t count;
    VectorColumns position, normal, low, high; /* the last two: the corners of a dump's cells */
    double *reach;
    int dimension; /* of the line, surface or volume that the points fill */
    BoxTree *tree;
};

static NearestItems nearest_rows(const Cloud *cloud, Vec3 point, int wanted)
{
    return box_tree_nearest(cloud->tree, (NearestQuery){point, wanted, .limit = INFINITY});
}

static bool has_boxes(const Cloud *cloud)
{
    return cloud->low.at[0] && cloud->low.at[1] && cloud->high.at[0] && cloud->high.at[1];
}

/* A point of unknown size reaches most of the way to its second neighbour. */
static void find_reaches(Cloud *cloud, const Column *radius)
{
    cloud->reach = NEW(double, cloud->count);
    for (size_t row = 0; row < cloud->count && !has_boxes(cloud); row++) {
        if (radius) {
            cloud->reach[row] = 1.1 * radius->numbers[row];
            continue;
        }
        const NearestItems near = nearest_rows(cloud, table_vector(cloud->position, row), 3);
        cloud->reach[row] = near.count > 0 ? 0.88 * near.distances[near.count - 1] : 0;
    }
}

Cloud *cloud_new(const Table *table)
{
    Cloud *cloud = NEW(Cloud, 1);
    *cloud = (Cloud){.count = table->rows,
                     .position = table_positions(table),
                     .normal = table_find_vector(table, "n", ""),
                     .low = table_find_vector(table, "", "lo"),
                     .high = table_find_vector(table, "", "hi")};
    Bounds *boxes = NEW(Bounds, table->rows);
    Bounds all = bounds_empty();
    for (size_t row = 0; row < table->rows; row++) {
        const Vec3 point = table_vector(cloud->position, row);
        boxes[row] = (Bounds){point, point};
        all = bounds_include(all, point);
    }
    cloud->dimension = (all.high.z > all.low.z ? 3 : 2) - (cloud->normal.at[0] != NULL);
    cloud->tree = box_tree_new(boxes, table->rows);
    find_reaches(cloud, table_find(table, RADIUS_COLUMN));
    return cloud;
}

void cloud_free(Cloud *cloud)
{
    if (!cloud)
        return;
    box_tree_free(cloud->tree);
    free(cloud->reach);
    free(cloud);
}

Bounds cloud_extent(const Cloud *cloud)
{
    Bounds extent = bounds_empty();
    for (size_t row = 0; row < cloud->count; row++) {
        extent = bounds_include(extent, table_vector(cloud->position, row));
        if (has_boxes(cloud))
            extent = bounds_include(bounds_include(extent, table_vector(cloud->low, row)),
                                    table_vector(cloud->high, row));
    }
    return extent;
}

static bool box_holds(const Cloud *cloud, size_t row, Vec3 point)
{
    for (int d = 0; d < 3; d++) {
        if (!cloud->low.at[d] || !cloud->high.at[d])
            continue;
        const double low = cloud->low.at[d]->numbers[row];
        const double high = cloud->high.at[d]->numbers[row];
        if (fabs(point.at[d] - (low + high) / 2) > 0.501 * (high - low))
            return false;
    }
    return true;
}

bool cloud_find(const Cloud *cloud, Place place, size_t *row)
{
    const NearestItems near = nearest_rows(cloud, place.point, CANDIDATES);
    for (int k = 0; k < near.count; k++) {
        *row = near.items[k];
        if (vec3_dot(place.normal, table_vector(cloud->normal, *row)) < 0)
            continue;
        if (has_boxes(cloud) ? box_holds(cloud, *row, place.point)
                             : near.distances[k] <= cloud->reach[*row] + place.slack)
            return true;
    }
    return false;
}

/* On a surface, the plane is fitted along it. */
Blend cloud_blend(const Cloud *cloud, size_t row, Vec3 point)
{
    static const int neighbours_in[] = {0, 2, 8, 18};
    const Vec3 centre = table_vector(cloud->position, row);
    const Vec3 normal = table_vector(cloud->normal, row);
    const NearestItems near = nearest_rows(cloud, centre, MAX_NEAREST);
    Blend blend = {.row = row};
    Vec3 offsets[MAX_NEAREST];
    for (int k = 0; k < near.count && blend.count < neighbours_in[cloud->dimension]; k++) {
        const size_t other = near.items[k];
        if (near.distances[k] == 0 ||
            (cloud->normal.at[0] &&
             vec3_dot(normal, table_vector(cloud->normal, other)) < SAME_SIDE))
            continue;
        const Vec3 offset = vec3_sub(table_vector(cloud->position, other), centre);
        offsets[blend.count] = vec3_step(offset, -vec3_dot(offset, normal), normal);
        blend.neighbours[blend.count++] = other;
    }
    linear_fit_weights(offsets, blend.count, vec3_sub(point, centre), 2e-3, blend.weights);
    return blend;
}

double blend_value(const Blend *blend, const double *values)
{
    const double own = values[blend->row];
    double value = own;
    for (int k = 0; k < blend->count; k++)
        value += blend->weights[k] * (values[blend->neighbours[k]] - own);
    return isnan(value) ? own : value;
}
