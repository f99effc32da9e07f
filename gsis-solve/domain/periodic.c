#include "gsis-solve/domain/periodic.h"

#include "gsis-solve/domain/indices.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Mesh generators place the two copies of a node alike to far better than this share of a face. */
static const double MATCH = 1e-4;

static double face_size(const Mesh *mesh, const MeshFace *face)
{
    return mesh->dimension == 2 ? face->area : sqrt(face->area);
}

/* Distance along a direction that no mesh line is likely to be normal to. */
static double position_key(Vec3 point)
{
    return vec3_dot(point, vec3(0.7236, 0.5527, 0.4134));
}

static Vec3 centroid(const Mesh *mesh, const MeshBoundary *boundary)
{
    Vec3 sum = {0};
    double area = 0;
    for (Index i = 0; i < boundary->face_count; i++) {
        const MeshFace *face = &mesh->faces[boundary->faces[i]];
        sum = vec3_step(sum, face->area, face->centre);
        area += face->area;
    }
    return vec3_scale(1 / area, sum);
}

static Index face_at(const Mesh *mesh, const Keyed *sorted, Index count, Vec3 point, double reach)
{
    const double key = position_key(point);
    Index low = 0;
    for (Index high = count; low < high;) {
        const Index middle = low + (high - low) / 2;
        if (sorted[middle].key < key - reach)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < count && sorted[low].key <= key + reach; low++)
        if (vec3_norm(vec3_sub(mesh->faces[sorted[low].index].centre, point)) <= reach)
            return sorted[low].index;
    return NO_INDEX;
}

static void join(const Mesh *mesh, Index *images, Index face, Index image)
{
    images[face - mesh->interior_face_count] = image;
    images[image - mesh->interior_face_count] = face;
}

static void match_by_translation(const Mesh *mesh, const MeshBoundary *from, const MeshBoundary *to,
                                 Index *images)
{
    const Vec3 shift = vec3_sub(centroid(mesh, to), centroid(mesh, from));
    Keyed *sorted = NEW(Keyed, to->face_count);
    for (Index i = 0; i < to->face_count; i++)
        sorted[i] = (Keyed){position_key(mesh->faces[to->faces[i]].centre), to->faces[i]};
    keyed_sort(sorted, to->face_count);
    for (Index i = 0; i < from->face_count; i++) {
        const MeshFace *face = &mesh->faces[from->faces[i]];
        const Index image = face_at(mesh, sorted, to->face_count, vec3_add(face->centre, shift),
                                    MATCH * face_size(mesh, face));
        if (image != NO_INDEX)
            join(mesh, images, from->faces[i], image);
    }
    free(sorted);
}

static void require_translation(const Mesh *mesh, const Case *setup, const CaseBoundary *boundary,
                                const MeshFace *face, Index image)
{
    const char *fault = NULL;
    if (image == NO_INDEX && !boundary->partner)
        fault = "the mesh links it to no other periodic face; name the other side with partner =";
    else if (image == NO_INDEX)
        fault = "the partner has no face to match it; the two sides must be meshed alike, and "
                "differ by a translation";
    else if (vec3_norm(vec3_add(face->normal, mesh->faces[image].normal)) > MATCH ||
             fabs(face->area - mesh->faces[image].area) > MATCH * face->area)
        fault = "its image is rotated or scaled; periodic sides must differ by a translation";
    if (fault)
        fail(STATUS_BAD_INPUT, "%s:%d: periodic boundary \"%s\", face at (%g, %g, %g): %s",
             setup->path, boundary->line, boundary->name, face->centre.x, face->centre.y,
             face->centre.z, fault);
}

static bool is_periodic(const Mesh *mesh, const Case *setup, const int *conditions, Index face)
{
    return setup->boundaries[conditions[face - mesh->interior_face_count]].kind->periodic;
}

Index *periodic_images(const Mesh *mesh, const Case *setup, const int *conditions)
{
    const Index first = mesh->interior_face_count;
    Index *images = NEW(Index, mesh->face_count - first);
    for (Index f = first; f < mesh->face_count; f++)
        images[f - first] = NO_INDEX;
    for (Index i = 0; i < mesh->link_count; i++) {
        const MeshLink link = mesh->links[i];
        if (is_periodic(mesh, setup, conditions, link.face) &&
            is_periodic(mesh, setup, conditions, link.image))
            join(mesh, images, link.face, link.image);
    }
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        if (boundary->kind->periodic && boundary->partner)
            match_by_translation(mesh, case_find_in_mesh(mesh, boundary->name),
                                 case_find_in_mesh(mesh, boundary->partner), images);
    }
    for (Index f = first; f < mesh->face_count; f++) {
        Index image = images[f - first];
        if (image != NO_INDEX && images[image - first] != f)
            image = NO_INDEX;
        if (is_periodic(mesh, setup, conditions, f))
            require_translation(mesh, setup, &setup->boundaries[conditions[f - first]],
                                &mesh->faces[f], image);
    }
    return images;
}
