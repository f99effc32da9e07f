/* The count of the cells is known only once they are made, so a few meshes are made on trial. */
#include "mesh2gsis/adapt/adapt.h"

#include "libgsis/base/error.h"
#include "mesh2gsis/adapt/layers.h"
#include "mesh2gsis/common/contain.h"
#include "mesh2gsis/input/generate.h"

#include <stdlib.h>

enum { MAX_TRIALS = 4 };

/* A count within this share of the one that is wanted will do. */
static const double NEAR_ENOUGH = 0.1;

/* A mesh counts as structured if this share of its cells is so many times as long as high. */
static const double STRETCHED_SHARE = 0.1;
static const double STRETCHED = 5;

typedef struct {
    Job job;
    const Source *source;
    const Flow *flow;
    const double *errors; /* NULL for the geometry's own sizes */
    double budget;        /* of cells outside the layers */
    double cells;         /* these two are the outcome of a trial */
    bool structured;
} Plan;

static Mesh *follow_plan(const Plan *plan)
{
    SizeField sizes = {0};
    if (plan->errors)
        sizes = flow_sizes(plan->flow, plan->errors, plan->budget, plan->job.refine);
    Mesh *mesh = generate(plan->job, plan->source, plan->errors ? &sizes : NULL);
    sizes_free(&sizes);
    flow_check_geometry(plan->flow, mesh, plan->source->name);
    return plan->errors ? add_layers(mesh, plan->flow, plan->source->name) : mesh;
}

static bool is_structured(const Mesh *mesh)
{
    Index stretched = 0;
    for (const MeshCell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
        if (cell->node_count != mesh->dimension + 1)
            return true;
        double base = 0;
        for (int k = 0; k < cell->face_count; k++)
            base = fmax(base, mesh->faces[cell->faces[k]].area);
        const double height = mesh->dimension * cell->volume / base;
        stretched += typical_edge(mesh, cell->nodes, cell->node_count) > STRETCHED * height;
    }
    return mesh->link_count > 0 || stretched > STRETCHED_SHARE * mesh->cell_count;
}

static void try_plan(void *data)
{
    Plan *plan = data;
    Mesh *mesh = follow_plan(plan);
    plan->cells = mesh->cell_count;
    plan->structured = is_structured(mesh);
    mesh_free(mesh);
}

/* Periodic sides must have the same faces, which sizes that follow the flow would not give them. */
static bool is_periodic(const Case *setup)
{
    bool periodic = false;
    for (int b = 0; b < setup->boundary_count; b++)
        periodic |= setup->boundaries[b].kind->periodic;
    return periodic;
}

/* Leaves the plan with the budget that came nearest. False if no trial gave a mesh. */
static bool fit_budget(Plan *plan, double wanted)
{
    Plan trial = *plan;
    trial.budget = wanted;
    double least_miss = INFINITY;
    for (int k = 0; k < MAX_TRIALS && least_miss > NEAR_ENOUGH; k++) {
        if (!contain_trial(try_plan, &trial, sizeof trial)) {
            if (k > 0)
                break;
            trial.budget *= 1 - NEAR_ENOUGH;
            continue;
        }
        const double miss = fabs(log(trial.cells / wanted));
        if (miss < least_miss) {
            least_miss = miss;
            *plan = trial;
        }
        /* Layers and facets do not follow the budget, so it must move further than the count. */
        trial.budget *= pow(wanted / trial.cells, 1.3);
    }
    return isfinite(least_miss);
}

/* The geometry with its own sizes, and what it gives unrefined. That is 0 cells if it fails. */
static Plan survey(Job job, const Source *source, const Flow *flow)
{
    Plan plan = {job, source, flow, .structured = true};
    plan.job.refine = 1;
    (void)contain_trial(try_plan, &plan, sizeof plan);
    return plan;
}

Mesh *adapt(Job job, const Source *source)
{
    Flow flow = flow_open(job.adapt);
    const Case *setup = flow.solution->setup;
    const int dimension = flow.mesh->dimension;
    const double wanted = flow.mesh->cell_count * pow(job.refine, dimension);
    if (wanted > MAX_MESH_CELLS)
        fail(STATUS_BAD_INPUT, "--refine %g would make about %.1g cells, and the limit is %d",
             job.refine, wanted, MAX_MESH_CELLS);
    job.axis |= setup->geometry == GEOMETRY_AXISYMMETRIC;
    double *errors = flow_errors(&flow);
    Plan even = survey(job, source, &flow);
    Plan plan = {job, source, &flow, errors, .budget = wanted};
    const bool laid_out = is_periodic(setup) || (even.structured && !job.around && !job.inside);
    if (even.cells == 0) {
        plan = even; /* and so to the message that the trial kept back */
    } else if (laid_out || !fit_budget(&plan, wanted)) {
        plan = even;
        plan.job.refine = pow(wanted / even.cells, 1.0 / dimension);
        (laid_out ? progress
                  : warning)("%s: %s, so its own cells are refined evenly, by %.3g", source->name,
                             laid_out ? "it is structured or periodic"
                                      : "gmsh cannot give it the sizes that the flow needs",
                             plan.job.refine);
    }
    Mesh *mesh = follow_plan(&plan);
    free(errors);
    flow_close(&flow);
    return mesh;
}
