#include "gsis-solve/domain/layers.h"

#include "gsis-solve/domain/stencil.h"
#include "libgsis/base/memory.h"

#include <float.h>
#include <stdlib.h>

/* A cell is flat if it is this many times wider than thick. */
static const double FLAT = 8;

/* From layer to layer the normal turns by less than this share of the slope of a cell's diagonal.
 */
static const double MOST_TURN = 0.3;

static bool is_aligned(Vec3 a, Vec3 b)
{
    return square(vec3_dot(a, b)) > 0.5;
}

/* The thickness of a cell along `normal` over its width; infinite unless it lies flat that way. */
static double flatness(const Domain *whole, Index cell, Vec3 normal)
{
    const Tensor shape = cell_shape(whole, cell);
    const Tensor shrink = tensor_power(shape, -0.5, DBL_EPSILON);
    const double across = vec3_norm(tensor_apply(&shrink, normal));
    const double ratio = tensor_trace(&shrink) / across - 1;
    return ratio < 1 / FLAT ? larger(ratio, 0) : HUGE_VAL;
}

/* The cell's own face in the layer, if it has one. A diagonal is none. */
static Vec3 follow_layer(const Domain *whole, Index cell, Vec3 normal, double slope)
{
    Vec3 best = normal;
    double least = MOST_TURN * slope;
    for (int s = 0; s < whole->cells[cell].side_count; s++) {
        const Vec3 own = side_of(whole, cell, s)->normal;
        const double turn = vec3_norm(vec3_cross(own, normal));
        if (turn < least) {
            least = turn;
            best = own;
        }
    }
    return best;
}

typedef struct {
    const Domain *whole;
    Vec3 *normals;
    Index *queue;
    Index count;
} Search;

static void offer(Search *search, Index cell, Vec3 normal)
{
    if (vec3_dot(search->normals[cell], search->normals[cell]) > 0)
        return;
    const double slope = flatness(search->whole, cell, normal);
    if (isinf(slope))
        return;
    search->normals[cell] = follow_layer(search->whole, cell, normal, slope);
    search->queue[search->count++] = cell;
}

/* A cut cell alone cannot tell its layer from its diagonal, so each stack is followed from its
 * foot.
 */
Vec3 *layer_normals(const Domain *whole)
{
    Search search = {whole, NEW(Vec3, whole->cell_count), NEW(Index, whole->cell_count), 0};
    for (Index c = 0; c < whole->cell_count; c++)
        for (int s = 0; s < whole->cells[c].side_count; s++)
            if (side_of(whole, c, s)->neighbour == NO_INDEX)
                offer(&search, c, side_of(whole, c, s)->normal);
    for (Index next = 0; next < search.count; next++) {
        const Index c = search.queue[next];
        for (int s = 0; s < whole->cells[c].side_count; s++) {
            const Side *side = side_of(whole, c, s);
            if (side->neighbour != NO_INDEX && is_aligned(side->normal, search.normals[c]))
                offer(&search, side->neighbour, search.normals[c]);
        }
    }
    free(search.queue);
    return search.normals;
}

Vec3 unfolded(Vec3 near, Vec3 far, Vec3 normal, Vec3 vector)
{
    if (is_aligned(near, normal) || !is_aligned(near, far))
        return vector;
    const double height = copysign(1, vec3_dot(near, far)) * vec3_dot(far, vector);
    return vec3_step(vector, height - vec3_dot(near, vector), near);
}
