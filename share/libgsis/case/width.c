#include "libgsis/case/width.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* These find a throat to 2% among clearances that span eight decades. */
enum { BISECTIONS = 10 };

/* A boundary that spans more of the domain is a side of it, and perhaps a cut of an endless one. */
static const double MOST_OF_DOMAIN = 0.75;

static bool scatters(const CaseBoundary *boundary)
{
    return boundary->kind->solid && boundary->accommodation > 0;
}

static MeshBoundary faces_of(const Mesh *mesh, const CaseBoundary *boundary)
{
    const MeshBoundary *faces = case_find_in_mesh(mesh, boundary->name);
    return faces ? *faces : (MeshBoundary){0};
}

static Vec3 farthest_node(const Mesh *mesh, MeshBoundary boundary, Vec3 from)
{
    Vec3 farthest = from;
    for (Index k = 0; k < boundary.face_count; k++) {
        const MeshFace *face = &mesh->faces[boundary.faces[k]];
        for (int n = 0; n < face->node_count; n++) {
            const Vec3 node = mesh->nodes[face->nodes[n]];
            if (vec3_norm(vec3_sub(node, from)) > vec3_norm(vec3_sub(farthest, from)))
                farthest = node;
        }
    }
    return farthest;
}

static double extent_along(const Mesh *mesh, Vec3 direction)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++)
        for (int n = 0; n < mesh->faces[f].node_count; n++) {
            const double at = vec3_dot(mesh->nodes[mesh->faces[f].nodes[n]], direction);
            low = fmin(low, at);
            high = fmax(high, at);
        }
    return high - low;
}

/* The size of the smallest body or opening, if that is below `limit`. */
static double smallest_feature(const Mesh *mesh, const Case *setup, double limit)
{
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        const MeshBoundary faces = faces_of(mesh, boundary);
        if (faces.face_count == 0 || !(boundary_grips(boundary) || boundary_is_opening(boundary)))
            continue;
        const Vec3 one = farthest_node(mesh, faces, mesh->faces[faces.faces[0]].centre);
        const Vec3 other = farthest_node(mesh, faces, one);
        const Vec3 chord = vec3_sub(other, one);
        const double length = vec3_norm(chord);
        const double ring = setup->geometry == GEOMETRY_AXISYMMETRIC ? 2 * fmax(one.y, other.y) : 0;
        if (fmax(length, ring) < limit &&
            length < MOST_OF_DOMAIN * extent_along(mesh, vec3_scale(1 / length, chord)))
            limit = fmax(length, ring);
    }
    return limit;
}

/* Cells that wait to be visited, in their order of arrival. */
typedef struct {
    Index size, first, count;
    Index *cells;
    bool *listed;
} Queue;

static void enqueue(Queue *queue, Index cell)
{
    if (!queue->listed[cell])
        queue->cells[(queue->first + queue->count++) % queue->size] = cell;
    queue->listed[cell] = true;
}

static Index dequeue(Queue *queue)
{
    const Index cell = queue->cells[queue->first];
    queue->first = (queue->first + 1) % queue->size;
    queue->count--;
    return cell;
}

static Index cell_across(const Mesh *mesh, Index cell, int side)
{
    const MeshFace *face = &mesh->faces[mesh->cells[cell].faces[side]];
    return face->owner == cell ? face->neighbour : face->owner;
}

/* The face is taken for a disc, since its centre may be far along the wall from a flat cell's. */
static double distance_to_face(const Mesh *mesh, Index number, Vec3 point)
{
    const MeshFace *face = &mesh->faces[number];
    const Vec3 offset = vec3_sub(point, face->centre);
    const double height = vec3_dot(offset, face->normal);
    const double radius = vec3_norm(vec3_sub(mesh->nodes[face->nodes[0]], face->centre));
    const double aside = fmax(0, vec3_norm(vec3_step(offset, -height, face->normal)) - radius);
    return sqrt(height * height + aside * aside);
}

typedef struct {
    const Mesh *mesh;
    const Case *setup;
    Queue queue;
    double *clearance; /* from each cell's centre to the nearest wall; infinite if there is none */
    Index *nearest;
} Room;

static void offer_wall(Room *room, Index cell, Index face)
{
    const double distance = distance_to_face(room->mesh, face, room->mesh->cells[cell].centre);
    if (distance < room->clearance[cell]) {
        room->clearance[cell] = distance;
        room->nearest[cell] = face;
        enqueue(&room->queue, cell);
    }
}

/* Each cell tells its neighbours of the nearest wall that it knows. */
static void find_clearances(Room *room, bool (*is_wall)(const CaseBoundary *))
{
    const Mesh *mesh = room->mesh;
    for (Index c = 0; c < mesh->cell_count; c++)
        room->clearance[c] = INFINITY;
    for (int b = 0; b < room->setup->boundary_count; b++) {
        const CaseBoundary *boundary = &room->setup->boundaries[b];
        const MeshBoundary faces = faces_of(mesh, boundary);
        for (Index k = 0; is_wall(boundary) && k < faces.face_count; k++)
            offer_wall(room, mesh->faces[faces.faces[k]].owner, faces.faces[k]);
    }
    while (room->queue.count > 0) {
        const Index cell = dequeue(&room->queue);
        room->queue.listed[cell] = false;
        for (int s = 0; s < mesh->cells[cell].face_count; s++)
            if (cell_across(mesh, cell, s) != NO_INDEX)
                offer_wall(room, cell_across(mesh, cell, s), room->nearest[cell]);
    }
}

/* The cell on an opening that is farthest from the walls. */
static Index middle_of(const Room *room, MeshBoundary opening)
{
    Index middle = room->mesh->faces[opening.faces[0]].owner;
    for (Index k = 1; k < opening.face_count; k++) {
        const Index cell = room->mesh->faces[opening.faces[k]].owner;
        middle = room->clearance[cell] > room->clearance[middle] ? cell : middle;
    }
    return middle;
}

/* Whether a ball of this radius can go from the first of the cells to all the others. */
static bool ball_passes(Room *room, const Index *cells, int count, double radius)
{
    const Mesh *mesh = room->mesh;
    memset(room->queue.listed, 0, (size_t)mesh->cell_count * sizeof *room->queue.listed);
    if (room->clearance[cells[0]] >= radius)
        enqueue(&room->queue, cells[0]);
    while (room->queue.count > 0) {
        const Index cell = dequeue(&room->queue);
        for (int s = 0; s < mesh->cells[cell].face_count; s++) {
            const Index next = cell_across(mesh, cell, s);
            if (next != NO_INDEX && room->clearance[next] >= radius)
                enqueue(&room->queue, next);
        }
    }
    for (int k = 0; k < count; k++)
        if (!room->queue.listed[cells[k]])
            return false;
    return true;
}

/* The radius of the largest ball that fits, and that can pass between the openings. */
static double throat_radius(Room *room)
{
    double low = INFINITY;
    double high = 0;
    for (Index c = 0; c < room->mesh->cell_count; c++) {
        low = fmin(low, room->clearance[c]);
        high = fmax(high, room->clearance[c]);
    }
    Index *ends = NEW(Index, room->setup->boundary_count);
    int count = 0;
    for (int b = 0; b < room->setup->boundary_count; b++) {
        const MeshBoundary faces = faces_of(room->mesh, &room->setup->boundaries[b]);
        if (boundary_is_opening(&room->setup->boundaries[b]) && faces.face_count > 0)
            ends[count++] = middle_of(room, faces);
    }
    const bool joined = count > 1 && isfinite(high) && ball_passes(room, ends, count, low);
    for (int step = 0; joined && low > 0 && step < BISECTIONS; step++) {
        const double middle = sqrt(low * high);
        *(ball_passes(room, ends, count, middle) ? &low : &high) = middle;
    }
    free(ends);
    return high;
}

static Room room_make(const Mesh *mesh, const Case *setup)
{
    const Index cells = mesh->cell_count;
    return (Room){mesh,
                  setup,
                  {cells, 0, 0, NEW(Index, cells), NEW(bool, cells)},
                  NEW(double, cells),
                  NEW(Index, cells)};
}

/* Frees all but the clearances. */
static double *room_leave(Room *room)
{
    free(room->queue.cells);
    free(room->queue.listed);
    free(room->nearest);
    return room->clearance;
}

double *mesh_clearances(const Mesh *mesh, const Case *setup)
{
    Room room = room_make(mesh, setup);
    find_clearances(&room, scatters);
    return room_leave(&room);
}

double mesh_flow_width(const Mesh *mesh, const Case *setup)
{
    Room room = room_make(mesh, setup);
    find_clearances(&room, boundary_grips);
    const double width = 2 * throat_radius(&room);
    free(room_leave(&room));
    return smallest_feature(mesh, setup, width > 0 ? width : INFINITY);
}
