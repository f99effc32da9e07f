#include "gsis-solve/problem/sliding.h"

#include "libgsis/base/error.h"
#include "libgsis/base/memory.h"
#include "libgsis/math/scalar.h"

#include <stdlib.h>

/* As shares of a wall's speed: what a direction of two digits errs by, and the coarsest facets. */
static const double LEAST_CROSSING = 0.01;
static const double MOST_CROSSING = 0.25;

/* Of the angle between a facet and the mean at its corners. Turning pipes and spheres need 0.4. */
static const double LEAN = 0.5;

/* The mean normal of the wall's faces at each node, not normalised. */
static Vec3 *node_normals(const Mesh *mesh, const MeshBoundary *wall)
{
    Vec3 *normals = NEW(Vec3, mesh->node_count);
    for (Index k = 0; k < wall->face_count; k++) {
        const MeshFace *face = &mesh->faces[wall->faces[k]];
        for (int n = 0; n < face->node_count; n++)
            normals[face->nodes[n]] = vec3_add(normals[face->nodes[n]], face->normal);
    }
    return normals;
}

/* The angle by which a facet may lean against the true surface. A circle's chords do not lean. */
static double tilt_of(const Mesh *mesh, const MeshFace *face, const Vec3 *normals)
{
    double tilt = LEAST_CROSSING;
    for (int n = 0; mesh->dimension == 3 && n < face->node_count; n++) {
        const Vec3 mean = normals[face->nodes[n]];
        tilt = fmax(tilt, LEAN * vec3_norm(vec3_cross(mean, face->normal)) / vec3_norm(mean));
    }
    return fmin(tilt, MOST_CROSSING);
}

static void require_sliding(const Case *setup, const Mesh *mesh, const CaseBoundary *boundary)
{
    const MeshBoundary *wall = case_find_in_mesh(mesh, boundary->name);
    Vec3 *normals = node_normals(mesh, wall);
    double excess = 0;
    double fastest = 0;
    Vec3 at = {0};
    for (Index k = 0; k < wall->face_count; k++) {
        const MeshFace *face = &mesh->faces[wall->faces[k]];
        const CaseBoundary local = case_boundary_on(setup, (int)(boundary - setup->boundaries),
                                                    wall->faces[k] - mesh->interior_face_count);
        const Vec3 u = boundary_velocity_at(&local, face->centre);
        const double crossing = fabs(vec3_dot(u, face->normal));
        excess +=
            face->area * (square(crossing) - square(tilt_of(mesh, face, normals)) * vec3_dot(u, u));
        if (crossing > fastest) {
            fastest = crossing;
            at = face->centre;
        }
    }
    free(normals);
    if (excess > 0)
        fail(
            STATUS_BAD_INPUT,
            "%s:%d: no steady state: wall \"%s\" moves across its own surface, at %.3g m/s at (%g, "
            "%g, %g); a wall may only slide, so check its velocity, centre and axis; gas passes "
            "through a boundary of type = mass-flow",
            setup->path, boundary->line, boundary->name, fastest, at.x, at.y, at.z);
}

void require_sliding_walls(const Case *setup, const Mesh *mesh)
{
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        if (boundary_slides(boundary))
            require_sliding(setup, mesh, boundary);
    }
}
