/* Makes walls with two sides of the named faces that lie inside the gas. */
#include "libgsis/mesh/private.h"
#include "libgsis/mesh/sets.h"

#include <stdlib.h>

static Index cell_of(Index side)
{
    return side / MAX_CELL_FACES;
}

/* Cuts a group's inner faces, save those that would part the gas into zones. */
static Index cut_group(const MeshDraft *draft, int group, const Index *sides, const Index *across,
                       bool *cut)
{
    const Index side_count = side_of(draft->mesh->cell_count, 0);
    bool *named = NULL;
    for (Index k = 0; k < draft->named_count; k++)
        if (draft->named[k].group == group && sides[k] != NO_INDEX) {
            named = named ? named : NEW(bool, side_count);
            named[sides[k]] = named[across[sides[k]]] = true;
        }
    if (!named)
        return 0;
    Index *zones = sets_new(draft->mesh->cell_count);
    for (Index side = 0; side < side_count; side++)
        if (across[side] != NO_INDEX && !named[side] && !cut[side])
            sets_join(zones, cell_of(side), cell_of(across[side]));
    Index count = 0;
    for (Index side = 0; side < side_count; side++)
        if (named[side] &&
            sets_find(zones, cell_of(side)) == sets_find(zones, cell_of(across[side]))) {
            cut[side] = true;
            count++;
        }
    free(zones);
    free(named);
    return count / 2;
}

static Index corner_of(const Mesh *mesh, Index cell, Index node)
{
    int k = 0;
    while (mesh->cells[cell].nodes[k] != node)
        k++;
    return cell * MAX_CELL_NODES + k;
}

/* Cells keep a node of a sheet in common only if they reach each other round it. */
static void part_nodes(MeshDraft *draft, const Index *across, const bool *cut)
{
    Mesh *mesh = draft->mesh;
    Index *corners = sets_new(mesh->cell_count * MAX_CELL_NODES);
    int *uses = NEW(int, mesh->node_count); /* 1 on a sheet, and 2 once some cells have kept it */
    for (Index side = 0; side < side_of(mesh->cell_count, 0); side++) {
        const FaceNodes face = across[side] == NO_INDEX ? (FaceNodes){0} : side_nodes(mesh, side);
        for (int k = 0; k < face.count; k++)
            if (cut[side])
                uses[face.nodes[k]] = 1;
            else
                sets_join(corners, corner_of(mesh, cell_of(side), face.nodes[k]),
                          corner_of(mesh, cell_of(across[side]), face.nodes[k]));
    }
    for (Index c = 0; c < mesh->cell_count; c++)
        for (int k = 0; k < mesh->cells[c].node_count; k++) {
            Index *node = &mesh->cells[c].nodes[k];
            const Index first = sets_find(corners, c * MAX_CELL_NODES + k);
            if (uses[*node] == 0)
                continue;
            if (first != c * MAX_CELL_NODES + k)
                *node = mesh->cells[first / MAX_CELL_NODES].nodes[first % MAX_CELL_NODES];
            else if (uses[*node] == 2)
                *node = draft_add_node(draft, mesh->nodes[*node]);
            else
                uses[*node] = 2;
        }
    free(uses);
    free(corners);
}

/* Gives the named faces their new nodes, and adds the second side of each that was cut. */
static void rename_faces(MeshDraft *draft, const Index *sides, const Index *across, const bool *cut)
{
    for (Index k = draft->named_count - 1; k >= 0; k--) {
        if (sides[k] == NO_INDEX)
            continue;
        draft->named[k].face = side_nodes(draft->mesh, sides[k]);
        if (!cut[sides[k]])
            continue;
        const FaceNodes back = side_nodes(draft->mesh, across[sides[k]]);
        draft_add_face(draft, draft->named[k].group, back.count, back.nodes);
        draft->named[k].sheet = draft->named[draft->named_count - 1].sheet = true;
    }
}

void draft_expect_sheets(MeshDraft *draft)
{
    draft->has_sheets = true;
}

void draft_cut_sheets(MeshDraft *draft, const SideTable *table, const Index *across)
{
    Index *sides = NEW(Index, draft->named_count);
    Index *inner = NEW(Index, draft->named_count);
    for (Index k = 0; k < draft->named_count; k++) {
        sides[k] = side_table_find(table, draft->named[k].face);
        inner[k] = sides[k] != NO_INDEX && across[sides[k]] != NO_INDEX ? sides[k] : NO_INDEX;
    }
    bool *cut = NEW(bool, side_of(draft->mesh->cell_count, 0));
    for (int g = 0; g < draft->group_count; g++) {
        const Index count = cut_group(draft, g, inner, across, cut);
        if (count > 0)
            progress("%s: %d faces of \"%s\" lie in the gas, and become a wall with two sides",
                     draft->source, count, draft->groups[g]);
        draft->has_sheets |= count > 0;
    }
    if (draft->has_sheets) {
        part_nodes(draft, across, cut);
        rename_faces(draft, sides, across, cut);
    }
    free(cut);
    free(inner);
    free(sides);
}

void draft_unpair_sheets(const MeshDraft *draft, const SideTable *table, Index *across)
{
    for (Index k = 0; k < draft->named_count; k++) {
        const Index side =
            draft->named[k].sheet ? side_table_find(table, draft->named[k].face) : NO_INDEX;
        if (side != NO_INDEX && across[side] != NO_INDEX) {
            across[across[side]] = NO_INDEX;
            across[side] = NO_INDEX;
        }
    }
}
