/* How high the first layer is to be at each node of a wall, and which way the layers rise. */
#include "mesh2gsis/adapt/layers.h"

#include "libgsis/base/memory.h"
#include "mesh2gsis/shape/triangle.h"

#include <stdlib.h>

/* By dimension: the growth from layer to layer, and the most that a cell is wider than high. */
static const struct {
    double ratio, aspect;
} LAYERS[] = {[2] = {1.25, 60}, [3] = {1.4, 40}};

/* The last layer is at most this high for its width, about as the next cell is on average. */
static const double LAST_HEIGHT = 0.5;

/* The first is one wall unit high where this many facets span the flow's length, and falls with
 * them. */
static const double UNIT_FACETS = 8;

/* In mean free paths. The gas does not change much within less. */
static const double LEAST_HEIGHT = 0.5;

/* The least cosine between a stack and the normals round it; a sharper edge gets no layers. */
static const double LEAST_UPRIGHT = 0.4;

/* An open boundary that turns by less than this sine counts as flat, and nodes slide along it. */
static const double NEARLY_FLAT = 0.3;

enum { SMOOTHINGS = 4 };

bool list_holds(NodeList list, Index node)
{
    int k = 0;
    while (k < list.count && list.items[k] != node)
        k++;
    return k < list.count;
}

static void link_nodes(Stack *stacks, const Index *nodes, int count, bool on_wall)
{
    for (int i = 0; i < count; i++) {
        NodeList *list = on_wall ? &stacks[nodes[i]].along : &stacks[nodes[i]].near;
        for (int j = 0; j < count; j++)
            if (i != j && !list_holds(*list, nodes[j])) {
                list->items = with_room(list->items, (size_t)list->count, sizeof *list->items);
                list->items[list->count++] = nodes[j];
            }
    }
}

Vec3 stack_allowed(const Stack *stack, Vec3 step)
{
    for (int k = 0; k < stack->lock_count; k++)
        step = vec3_across(step, stack->locks[k]);
    return stack->lock_count == 3 ? vec3(0, 0, 0) : step;
}

/* Nodes keep to the other boundaries, and to the borders between those. */
static void lock_nodes(Lining *lining, const Case *setup, const int *conditions)
{
    const Mesh *mesh = lining->mesh;
    int(*owners)[3] = allocate((size_t)mesh->node_count, sizeof *owners); /* of the locks, from 1 */
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const MeshFace *face = &mesh->faces[f];
        const int owner = conditions[f - mesh->interior_face_count] + 1;
        const double flat = setup->boundaries[owner - 1].kind->open ? NEARLY_FLAT : 1e-6;
        for (int k = 0; k < face->node_count && !lining->lined[f]; k++) {
            Stack *stack = &lining->stacks[face->nodes[k]];
            int *known = owners[face->nodes[k]];
            const Vec3 rest = stack_allowed(stack, face->normal);
            if (vec3_norm(rest) > flat) {
                known[stack->lock_count] = owner;
                stack->locks[stack->lock_count++] = vec3_unit(rest);
            } else if (known[0] != owner && known[1] != owner) {
                stack->lock_count = 3;
            }
        }
    }
    free(owners);
}

/* What the flow has at a face of a wall, in metres. */
typedef struct {
    double unit; /* the lesser of nu / u_tau, and the distance in which T would double */
    double free_path;
} WallLengths;

static WallLengths wall_lengths(const Flow *flow, Index f)
{
    const MeshFace *face = &flow->mesh->faces[f];
    const FaceSolution *wall = &flow->solution->faces[f - flow->mesh->interior_face_count];
    const CellSolution *cell = &flow->solution->cells[face->owner];
    const Gas *gas = &flow->solution->setup->gas;
    const double T = wall->temperature;
    const double rho = cell->rho * cell->temperature / T;
    const double viscosity = gas_viscosity(gas, T);
    const double shear = vec3_norm(vec3_across(wall->momentum, face->normal));
    const double heat = fabs(face_heat_flux(wall, wall->energy));
    return (WallLengths){fmin(viscosity / sqrt(rho * shear), gas_conductivity(gas, T) * T / heat),
                         flow_close_path(flow, rho, T)};
}

typedef struct {
    const Flow *flow;
    Index *faces;
    BoxTree *tree;
} OldWalls;

static OldWalls find_old_walls(const Flow *flow)
{
    const Mesh *mesh = flow->mesh;
    OldWalls walls = {flow, NEW(Index, mesh->face_count), NULL};
    Vec3 *centres = NEW(Vec3, mesh->face_count - mesh->interior_face_count);
    Index count = 0;
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++)
        if (boundary_grips(flow_boundary(flow, f))) {
            walls.faces[count] = f;
            centres[count++] = mesh->faces[f].centre;
        }
    walls.tree = point_tree(centres, count);
    free(centres);
    return walls;
}

/* Over the width of the cells there. The nearest few faces include both sides of a sheet. */
static double first_height(const OldWalls *walls, Vec3 point, double width)
{
    const Flow *flow = walls->flow;
    const int dimension = flow->mesh->dimension;
    const NearestItems near =
        box_tree_nearest(walls->tree, (NearestQuery){point, 2 * dimension, .limit = INFINITY});
    double height = width;
    for (int k = 0; k < near.count; k++) {
        const WallLengths lengths = wall_lengths(flow, walls->faces[near.items[k]]);
        const double wanted = lengths.unit * fmin(1, UNIT_FACETS * width / flow->length);
        height = fmin(height, fmax(wanted, LEAST_HEIGHT * lengths.free_path));
    }
    return fmax(height / width, 1 / LAYERS[dimension].aspect);
}

/* Each value on the walls goes halfway to the mean of its neighbours'. */
static void smooth_along(const Lining *lining, double *values)
{
    for (int round = 0; round < SMOOTHINGS; round++)
        for (Index n = 0; n < lining->mesh->node_count; n++) {
            const NodeList along = lining->stacks[n].along;
            double sum = 0;
            for (int k = 0; k < along.count; k++)
                sum += values[along.items[k]];
            values[n] = along.count > 0 ? (values[n] + sum / along.count) / 2 : 0;
        }
}

/*
 * Leaves a unit vector in each `first`, and returns its least cosine with the facets round it.
 * Each round turns it towards the facet that it leans from most. The caller frees the result.
 */
static double *find_directions(Lining *lining)
{
    enum { ROUNDS = 30 };
    const Mesh *mesh = lining->mesh;
    double *upright = NEW(double, mesh->node_count);
    Vec3 *worst = NEW(Vec3, mesh->node_count);
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++)
        for (int k = 0; k < mesh->faces[f].node_count && lining->lined[f]; k++)
            worst[mesh->faces[f].nodes[k]] =
                vec3_sub(worst[mesh->faces[f].nodes[k]], mesh->faces[f].normal);
    for (int round = 0; round < ROUNDS; round++) {
        for (Index n = 0; n < mesh->node_count; n++) {
            Stack *stack = &lining->stacks[n];
            stack->first = direction_of(
                stack_allowed(stack, vec3_step(stack->first, 1.0 / (round + 2), worst[n])));
            upright[n] = INFINITY;
        }
        for (Index f = mesh->interior_face_count; f < mesh->face_count; f++)
            for (int k = 0; k < mesh->faces[f].node_count && lining->lined[f]; k++) {
                const Index n = mesh->faces[f].nodes[k];
                const double cosine = -vec3_dot(lining->stacks[n].first, mesh->faces[f].normal);
                if (cosine < upright[n]) {
                    upright[n] = cosine;
                    worst[n] = vec3_scale(cosine - 1, mesh->faces[f].normal);
                }
            }
    }
    free(worst);
    return upright;
}

static void raise_stacks(Lining *lining, const Flow *flow)
{
    const Mesh *mesh = lining->mesh;
    const OldWalls walls = find_old_walls(flow);
    double *log_widths = NEW(double, mesh->node_count);
    double *log_heights = NEW(double, mesh->node_count); /* over the widths */
    for (Index n = 0; n < mesh->node_count; n++) {
        const NodeList along = lining->stacks[n].along;
        double width = 0;
        for (int k = 0; k < along.count; k++)
            width += distance_between(mesh->nodes[n], mesh->nodes[along.items[k]]) / along.count;
        if (along.count > 0) {
            log_widths[n] = log(width);
            log_heights[n] = log(first_height(&walls, mesh->nodes[n], width));
        }
    }
    smooth_along(lining, log_widths);
    smooth_along(lining, log_heights);
    double *upright = find_directions(lining);
    for (Index n = 0; n < mesh->node_count; n++) {
        Stack *stack = &lining->stacks[n];
        if (stack->along.count == 0 || upright[n] < LEAST_UPRIGHT)
            continue;
        stack->layers = (int)fmax(0, (log(LAST_HEIGHT) - log_heights[n]) / log(lining->ratio) + 1);
        stack->first = vec3_scale(exp(log_widths[n] + log_heights[n]), stack->first);
    }
    free(upright);
    free(log_heights);
    free(log_widths);
    free(walls.faces);
    box_tree_free(walls.tree);
}

Lining lining_plan(const Mesh *mesh, const Flow *flow)
{
    const Case *setup = flow->solution->setup;
    int *conditions = case_assign_faces(setup, mesh);
    Lining lining = {mesh, NEW(bool, mesh->face_count), LAYERS[mesh->dimension].ratio,
                     NEW(Stack, mesh->node_count)};
    for (Index c = 0; c < mesh->cell_count; c++)
        link_nodes(lining.stacks, mesh->cells[c].nodes, mesh->cells[c].node_count, false);
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        lining.lined[f] =
            boundary_grips(&setup->boundaries[conditions[f - mesh->interior_face_count]]);
        if (lining.lined[f])
            link_nodes(lining.stacks, mesh->faces[f].nodes, mesh->faces[f].node_count, true);
    }
    lock_nodes(&lining, setup, conditions);
    raise_stacks(&lining, flow);
    free(conditions);
    return lining;
}

void lining_free(Lining *lining)
{
    for (Index n = 0; n < lining->mesh->node_count; n++) {
        free(lining->stacks[n].near.items);
        free(lining->stacks[n].along.items);
    }
    free(lining->stacks);
    free(lining->lined);
}
