#include "libgsis/base/memory.h"
#include "libgsis/mesh/private.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void mesh_free(Mesh *mesh)
{
    if (!mesh)
        return;
    for (int b = 0; b < mesh->boundary_count; b++) {
        free(mesh->boundaries[b].name);
        free(mesh->boundaries[b].faces);
    }
    free(mesh->boundaries);
    free(mesh->links);
    free(mesh->faces);
    free(mesh->cells);
    free(mesh->nodes);
    free(mesh);
}

void mesh_scale(Mesh *mesh, double factor)
{
    for (Index n = 0; n < mesh->node_count; n++)
        mesh->nodes[n] = vec3_scale(factor, mesh->nodes[n]);
    if (!mesh_measure(mesh))
        fail(STATUS_BAD_INPUT, "at a scale of %g the cells are too small or too large to measure",
             factor);
}

void mesh_bounds(const Mesh *mesh, Vec3 *low, Vec3 *high)
{
    const Vec3Range box = vec3_range(mesh->nodes, (size_t)mesh->node_count);
    *low = box.low;
    *high = box.high;
}

const MeshBoundary *mesh_find_boundary(const Mesh *mesh, const char *name)
{
    for (int b = 0; b < mesh->boundary_count; b++)
        if (strcmp(mesh->boundaries[b].name, name) == 0)
            return &mesh->boundaries[b];
    return NULL;
}

char *mesh_boundary_names(const Mesh *mesh)
{
    char *names = string_copy("");
    for (int b = 0; b < mesh->boundary_count; b++) {
        const char *joint = b + 1 < mesh->boundary_count ? ", " : " and ";
        char *longer = string_format("%s%s\"%s\"", names, b ? joint : "", mesh->boundaries[b].name);
        free(names);
        names = longer;
    }
    return names;
}

/* FNV-1a by words, with a shift that carries the high bits down. Solutions store the result. */
static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x100000001b3U;
    return hash ^ (hash >> 32U);
}

uint64_t mesh_fingerprint(const Mesh *mesh)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (Index n = 0; n < mesh->node_count; n++)
        for (int k = 0; k < 3; k++) {
            uint64_t bits = 0;
            memcpy(&bits, &mesh->nodes[n].at[k], sizeof bits);
            hash = mix(hash, bits);
        }
    for (Index c = 0; c < mesh->cell_count; c++) {
        const MeshCell *cell = &mesh->cells[c];
        for (int k = 0; k < cell->node_count; k++)
            hash = mix(hash, (uint64_t)cell->nodes[k]);
        for (int k = 0; k < cell->face_count; k++)
            hash = mix(hash, (uint64_t)cell->faces[k]);
    }
    return hash;
}

Position position_text(Vec3 point, int dimension)
{
    Position position;
    if (dimension == 2)
        (void)snprintf(position.text, sizeof position.text, "(%g, %g)", point.x, point.y);
    else
        (void)snprintf(position.text, sizeof position.text, "(%g, %g, %g)", point.x, point.y,
                       point.z);
    return position;
}
