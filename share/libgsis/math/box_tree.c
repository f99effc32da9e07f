/* Node k covers a range of the ordered items, and nodes 2k + 1 and 2k + 2 its two halves. */
#include "libgsis/math/box_tree.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

enum { LEAF_SIZE = 8 };

struct BoxTree {
    size_t count;
    Bounds *boxes, *nodes;
    size_t *order;
    size_t *leaves; /* the node of each item */
};

Bounds bounds_empty(void)
{
    return (Bounds){vec3(INFINITY, INFINITY, INFINITY), vec3(-INFINITY, -INFINITY, -INFINITY)};
}

Bounds bounds_include(Bounds bounds, Vec3 point)
{
    for (int d = 0; d < 3; d++) {
        if (point.at[d] < bounds.low.at[d])
            bounds.low.at[d] = point.at[d];
        if (point.at[d] > bounds.high.at[d])
            bounds.high.at[d] = point.at[d];
    }
    return bounds;
}

double bounds_distance(const Bounds *bounds, Vec3 point)
{
    Vec3 gap = vec3(0, 0, 0);
    for (int d = 0; d < 3; d++) {
        if (point.at[d] < bounds->low.at[d])
            gap.at[d] = bounds->low.at[d] - point.at[d];
        else if (point.at[d] > bounds->high.at[d])
            gap.at[d] = point.at[d] - bounds->high.at[d];
    }
    return vec3_norm(gap);
}

static double middle(const BoxTree *tree, ptrdiff_t place, int axis)
{
    const Bounds *box = &tree->boxes[tree->order[place]];
    return box->low.at[axis] + box->high.at[axis];
}

/* Hoare's selection: no item before `wanted` lies further along the axis than one after it. */
static void split_at(BoxTree *tree, ptrdiff_t first, ptrdiff_t last, ptrdiff_t wanted, int axis)
{
    while (first < last) {
        const double pivot = middle(tree, wanted, axis);
        ptrdiff_t i = first;
        ptrdiff_t j = last;
        while (i <= j) {
            while (middle(tree, i, axis) < pivot)
                i++;
            while (middle(tree, j, axis) > pivot)
                j--;
            if (i > j)
                break;
            const size_t item = tree->order[i];
            tree->order[i++] = tree->order[j];
            tree->order[j--] = item;
        }
        if (j < wanted)
            first = i;
        if (wanted < i)
            last = j;
    }
}

static void build(BoxTree *tree, size_t node, size_t first, size_t end)
{
    Bounds bounds = bounds_empty();
    Bounds middles = bounds_empty();
    for (size_t i = first; i < end; i++) {
        const Bounds *box = &tree->boxes[tree->order[i]];
        bounds = bounds_include(bounds_include(bounds, box->low), box->high);
        middles = bounds_include(middles, vec3_add(box->low, box->high));
    }
    tree->nodes[node] = bounds;
    if (end - first <= LEAF_SIZE) {
        for (size_t i = first; i < end; i++)
            tree->leaves[tree->order[i]] = node;
        return;
    }
    const Vec3 size = vec3_sub(middles.high, middles.low);
    int axis = size.y > size.x ? 1 : 0;
    if (size.z > size.at[axis])
        axis = 2;
    const size_t half = first + (end - first) / 2;
    split_at(tree, (ptrdiff_t)first, (ptrdiff_t)end - 1, (ptrdiff_t)half, axis);
    build(tree, 2 * node + 1, first, half);
    build(tree, 2 * node + 2, half, end);
}

BoxTree *box_tree_new(Bounds *boxes, size_t count)
{
    size_t leaves = 1;
    while (leaves * LEAF_SIZE < count)
        leaves *= 2;
    BoxTree *tree = NEW(BoxTree, 1);
    *tree =
        (BoxTree){count, boxes, NEW(Bounds, 2 * leaves), NEW(size_t, count), NEW(size_t, count)};
    for (size_t i = 0; i < count; i++)
        tree->order[i] = i;
    build(tree, 0, 0, count);
    return tree;
}

void box_tree_free(BoxTree *tree)
{
    if (!tree)
        return;
    free(tree->boxes);
    free(tree->nodes);
    free(tree->order);
    free(tree->leaves);
    free(tree);
}

/* Zero from inside, and infinite if the ray misses. */
static double distance_along(const Bounds *box, Vec3 point, Vec3 direction)
{
    double enter = 0;
    double leave = INFINITY;
    for (int d = 0; d < 3; d++) {
        const bool rising = !signbit(direction.at[d]);
        const double near = ((rising ? box->low : box->high).at[d] - point.at[d]) / direction.at[d];
        const double far = ((rising ? box->high : box->low).at[d] - point.at[d]) / direction.at[d];
        /* A ray in the plane of a side gives NAN, which changes nothing. */
        enter = near > enter ? near : enter;
        leave = far < leave ? far : leave;
    }
    return enter <= leave ? enter : INFINITY;
}

static double box_distance(const Bounds *box, const NearestQuery *query)
{
    return query->direction ? distance_along(box, query->point, *query->direction)
                            : bounds_distance(box, query->point);
}

static bool could_join(const NearestQuery *query, const NearestItems *found, double distance)
{
    if (found->count == query->wanted)
        return distance < found->distances[found->count - 1];
    return distance <= query->limit && isfinite(distance);
}

static void consider(const BoxTree *tree, const NearestQuery *query, size_t item,
                     NearestItems *found)
{
    double distance = box_distance(&tree->boxes[item], query);
    if (query->distance && could_join(query, found, distance))
        distance = fmax(distance, query->distance(query->context, item, query->point));
    if (!could_join(query, found, distance))
        return;
    if (found->count < query->wanted)
        found->count++;
    int k = found->count - 1;
    for (; k > 0 && found->distances[k - 1] > distance; k--) {
        found->items[k] = found->items[k - 1];
        found->distances[k] = found->distances[k - 1];
    }
    found->items[k] = item;
    found->distances[k] = distance;
}

static void search(const BoxTree *tree, const NearestQuery *query, size_t node, size_t first,
                   size_t end, NearestItems *found)
{
    if (end - first <= LEAF_SIZE) {
        for (size_t i = first; i < end; i++)
            consider(tree, query, tree->order[i], found);
        return;
    }
    const size_t edges[3] = {first, first + (end - first) / 2, end};
    const double distances[2] = {box_distance(&tree->nodes[2 * node + 1], query),
                                 box_distance(&tree->nodes[2 * node + 2], query)};
    const size_t nearer = distances[1] < distances[0];
    for (size_t turn = 0; turn < 2; turn++) {
        const size_t half = nearer ^ turn;
        if (could_join(query, found, distances[half]))
            search(tree, query, 2 * node + 1 + half, edges[half], edges[half + 1], found);
    }
}

NearestItems box_tree_nearest(const BoxTree *tree, NearestQuery query)
{
    NearestItems found = {0};
    search(tree, &query, 0, 0, tree->count, &found);
    return found;
}

static bool overlap(const Bounds *a, const Bounds *b)
{
    for (int d = 0; d < 3; d++)
        if (a->low.at[d] > b->high.at[d] || a->high.at[d] < b->low.at[d])
            return false;
    return true;
}

static void gather(const BoxTree *tree, const Bounds *box, size_t node, size_t first, size_t end,
                   FoundItems *found)
{
    if (!overlap(&tree->nodes[node], box))
        return;
    if (end - first > LEAF_SIZE) {
        const size_t half = first + (end - first) / 2;
        gather(tree, box, 2 * node + 1, first, half, found);
        gather(tree, box, 2 * node + 2, half, end, found);
        return;
    }
    if (found->count + LEAF_SIZE > found->room) {
        found->room = 2 * (found->count + LEAF_SIZE);
        found->items = reallocate(found->items, found->room, sizeof *found->items);
    }
    for (size_t i = first; i < end; i++)
        if (overlap(&tree->boxes[tree->order[i]], box))
            found->items[found->count++] = tree->order[i];
}

void box_tree_overlaps(const BoxTree *tree, Bounds box, double margin, FoundItems *found)
{
    const Vec3 step = vec3(margin, margin, margin);
    box = (Bounds){vec3_sub(box.low, step), vec3_add(box.high, step)};
    found->count = 0;
    gather(tree, &box, 0, 0, tree->count, found);
}

void box_tree_move(BoxTree *tree, size_t item, Bounds box)
{
    tree->boxes[item] = box;
    for (size_t node = tree->leaves[item];; node = (node - 1) / 2) {
        tree->nodes[node] = bounds_include(bounds_include(tree->nodes[node], box.low), box.high);
        if (node == 0)
            return;
    }
}
