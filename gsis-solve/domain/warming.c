#include "gsis-solve/domain/warming.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Of ln T over the faces that meet at a node, weighted by the inverse of their distance. */
typedef struct {
    double sum, weight;
} Mean;

static bool sets_temperature(const CaseBoundary *boundary)
{
    return boundary->temperature > 0 && boundary->accommodation > 0;
}

/* Gauss's theorem on the face, whose nodes may run either way round. */
static Vec3 gradient_on(const Mesh *mesh, const MeshFace *face, const Mean *means)
{
    Vec3 sum = {0};
    double size = 0;
    for (int n = 0; n < face->node_count; n++) {
        const Index node = face->nodes[n];
        const Vec3 arm = vec3_sub(mesh->nodes[node], face->centre);
        const Index next = face->nodes[(n + 1) % face->node_count];
        const Index last = face->nodes[(n + face->node_count - 1) % face->node_count];
        const Vec3 outward =
            mesh->dimension == 2
                ? arm
                : vec3_cross(vec3_sub(mesh->nodes[next], mesh->nodes[last]), face->normal);
        sum = vec3_step(sum, means[node].sum / means[node].weight, outward);
        size += vec3_dot(arm, outward) / (mesh->dimension - 1);
    }
    return vec3_scale(1 / size, sum);
}

Vec3 *boundary_warming(const Mesh *mesh, const Case *setup, const int *conditions)
{
    const MeshFace *faces = mesh->faces + mesh->interior_face_count;
    const Index count = mesh->face_count - mesh->interior_face_count;
    Mean *means = NEW(Mean, mesh->node_count);
    for (Index f = 0; f < count; f++) {
        const CaseBoundary boundary = case_boundary_on(setup, conditions[f], f);
        for (int n = 0;
             sets_temperature(&setup->boundaries[conditions[f]]) && n < faces[f].node_count; n++) {
            const Index node = faces[f].nodes[n];
            const double weight = 1 / vec3_norm(vec3_sub(mesh->nodes[node], faces[f].centre));
            means[node].sum += weight * log(boundary.temperature);
            means[node].weight += weight;
        }
    }
    Vec3 *warming = NEW(Vec3, count);
    for (Index f = 0; f < count; f++)
        if (sets_temperature(&setup->boundaries[conditions[f]]))
            warming[f] = gradient_on(mesh, &faces[f], means);
    free(means);
    return warming;
}
