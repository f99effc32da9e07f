/* Pushes the cells back from the walls, as far as their shapes allow. */
#include "mesh2gsis/adapt/layers.h"

#include "libgsis/base/memory.h"
#include "mesh2gsis/shape/triangle.h"

#include <stdlib.h>

/* The shift dies out over so many cells. Few sweeps do after the first, as little then changes. */
enum { RINGS = 10, FIRST_SWEEPS = 60, LATER_SWEEPS = 12 };

/* What an old cell must keep of its volume and of its roundness, and a layer of its base. */
static const double LEAST_KEPT = 0.35;

/* The least cosine between a stack and the normals of the layers that it holds up. */
static const double LEAST_UPRIGHT = 0.2;

Vec3 lining_point(const Lining *lining, Index node, int level)
{
    const Stack *stack = &lining->stacks[node];
    const int below = level < stack->layers ? level : stack->layers;
    return vec3_step(lining->mesh->nodes[node],
                     (pow(lining->ratio, below) - 1) / (lining->ratio - 1), stack->first);
}

int lining_depth(const Lining *lining, const Index *nodes, int count)
{
    int depth = 0;
    for (int k = 0; k < count; k++)
        if (lining->stacks[nodes[k]].layers > depth)
            depth = lining->stacks[nodes[k]].layers;
    return depth;
}

/* The nodes that move, nearest to the layers first. */
typedef struct {
    Index count;
    Index *nodes;
    Index *causes; /* for every node: the nearest that has layers, or NO_INDEX if it stays */
} Band;

static void find_band(Lining *lining, Band *band)
{
    const Mesh *mesh = lining->mesh;
    band->count = 0;
    for (Index n = 0; n < mesh->node_count; n++) {
        band->causes[n] = lining->stacks[n].layers > 0 ? n : NO_INDEX;
        if (lining->stacks[n].layers > 0)
            band->nodes[band->count++] = n;
    }
    for (Index ring = 0, next = 0; ring < RINGS; ring++)
        for (const Index end = band->count; next < end; next++) {
            const NodeList near = lining->stacks[band->nodes[next]].near;
            for (int k = 0; k < near.count; k++)
                if (band->causes[near.items[k]] == NO_INDEX) {
                    band->causes[near.items[k]] = band->causes[band->nodes[next]];
                    band->nodes[band->count++] = near.items[k];
                }
        }
    for (Index n = 0; n < mesh->node_count; n++) {
        Stack *stack = &lining->stacks[n];
        if (stack->along.count > 0 || band->causes[n] == NO_INDEX)
            stack->shift = vec3_sub(lining_point(lining, n, stack->layers), mesh->nodes[n]);
    }
}

/* Each node off the walls takes the mean shift of its neighbours. */
static void spread_shifts(Lining *lining, const Band *band, int sweeps)
{
    for (int sweep = 0; sweep < sweeps; sweep++)
        for (Index b = 0; b < band->count; b++) {
            Stack *stack = &lining->stacks[band->nodes[b]];
            if (stack->along.count > 0)
                continue;
            Vec3 sum = vec3(0, 0, 0);
            for (int k = 0; k < stack->near.count; k++)
                sum = vec3_add(sum, lining->stacks[stack->near.items[k]].shift);
            stack->shift = stack_allowed(stack, vec3_scale(1.0 / stack->near.count, sum));
        }
}

/* Of a segment or a triangle, in proportion to its size. */
static Vec3 normal_of(const Vec3 *corners, int dimension)
{
    const Vec3 second = dimension == 3 ? vec3_sub(corners[2], corners[0]) : vec3(0, 0, 1);
    return vec3_cross(vec3_sub(corners[1], corners[0]), second);
}

static bool cell_is_sound(const Lining *lining, const MeshCell *cell)
{
    const int dimension = lining->mesh->dimension;
    double volumes[2];
    double squares[2] = {0};
    for (int shifted = 0; shifted < 2; shifted++) {
        Vec3 corners[4] = {0};
        for (int k = 0; k <= dimension; k++) {
            corners[k] = vec3_step(lining->mesh->nodes[cell->nodes[k]], shifted,
                                   lining->stacks[cell->nodes[k]].shift);
            for (int j = 0; j < k; j++)
                squares[shifted] += pow(distance_between(corners[j], corners[k]), 2);
        }
        volumes[shifted] =
            vec3_dot(normal_of(corners, dimension), vec3_sub(corners[dimension], corners[0]));
    }
    return volumes[1] / volumes[0] >=
           LEAST_KEPT * fmax(1, pow(squares[1] / squares[0], dimension / 2.0));
}

static bool layers_are_sound(const Lining *lining, const MeshFace *face)
{
    const int dimension = lining->mesh->dimension;
    const int depth = lining_depth(lining, face->nodes, dimension);
    double base = 0;
    for (int level = 0; level <= depth; level++) {
        Vec3 corners[3] = {0};
        for (int k = 0; k < dimension; k++)
            corners[k] = lining_point(lining, face->nodes[k], level);
        const Vec3 normal = normal_of(corners, dimension);
        base = level == 0 ? vec3_dot(normal, face->normal) : base;
        if (vec3_dot(normal, face->normal) / base < LEAST_KEPT)
            return false;
        for (int k = 0; k < dimension; k++) {
            const Stack *stack = &lining->stacks[face->nodes[k]];
            if (stack->layers > 0 && stack->layers >= level &&
                -cos(angle_between(stack->first, vec3_scale(base, normal))) < LEAST_UPRIGHT)
                return false;
        }
    }
    return true;
}

/* Marks the highest of the stacks that have moved these nodes. */
static void blame(const Lining *lining, const Band *band, const Index *nodes, int count,
                  bool *blamed)
{
    Index highest = NO_INDEX;
    double most = -1;
    for (int k = 0; k < count; k++) {
        const Index cause = band->causes[nodes[k]];
        if (cause != NO_INDEX && vec3_norm(lining->stacks[cause].shift) > most) {
            most = vec3_norm(lining->stacks[cause].shift);
            highest = cause;
        }
    }
    if (highest != NO_INDEX)
        blamed[highest] = true;
}

/* Takes a layer off each stack that spoils a cell. False if none does. */
static bool lower_stacks(Lining *lining, const Band *band)
{
    const Mesh *mesh = lining->mesh;
    bool *blamed = NEW(bool, mesh->node_count);
    for (const MeshCell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++)
        if (!cell_is_sound(lining, cell))
            blame(lining, band, cell->nodes, cell->node_count, blamed);
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++)
        if (lining->lined[f] && !layers_are_sound(lining, &mesh->faces[f]))
            blame(lining, band, mesh->faces[f].nodes, mesh->faces[f].node_count, blamed);
    bool lowered = false;
    for (Index n = 0; n < mesh->node_count; n++) {
        lining->stacks[n].layers -= blamed[n];
        lowered |= blamed[n];
    }
    free(blamed);
    return lowered;
}

void lining_make_room(Lining *lining)
{
    Band band = {0, NEW(Index, lining->mesh->node_count), NEW(Index, lining->mesh->node_count)};
    int sweeps = FIRST_SWEEPS;
    do {
        find_band(lining, &band);
        spread_shifts(lining, &band, sweeps);
        sweeps = LATER_SWEEPS;
    } while (lower_stacks(lining, &band));
    free(band.causes);
    free(band.nodes);
}
