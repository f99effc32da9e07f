#include "mesh2gsis/adapt/flow.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/case/scales.h"
#include "mesh2gsis/shape/triangle.h"

#include <stdlib.h>

/* Of the walls' diagonal: the coarsest facets stay well within this of the true shape. */
static const double SAME_PLACE = 0.1;

Flow flow_open(const char *path)
{
    Bundle *bundle = bundle_open(path);
    Flow flow = {text_source_name(path), .solution = solution_read(bundle)};
    flow.mesh = mesh_read(bundle);
    if (flow.solution->mesh_fingerprint != mesh_fingerprint(flow.mesh))
        bundle_fail_damaged(bundle, "solution");
    bundle_close(bundle);
    /* The case's length plays no part here, and must not earn the solver's warning again. */
    Vec3 low;
    Vec3 high;
    mesh_bounds(flow.mesh, &low, &high);
    flow.solution->setup->reference.length = distance_between(low, high);
    case_fit_mesh(flow.solution->setup, flow.mesh);
    flow.conditions = case_assign_faces(flow.solution->setup, flow.mesh);
    flow.length = flow_scales(flow.solution->setup, flow.mesh).length;
    return flow;
}

void flow_close(Flow *flow)
{
    free(flow->conditions);
    solution_free(flow->solution);
    mesh_free(flow->mesh);
}

double flow_close_path(const Flow *flow, double rho, double temperature)
{
    const Gas *gas = &flow->solution->setup->gas;
    return gas_viscosity(gas, temperature) / rho *
           sqrt(M_PI / (2 * gas_constant(gas) * temperature));
}

static void add_to_box(Vec3Range *box, const Mesh *mesh, const MeshBoundary *boundary)
{
    for (Index k = 0; k < boundary->face_count; k++) {
        const MeshFace *face = &mesh->faces[boundary->faces[k]];
        for (int n = 0; n < face->node_count; n++)
            vec3_range_add(box, mesh->nodes[face->nodes[n]]);
    }
}

void flow_check_geometry(const Flow *flow, const Mesh *mesh, const char *source)
{
    const char *advice = "give the geometry and the options that its mesh was made from";
    if (mesh->dimension != flow->mesh->dimension)
        fail(STATUS_BAD_INPUT, "%s is in %dD, and the solution in %s in %dD; %s", source,
             mesh->dimension, flow->name, flow->mesh->dimension, advice);
    Vec3Range old = vec3_range(NULL, 0);
    Vec3Range new = old;
    for (int b = 0; b < flow->mesh->boundary_count; b++) {
        const MeshBoundary *before = &flow->mesh->boundaries[b];
        const MeshBoundary *after = mesh_find_boundary(mesh, before->name);
        if (!after)
            fail(STATUS_BAD_INPUT, "%s has no boundary \"%s\", as the solution in %s has; %s",
                 source, before->name, flow->name, advice);
        if (before->face_count > 0 && flow_boundary(flow, before->faces[0])->kind->solid) {
            add_to_box(&old, flow->mesh, before);
            add_to_box(&new, mesh, after);
        }
    }
    const double shift =
        fmax(distance_between(old.low, new.low), distance_between(old.high, new.high));
    if (old.low.x <= old.high.x && shift > SAME_PLACE * distance_between(old.low, old.high))
        fail(STATUS_BAD_INPUT,
             "the walls of %s reach from %s to %s m, and those in %s from %s to %s m; %s, "
             "--scale among them",
             source, position_text(new.low, mesh->dimension).text,
             position_text(new.high, mesh->dimension).text, flow->name,
             position_text(old.low, mesh->dimension).text,
             position_text(old.high, mesh->dimension).text, advice);
}

double typical_edge(const Mesh *mesh, const Index *nodes, int count)
{
    double sorted[MAX_CELL_NODES * MAX_CELL_NODES / 2] = {0};
    int pairs = 0;
    for (int i = 1; i < count; i++)
        for (int j = 0; j < i; j++) {
            const double length = distance_between(mesh->nodes[nodes[i]], mesh->nodes[nodes[j]]);
            int place = pairs++;
            for (; place > 0 && sorted[place - 1] > length; place--)
                sorted[place] = sorted[place - 1];
            sorted[place] = length;
        }
    return sorted[pairs / 2];
}
