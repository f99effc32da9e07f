/* A structured CGNS zone: a block of nodes, with conditions on ranges of its sides. */
#include "mesh2gsis/import/cgns_zone.h"

#include "libgsis/base/error.h"

#include <stdlib.h>

/* Indices of nodes, from 0, both ends included. A direction in which they are equal is flat. */
typedef struct {
    Index low[3], high[3];
} Block;

static Block whole_block(const CgnsMesh *mesh, const CgnsZone *zone)
{
    Block block = {{0}, {0}};
    for (int d = 0; d < mesh->dimension; d++)
        block.high[d] = (Index)zone->size[d] - 1;
    return block;
}

static void add_block(CgnsMesh *mesh, const CgnsZone *zone, Block block, int group)
{
    /* Which of the directions that are not flat each corner steps along, in VTK's order. */
    static const unsigned corners[] = {0, 1, 3, 2, 4, 5, 7, 6};
    const Block whole = whole_block(mesh, zone);
    const Index strides[3] = {1, whole.high[0] + 1, (whole.high[0] + 1) * (whole.high[1] + 1)};
    Index steps[3] = {0};
    Index counts[3];
    int spanned = 0;
    for (int d = 0; d < 3; d++) {
        counts[d] = block.high[d] > block.low[d] ? block.high[d] - block.low[d] : 1;
        if (block.high[d] > block.low[d])
            steps[spanned++] = strides[d];
    }
    if (spanned != mesh->dimension - (group != NO_INDEX))
        return;
    for (Index i = 0; i < counts[0] * counts[1] * counts[2]; i++) {
        Index first = zone->first_node;
        for (Index d = 0, rest = i; d < 3; rest /= counts[d++])
            first += (block.low[d] + rest % counts[d]) * strides[d];
        CgnsElement element = {group, 1 << spanned, {0}};
        for (int k = 0; k < element.node_count; k++) {
            element.nodes[k] = first;
            for (unsigned d = 0; d < 3; d++)
                element.nodes[k] += corners[k] >> d & 1 ? steps[d] : 0;
        }
        cgns_add_element(mesh, element);
    }
}

static Block block_of(const CgnsMesh *mesh, const CgnsZone *zone, const CgnsCondition *condition)
{
    if (!condition->is_range || !condition->on_nodes)
        fail(STATUS_BAD_INPUT,
             "%s: in the structured zone %d, a boundary is not a PointRange of vertices, which is "
             "the form that is read",
             mesh->name, zone->number);
    Block block = {{0}, {0}};
    for (int d = 0; d < mesh->dimension; d++) {
        const cgsize_t a = condition->points[d];
        const cgsize_t b = condition->points[mesh->dimension + d];
        if (a < 1 || b < 1 || a > zone->size[d] || b > zone->size[d])
            fail(STATUS_BAD_INPUT, "%s: a boundary reaches outside zone %d", mesh->name,
                 zone->number);
        block.low[d] = (Index)(a < b ? a : b) - 1;
        block.high[d] = (Index)(a < b ? b : a) - 1;
    }
    return block;
}

void cgns_read_structured(CgnsMesh *mesh, const CgnsZone *zone)
{
    add_block(mesh, zone, whole_block(mesh, zone), NO_INDEX);
    for (int number = 1; number <= cgns_condition_count(mesh, zone); number++) {
        const CgnsCondition condition = cgns_condition(mesh, zone, number);
        add_block(mesh, zone, block_of(mesh, zone, &condition), condition.group);
        free(condition.points);
    }
}
