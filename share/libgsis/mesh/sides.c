/* Finds the sides of cells by their nodes: filed under the lowest, and sorted by the rest. */
#include "libgsis/base/memory.h"
#include "libgsis/mesh/private.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Index higher[MAX_FACE_NODES - 1]; /* ascending, then NO_INDEX */
    Index side;
} Entry;

struct SideTable {
    Index *start; /* of each node's entries */
    Entry *entries;
};

/* Returns the lowest node. */
static Index make_entry(FaceNodes face, Entry *entry)
{
    for (int k = 1; k < face.count; k++)
        for (int j = k; j > 0 && face.nodes[j] < face.nodes[j - 1]; j--) {
            const Index node = face.nodes[j];
            face.nodes[j] = face.nodes[j - 1];
            face.nodes[j - 1] = node;
        }
    for (int k = 1; k < MAX_FACE_NODES; k++)
        entry->higher[k - 1] = k < face.count ? face.nodes[k] : NO_INDEX;
    return face.nodes[0];
}

static int compare_entries(const void *left, const void *right)
{
    const Entry *a = left;
    const Entry *b = right;
    for (int k = 0; k < MAX_FACE_NODES - 1; k++)
        if (a->higher[k] != b->higher[k])
            return a->higher[k] < b->higher[k] ? -1 : 1;
    return 0;
}

SideTable *side_table_new(const Mesh *mesh)
{
    SideTable *table = NEW(SideTable, 1);
    Index *start = table->start = NEW(Index, mesh->node_count + 1);
    Entry entry;
    for (Index c = 0; c < mesh->cell_count; c++)
        for (int place = 0; place < mesh->cells[c].face_count; place++)
            start[make_entry(cell_face_nodes(&mesh->cells[c], place), &entry)]++;
    for (Index n = 0; n < mesh->node_count; n++)
        start[n + 1] += start[n];
    table->entries = NEW(Entry, start[mesh->node_count]);
    for (Index c = 0; c < mesh->cell_count; c++)
        for (int place = 0; place < mesh->cells[c].face_count; place++) {
            const Index lowest = make_entry(cell_face_nodes(&mesh->cells[c], place), &entry);
            entry.side = side_of(c, place);
            table->entries[--start[lowest]] = entry;
        }
    for (Index n = 0; n < mesh->node_count; n++)
        qsort(table->entries + start[n], (size_t)(start[n + 1] - start[n]), sizeof entry,
              compare_entries);
    return table;
}

void side_table_free(SideTable *table)
{
    free(table->entries);
    free(table->start);
    free(table);
}

/* Of the entries with these nodes, the one at the end that `step` leads to. */
static Index find_side(const SideTable *table, FaceNodes face, int step)
{
    Entry key;
    const Index *start = &table->start[make_entry(face, &key)];
    const Entry *found = bsearch(&key, table->entries + start[0], (size_t)(start[1] - start[0]),
                                 sizeof key, compare_entries);
    if (!found)
        return NO_INDEX;
    const ptrdiff_t next = found - table->entries + step;
    const bool twin =
        next >= start[0] && next < start[1] && compare_entries(found + step, &key) == 0;
    return found[twin ? step : 0].side;
}

Index side_table_find(const SideTable *table, FaceNodes face)
{
    return find_side(table, face, -1);
}

Index side_table_find_last(const SideTable *table, FaceNodes face)
{
    return find_side(table, face, 1);
}

FaceNodes side_nodes(const Mesh *mesh, Index side)
{
    return cell_face_nodes(&mesh->cells[side / MAX_CELL_FACES], side % MAX_CELL_FACES);
}

_Noreturn static void refuse_face(const MeshDraft *draft, FaceNodes face, const char *reason)
{
    const Mesh *mesh = draft->mesh;
    const Vec3 centre = nodes_mean(mesh->nodes, face.nodes, face.count);
    fail(STATUS_BAD_INPUT, "%s: the mesh is tangled at %s: %s; mesh that region again",
         draft->source, position_text(centre, mesh->dimension).text, reason);
}

Index *side_table_pair(const SideTable *table, const MeshDraft *draft)
{
    const Mesh *mesh = draft->mesh;
    Index *across = NEW(Index, side_of(mesh->cell_count, 0));
    memset(across, NO_INDEX, (size_t)side_of(mesh->cell_count, 0) * sizeof *across);
    for (Index n = 0; n < mesh->node_count; n++)
        for (Index k = table->start[n] + 1; k < table->start[n + 1]; k++) {
            if (compare_entries(&table->entries[k - 1], &table->entries[k]) != 0)
                continue;
            const Index a = table->entries[k - 1].side;
            const Index b = table->entries[k].side;
            const FaceNodes face = side_nodes(mesh, a);
            if (across[a] != NO_INDEX)
                refuse_face(draft, face, "more than two cells share a face");
            /* Every cell is the right way out by now, so one that was folded over shows here. */
            if (!faces_are_opposite(face, side_nodes(mesh, b)))
                refuse_face(draft, face, "two cells overlap, on the same side of their face");
            across[a] = b;
            across[b] = a;
        }
    return across;
}

static bool same_nodes(const MeshCell *a, const MeshCell *b)
{
    int shared = 0;
    for (int k = 0; k < a->node_count; k++)
        for (int j = 0; j < b->node_count; j++)
            shared += a->nodes[k] == b->nodes[j];
    return a->shape == b->shape && shared == a->node_count;
}

/* It does not depend on the order of the nodes. */
static uint64_t hash_of_nodes(const MeshCell *cell)
{
    uint64_t sum = 0;
    for (int k = 0; k < cell->node_count; k++) {
        const uint64_t spread = ((uint64_t)cell->nodes[k] + 1) * 0x9e3779b97f4a7c15U;
        sum += (spread ^ (spread >> 29U)) * 0xbf58476d1ce4e5b9U;
    }
    return sum >> 32U;
}

void mesh_drop_repeated_cells(Mesh *mesh)
{
    const size_t size = 3 * (size_t)mesh->cell_count;
    Index *slots = NEW(Index, size); /* cells, from 1 */
    Index kept = 0;
    for (Index c = 0; c < mesh->cell_count; c++) {
        const MeshCell cell = mesh->cells[c];
        size_t slot = hash_of_nodes(&cell) % size;
        while (slots[slot] && !same_nodes(&mesh->cells[slots[slot] - 1], &cell))
            slot = (slot + 1) % size;
        if (!slots[slot]) {
            mesh->cells[kept] = cell;
            slots[slot] = ++kept;
        }
    }
    mesh->cell_count = kept;
    free(slots);
}
