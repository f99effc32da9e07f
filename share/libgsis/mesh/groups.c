/* Turns a draft's named faces into boundaries, and its periodic nodes into links between faces. */
#include "libgsis/base/memory.h"
#include "libgsis/mesh/private.h"

#include <stdlib.h>
#include <string.h>

static Index find_face(const FaceFinder *finder, FaceNodes nodes)
{
    const Index side = side_table_find(finder->sides, nodes);
    return side == NO_INDEX ? NO_INDEX : finder->face_of_side[side];
}

typedef struct {
    int group;
    Index face;
} Member;

static int compare_members(const void *left, const void *right)
{
    const Member *a = left;
    const Member *b = right;
    return a->group != b->group ? a->group - b->group : a->face - b->face;
}

typedef struct {
    Index boundary, interior, loose; /* how many of a group's faces are of each kind */
} Tally;

static void explain_lost_groups(const MeshDraft *draft, const Tally *tallies)
{
    for (int g = 0; g < draft->group_count; g++) {
        const Tally *tally = &tallies[g];
        if (tally->loose > 0)
            warning("%s: %d faces of the group \"%s\" belong to no cell, and are left out",
                    draft->source, tally->loose, draft->groups[g]);
        else if (tally->interior > 0 && tally->boundary == 0)
            progress(
                "%s: the group \"%s\" lies between two zones of cells, so it is not a boundary",
                draft->source, draft->groups[g]);
    }
}

/* Returns how many memberships of boundary faces it has listed. */
static Index list_named(const Mesh *mesh, const FaceFinder *finder, Member *members)
{
    const MeshDraft *draft = finder->draft;
    Tally *tallies = NEW(Tally, draft->group_count);
    Index count = 0;
    for (Index k = 0; k < draft->named_count; k++) {
        const NamedFace *named = &draft->named[k];
        const Member member = {named->group, find_face(finder, named->face)};
        if (named->sheet)
            members[count++] =
                (Member){named->group,
                         finder->face_of_side[side_table_find_last(finder->sides, named->face)]};
        Tally *tally = &tallies[member.group];
        if (member.face == NO_INDEX) {
            tally->loose++;
        } else if (member.face < mesh->interior_face_count) {
            tally->interior++;
        } else {
            tally->boundary++;
            members[count++] = member;
        }
    }
    explain_lost_groups(draft, tallies);
    free(tallies);
    return count;
}

/* Adds the faces that are in no group to the first `count` members, and returns the new count. */
static Index list_unnamed(const Mesh *mesh, const MeshDraft *draft, Member *members, Index count)
{
    int group = 0;
    while (group < draft->group_count && strcmp(draft->groups[group], UNNAMED_BOUNDARY) != 0)
        group++;
    bool *named = NEW(bool, mesh->face_count);
    for (Index k = 0; k < count; k++)
        named[members[k].face] = true;
    Index end = count;
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++)
        if (!named[f])
            members[end++] = (Member){group, f};
    free(named);
    if (end > count)
        warning("%s: %d boundary faces are in no group and form the boundary \"%s\"; one is at %s",
                draft->source, end - count, UNNAMED_BOUNDARY,
                position_text(mesh->faces[members[count].face].centre, mesh->dimension).text);
    return end;
}

void mesh_name_boundaries(Mesh *mesh, const FaceFinder *finder)
{
    const MeshDraft *draft = finder->draft;
    Member *members = NEW(Member, (size_t)draft->named_count * (1 + draft->has_sheets) +
                                      (mesh->face_count - mesh->interior_face_count));
    const Index count = list_unnamed(mesh, draft, members, list_named(mesh, finder, members));
    qsort(members, (size_t)count, sizeof *members, compare_members);
    mesh->boundaries = NEW(MeshBoundary, draft->group_count + 1);
    for (Index first = 0, end = 0; first < count; first = end) {
        const int group = members[first].group;
        while (end < count && members[end].group == group)
            end++;
        MeshBoundary *boundary = &mesh->boundaries[mesh->boundary_count++];
        boundary->name =
            string_copy(group < draft->group_count ? draft->groups[group] : UNNAMED_BOUNDARY);
        boundary->faces = NEW(Index, end - first);
        for (Index k = first; k < end; k++)
            if (k == first || members[k].face != members[k - 1].face)
                boundary->faces[boundary->face_count++] = members[k].face;
    }
    free(members);
}

/* The face on the images of these nodes, or NO_INDEX. */
static Index find_image(const FaceFinder *finder, FaceNodes face, const Index *image_of)
{
    for (int k = 0; k < face.count; k++) {
        face.nodes[k] = image_of[face.nodes[k]];
        if (face.nodes[k] == NO_INDEX)
            return NO_INDEX;
    }
    return find_face(finder, face);
}

/* The draft's nodes of each boundary face. */
static FaceNodes *boundary_face_nodes(const Mesh *mesh, const FaceFinder *finder)
{
    FaceNodes *nodes = NEW(FaceNodes, mesh->face_count - mesh->interior_face_count);
    for (Index c = 0; c < mesh->cell_count; c++) {
        const MeshCell *cell = &finder->draft->mesh->cells[c];
        for (int place = 0; place < cell->face_count; place++) {
            const Index b = finder->face_of_side[side_of(c, place)] - mesh->interior_face_count;
            if (b >= 0)
                nodes[b] = cell_face_nodes(cell, place);
        }
    }
    return nodes;
}

void mesh_link_periodic(Mesh *mesh, const FaceFinder *finder)
{
    const MeshDraft *draft = finder->draft;
    if (draft->periodic_count == 0)
        return;
    const Index first = mesh->interior_face_count;
    FaceNodes *nodes = boundary_face_nodes(mesh, finder);
    bool *linked = NEW(bool, mesh->face_count);
    Index *image_of = NEW(Index, draft->mesh->node_count);
    mesh->links = NEW(MeshLink, (mesh->face_count - first) / 2);
    for (int p = 0; p < draft->periodic_count; p++) {
        memset(image_of, NO_INDEX, (size_t)draft->mesh->node_count * sizeof *image_of);
        for (Index k = 0; k < draft->periodic[p].count; k++)
            image_of[draft->periodic[p].nodes[k]] = draft->periodic[p].images[k];
        for (Index f = first; f < mesh->face_count; f++) {
            const Index image = find_image(finder, nodes[f - first], image_of);
            if (image >= first && image != f && !linked[f] && !linked[image]) {
                linked[f] = linked[image] = true;
                mesh->links[mesh->link_count++] = (MeshLink){f, image};
            }
        }
    }
    free(image_of);
    free(linked);
    free(nodes);
}
