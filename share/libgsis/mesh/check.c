/* Finds flat and tangled cells, and seams where the mesh was never joined. */
#include "libgsis/base/memory.h"
#include "libgsis/mesh/private.h"

#include <stdlib.h>

/* Thickness over length. Boundary layers reach about 1e-7. */
static const double FLAT = 1e-11;

/* Nodes count as one within this share of the thickness of their cells. */
static const double COINCIDENT = 1e-4;

/* A quadrilateral may be concave at one corner; if it turns back at two, its edges cross. */
static bool crosses_itself(const Vec3 *points, const Index *nodes)
{
    Vec3 turns[4];
    for (int k = 0; k < 4; k++) {
        const Vec3 corner = points[nodes[k]];
        turns[k] = vec3_cross(vec3_sub(points[nodes[(k + 1) % 4]], corner),
                              vec3_sub(points[nodes[(k + 3) % 4]], corner));
    }
    const double slack = FLAT * (vec3_dot(turns[0], turns[0]) + vec3_dot(turns[2], turns[2]));
    return vec3_dot(turns[0], turns[2]) < -slack && vec3_dot(turns[1], turns[3]) < -slack;
}

static bool is_twisted(const Vec3 *points, const MeshCell *cell)
{
    if (cell->shape == SHAPE_QUADRILATERAL)
        return crosses_itself(points, cell->nodes);
    for (int place = 0; place < cell->face_count; place++) {
        const FaceNodes face = cell_face_nodes(cell, place);
        if (face.count == 4 && crosses_itself(points, face.nodes))
            return true;
    }
    return false;
}

static bool is_flat(const Vec3 *points, const MeshCell *cell)
{
    double length = 0;
    for (int k = 1; k < cell->node_count; k++)
        length = fmax(length, vec3_norm(vec3_sub(points[cell->nodes[k]], points[cell->nodes[0]])));
    double largest = 0;
    double smallest = INFINITY;
    for (int place = 0; place < cell->face_count; place++) {
        const double area = vec3_norm(face_geometry(points, cell_face_nodes(cell, place)).area);
        largest = fmax(largest, area);
        smallest = fmin(smallest, area);
    }
    return fabs(cell->volume) <= FLAT * largest * length || smallest <= FLAT * largest;
}

static bool repeats_a_node(const MeshCell *cell)
{
    for (int k = 1; k < cell->node_count; k++)
        for (int j = 0; j < k; j++)
            if (cell->nodes[j] == cell->nodes[k])
                return true;
    return false;
}

/* NULL for a sound cell. */
static const char *cell_fault(const Vec3 *points, const MeshCell *cell)
{
    if (repeats_a_node(cell))
        return "is flat: it uses a node twice";
    if (is_twisted(points, cell))
        return "is tangled: its edges cross";
    return is_flat(points, cell) ? "is flat: it, or a face of it, has no size" : NULL;
}

void draft_orient_cells(MeshDraft *draft)
{
    Mesh *mesh = draft->mesh;
    const MeshCell *first = NULL;
    Index faulty = 0;
    for (Index c = 0; c < mesh->cell_count; c++) {
        MeshCell *cell = &mesh->cells[c];
        cell_measure(mesh->nodes, cell);
        if (cell->volume < 0)
            cell_mirror(cell);
        if (cell_fault(mesh->nodes, cell) && faulty++ == 0)
            first = cell;
    }
    if (!first)
        return;
    const Vec3 centre = nodes_mean(mesh->nodes, first->nodes, first->node_count);
    fail(STATUS_BAD_INPUT, "%s: the cell at %s %s; mesh that region again (bad cells in all: %d)",
         draft->source, position_text(centre, mesh->dimension).text, cell_fault(mesh->nodes, first),
         faulty);
}

typedef struct {
    Vec3 position;
    double key;   /* the distance along a direction that no mesh is likely to follow */
    double reach; /* 0 for a node that is not on the boundary */
    Index piece;
    bool unnamed;
} Outpost;

static int compare_outposts(const void *left, const void *right)
{
    const Outpost *a = left;
    const Outpost *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

static double cell_thickness(const Mesh *mesh, const MeshCell *cell)
{
    double largest = 0;
    for (int place = 0; place < cell->face_count; place++)
        largest = fmax(largest, mesh->faces[cell->faces[place]].area);
    return cell->volume / largest;
}

/* The nodes on the boundary, sorted by their keys. */
static Outpost *list_outposts(const Mesh *mesh, const Index *piece_of_cell, Index *count)
{
    const Vec3 direction = vec3(0.7236067977, 0.5257311121, 0.4472135955);
    Outpost *posts = NEW(Outpost, mesh->node_count);
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const MeshFace *face = &mesh->faces[f];
        const double reach = COINCIDENT * cell_thickness(mesh, &mesh->cells[face->owner]);
        for (int k = 0; k < face->node_count; k++) {
            Outpost *post = &posts[face->nodes[k]];
            post->position = mesh->nodes[face->nodes[k]];
            post->key = vec3_dot(post->position, direction);
            post->reach = post->reach > 0 ? fmin(post->reach, reach) : reach;
            post->piece = piece_of_cell[face->owner];
        }
    }
    const MeshBoundary *unnamed = mesh_find_boundary(mesh, UNNAMED_BOUNDARY);
    for (Index k = 0; unnamed && k < unnamed->face_count; k++) {
        const MeshFace *face = &mesh->faces[unnamed->faces[k]];
        for (int j = 0; j < face->node_count; j++)
            posts[face->nodes[j]].unnamed = true;
    }
    *count = 0;
    for (Index n = 0; n < mesh->node_count; n++)
        if (posts[n].reach > 0)
            posts[(*count)++] = posts[n];
    qsort(posts, (size_t)*count, sizeof *posts, compare_outposts);
    return posts;
}

static const Outpost *twin_of(const Outpost *post, const Outpost *end)
{
    for (const Outpost *next = post + 1; next < end && next->key <= post->key + post->reach; next++)
        if (vec3_norm(vec3_sub(next->position, post->position)) <= post->reach)
            return next;
    return NULL;
}

/* A slit whose faces are all named, in a mesh that holds together, is taken for a thin plate. */
static void check_duplicate_nodes(const Mesh *mesh, const Index *piece_of_cell,
                                  const MeshDraft *draft)
{
    const char *source = draft->source;
    Index count = 0;
    Outpost *posts = list_outposts(mesh, piece_of_cell, &count);
    const Outpost *plate = NULL;
    for (const Outpost *post = posts; post < posts + count; post++) {
        const Outpost *twin = twin_of(post, posts + count);
        if (twin && (twin->piece != post->piece ||
                     (!draft->has_sheets && (twin->unnamed || post->unnamed))))
            fail(STATUS_BAD_INPUT,
                 "%s: duplicate nodes at %s split the domain, and no gas could cross there; join "
                 "the parts (in gmsh: Coherence, BooleanFragments or Coherence Mesh)",
                 source, position_text(post->position, mesh->dimension).text);
        if (twin && !plate)
            plate = post;
    }
    if (plate && !draft->has_sheets)
        warning("%s: duplicate nodes at %s make a slit, which is taken for a wall of no thickness",
                source, position_text(plate->position, mesh->dimension).text);
    free(posts);
}

void mesh_check_seams(const Mesh *mesh, const Index *piece_of_cell, const MeshDraft *draft)
{
    check_duplicate_nodes(mesh, piece_of_cell, draft);
    const Index last = mesh->cell_count - 1;
    if (piece_of_cell[last] > 0)
        warning("%s: the mesh is in %d pieces that share no face; one is at %s and another at %s",
                draft->source, piece_of_cell[last] + 1,
                position_text(mesh->cells[0].centre, mesh->dimension).text,
                position_text(mesh->cells[last].centre, mesh->dimension).text);
}
