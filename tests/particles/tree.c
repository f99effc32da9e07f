#include "tests/particles/tree.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

enum { LEAF_SIZE = 3 };

/* A leaf holds `count` facets from `first` on. Else `first` and the next node are its children. */
typedef struct {
    Vec3Range box;
    int first, count;
} Node;

struct Tree {
    const Facets *facets;
    FacetShape shape;
    Node *nodes;
    int node_count;
};

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

static double greater(double a, double b)
{
    return a > b ? a : b;
}

static int by_middle(const void *first, const void *second, void *axis)
{
    const int d = *(const int *)axis;
    const Vec3Range a = facet_bounds(first), b = facet_bounds(second);
    const double gap = a.low.at[d] + a.high.at[d] - b.low.at[d] - b.high.at[d];
    return (gap > 0) - (gap < 0);
}

static void include(Vec3Range *box, const Facet *facet)
{
    const Vec3Range bounds = facet_bounds(facet);
    vec3_range_add(box, bounds.low);
    vec3_range_add(box, bounds.high);
}

/* In proportion to the chance that a random line meets the box. */
static double exposure(const Vec3Range *box, FacetShape shape)
{
    const Vec3 size = vec3_sub(box->high, box->low);
    return shape == FACET_TRIANGLE ? size.x * size.y + size.y * size.z + size.z * size.x
                                   : size.x + size.y;
}

typedef struct {
    int axis, count; /* of the facets that go to the first child */
    double cost;
} Split;

/* Sorts along the axis, and finds where a cut leaves the fewest facets to try. */
static Split cheapest_split(Facet *facets, int count, int axis)
{
    qsort_r(facets, (size_t)count, sizeof *facets, by_middle, &axis);
    double *rest = NEW(double, count);
    Vec3Range box = vec3_range(NULL, 0);
    for (int k = count - 1; k > 0; k--) {
        include(&box, &facets[k]);
        rest[k] = (count - k) * exposure(&box, facets->shape);
    }
    Split best = {axis, count / 2, INFINITY};
    box = vec3_range(NULL, 0);
    for (int k = 1; k < count; k++) {
        include(&box, &facets[k - 1]);
        const double cost = k * exposure(&box, facets->shape) + rest[k];
        if (cost < best.cost)
            best = (Split){axis, k, cost};
    }
    free(rest);
    return best;
}

static void grow(Tree *tree, Node *node, int first, int count)
{
    Facet *facets = tree->facets->items + first;
    *node = (Node){vec3_range(NULL, 0), first, count};
    for (int k = 0; k < count; k++)
        include(&node->box, &facets[k]);
    if (count <= LEAF_SIZE)
        return;

    Split best = cheapest_split(facets, count, 0);
    for (int axis = 1; axis < (tree->shape == FACET_TRIANGLE ? 3 : 2); axis++) {
        const Split split = cheapest_split(facets, count, axis);
        if (split.cost < best.cost)
            best = split;
    }
    qsort_r(facets, (size_t)count, sizeof *facets, by_middle, &best.axis);
    node->first = tree->node_count;
    node->count = 0;
    tree->node_count += 2;
    grow(tree, &tree->nodes[node->first], first, best.count);
    grow(tree, &tree->nodes[node->first + 1], first + best.count, count - best.count);
}

Tree *tree_new(Facets *facets)
{
    Tree *tree = NEW(Tree, 1);
    *tree = (Tree){facets, facets->items->shape, NEW(Node, 2 * facets->count), 1};
    grow(tree, tree->nodes, 0, facets->count);
    return tree;
}

void tree_free(Tree *tree)
{
    free(tree->nodes);
    free(tree);
}

typedef struct {
    const Tree *tree;
    const Ray *ray;
    Vec3 slowness;   /* 1 / velocity, each way */
    int axes;        /* along which the boxes are slabs */
    double nearest;  /* the time at which the ray is nearest to the x axis */
    double earliest; /* a crossing before this is the one that the ray starts from */
    Hit hit;
} Search;

static double squared_radius(const Ray *ray, double time)
{
    const Vec3 at = vec3_step(ray->position, time, ray->velocity);
    return at.y * at.y + at.z * at.z;
}

/* A time before which the ray is not in the box; INFINITY if it is not there before its hit. */
static inline double arrival(const Search *search, const Vec3Range *box)
{
    const Ray *ray = search->ray;
    double from = 0, to = search->hit.time;
    for (int d = 0; d < search->axes; d++) {
        const double a = (box->low.at[d] - ray->position.at[d]) * search->slowness.at[d];
        const double b = (box->high.at[d] - ray->position.at[d]) * search->slowness.at[d];
        from = greater(from, lesser(a, b));
        to = lesser(to, greater(a, b));
    }
    if (search->axes == 1 && from <= to) {
        const double least = squared_radius(ray, greater(from, lesser(to, search->nearest)));
        const double most = greater(squared_radius(ray, from), squared_radius(ray, to));
        if (least > box->high.y * box->high.y || most < box->low.y * fabs(box->low.y))
            return INFINITY;
    }
    return from <= to ? from : INFINITY;
}

static void visit(Search *search, const Node *node)
{
    const Facets *facets = search->tree->facets;
    for (int k = node->first; k < node->first + node->count; k++) {
        const double time = facet_crossing(&facets->items[k], search->ray, facets->slack);
        if (time > search->earliest && time < search->hit.time)
            search->hit = (Hit){&facets->items[k], time};
    }
    if (node->count > 0)
        return;
    const Node *children = &search->tree->nodes[node->first];
    const double times[] = {arrival(search, &children[0].box), arrival(search, &children[1].box)};
    const int near = times[1] < times[0];
    if (times[near] < search->hit.time)
        visit(search, &children[near]);
    if (times[!near] < search->hit.time)
        visit(search, &children[!near]);
}

Hit tree_first_hit(const Tree *tree, const Ray *ray)
{
    static const int AXES[] = {[FACET_RING] = 1, [FACET_STRIP] = 2, [FACET_TRIANGLE] = 3};
    const Vec3 p = ray->position, v = ray->velocity;
    Search search = {.tree = tree,
                     .ray = ray,
                     .slowness = vec3(1 / v.x, 1 / v.y, 1 / v.z),
                     .axes = AXES[tree->shape],
                     .nearest = -(p.y * v.y + p.z * v.z) / (v.y * v.y + v.z * v.z),
                     .earliest = tree->facets->slack / vec3_norm(v),
                     .hit = {NULL, INFINITY}};
    visit(&search, tree->nodes);
    return search.hit;
}
