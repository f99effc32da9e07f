#include "gsis-solve/kinetic/specular.h"

#include "gsis-solve/kinetic/patches.h"
#include "gsis-solve/kinetic/reflection.h"
#include "gsis-solve/kinetic/remap.h"
#include "libgsis/base/memory.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/*
 * The bytes that the shapes may take. In 3D that is less than a run needs anyway, so much and so
 * much more for each cell. In 2D the faces are few, and each has its own patch on all but huge
 * grids.
 */
static const double ROOM_IN_PLANE = 200e6, ROOM_IN_SPACE = 15e6, ROOM_PER_CELL = 9e3;

static const double PARALLEL = 1e-9;

struct Specular {
    const TransportPlan *plan;
    const HalfRange *rule;
    int fields;
    size_t size; /* of a distribution */
    Patches groups;
    SpecularPatch *patches;
    SpecularFace *faces;
    Remap *remaps;
    double *equilibrium; /* of the patch in hand */
    bool shaped;         /* a step has been taken */
};

static double patch_bytes(const Model *model, int velocities)
{
    const double links = 0.75; /* for each velocity, typically */
    return velocities *
           (field_count(shape_of(model)) * (double)sizeof(double) + links * sizeof(RemapLink));
}

static double most_patches(const Model *model, int velocities, double cells)
{
    const double room = model->dimension == 2 ? ROOM_IN_PLANE : ROOM_IN_SPACE;
    return ceil((room + ROOM_PER_CELL * cells) / patch_bytes(model, velocities));
}

double specular_bytes(const Model *model, int velocities, double cells, double faces)
{
    return smaller(faces, most_patches(model, velocities, cells)) * patch_bytes(model, velocities);
}

static Patches group_faces(const TransportPlan *plan)
{
    const Domain *part = plan->domain;
    Index *faces = NEW(Index, plan->ports.remap_count);
    for (Index b = 0; b < part->boundary_count; b++)
        if (plan->ports.ports[b].kind == PORT_REMAP)
            faces[plan->ports.ports[b].number] = b;
    const double most = most_patches(plan->model, plan->quadrature->count, part->cell_count);
    return patches_make(part, faces, plan->ports.remap_count,
                        (Index)smaller(most, plan->ports.remap_count));
}

/* The patches of a flat wall share one remap, which takes as long to make as 60 cells to sweep. */
static Index first_parallel(const Specular *specular, Index p)
{
    Index first = 0;
    while (vec3_norm(vec3_sub(specular->patches[first].normal, specular->patches[p].normal)) >
           PARALLEL)
        first++;
    return first;
}

Specular *specular_new(const TransportPlan *plan, const HalfRange *rule)
{
    Specular *specular = NEW(Specular, 1);
    const int fields = field_count(shape_of(plan->model));
    const size_t size = (size_t)plan->quadrature->count * (size_t)fields;
    const Patches groups = group_faces(plan);
    *specular = (Specular){plan,
                           rule,
                           fields,
                           size,
                           groups,
                           NEW(SpecularPatch, groups.count),
                           NEW(SpecularFace, plan->ports.remap_count),
                           NEW(Remap, groups.count),
                           NEW(double, groups.count > 0 ? size : 0),
                           false};
    for (Index p = 0; p < groups.count; p++) {
        const Vec3 normal = boundary_side(plan->domain, groups.faces[groups.starts[p]])->normal;
        specular->patches[p] = (SpecularPatch){
            groups.starts[p + 1] - groups.starts[p], groups.faces + groups.starts[p],
            specular->faces + groups.starts[p], normal, .values = NEW(double, size)};
        const Index first = first_parallel(specular, p);
        specular->patches[p].normal = specular->patches[first].normal;
        specular->remaps[p] =
            first < p ? specular->remaps[first] : remap_make(plan->quadrature, normal);
    }
    return specular;
}

void specular_free(Specular *specular)
{
    for (Index p = 0; p < specular->groups.count; p++) {
        free(specular->patches[p].values);
        if (first_parallel(specular, p) == p)
            free(specular->remaps[p].links);
    }
    patches_free(&specular->groups);
    free(specular->patches);
    free(specular->faces);
    free(specular->remaps);
    free(specular->equilibrium);
    free(specular);
}

static void tabulate(const Specular *specular, const Maxwellian *gas, double *f)
{
    const Quadrature *grid = specular->plan->quadrature;
    tabulate_maxwellian(specular->plan->model, gas, grid->velocity, grid->count, f);
}

/* Only the departure from equilibrium moves to the nearest velocity, since it may be very weak. */
static void inherit_patch(const Specular *specular, const SpecularPatch *patch,
                          const SpecularPatch *old, const Quadrature *grid)
{
    const Quadrature *own = specular->plan->quadrature;
    const size_t fields = (size_t)specular->fields;
    tabulate(specular, &old->maxwellian, specular->equilibrium);
    for (size_t k = 0; k < (size_t)own->count; k++) {
        const int near =
            vec3_dot(own->velocity[k], patch->normal) < 0
                ? quadrature_nearest(grid, own->velocity[k], vec3_scale(-1, old->normal))
                : NO_INDEX;
        if (near == NO_INDEX)
            continue;
        double there[MAX_FIELDS];
        tabulate_maxwellian(specular->plan->model, &old->maxwellian, &grid->velocity[near], 1,
                            there);
        for (size_t f = 0; f < fields; f++)
            patch->values[k * fields + f] =
                larger(0, old->values[(size_t)near * fields + f] - there[f] +
                              specular->equilibrium[k * fields + f]);
    }
}

void specular_inherit(Specular *specular, const Specular *other, const Quadrature *grid)
{
    Index *patch_of = NEW(Index, specular->plan->domain->boundary_count);
    for (Index p = 0; p < other->groups.count; p++)
        for (Index i = 0; i < other->patches[p].count; i++)
            patch_of[other->patches[p].ports[i]] = p;
    for (SpecularPatch *patch = specular->patches;
         patch < specular->patches + specular->groups.count; patch++)
        inherit_patch(specular, patch, &other->patches[patch_of[patch->ports[0]]], grid);
    specular->shaped = other->shaped;
    free(patch_of);
}

static void reflect_patch(const Specular *specular, SpecularPatch *patch, const FaceFlow *faces)
{
    const TransportPlan *plan = specular->plan;
    tabulate(specular, &patch->maxwellian, specular->equilibrium);
    for (Index i = 0; i < patch->count; i++)
        patch->faces[i] = reflection_at(plan, specular->rule, patch, specular->equilibrium,
                                        boundary_side(plan->domain, patch->ports[i])->normal,
                                        faces[patch->ports[i]].outgoing);
}

/* Makes the shape of the arriving f, scaled to a unit flux, and clears the way for the next. */
static void mirror_arrivals(const Specular *specular, Index p)
{
    const Quadrature *grid = specular->plan->quadrature;
    const size_t fields = (size_t)specular->fields;
    const SpecularPatch *patch = &specular->patches[p];
    double flux = DBL_MIN;
    for (size_t k = 0; k < (size_t)grid->count; k++)
        flux += fabs(patch->values[k * fields]) * grid->weight[k] *
                larger(vec3_dot(grid->velocity[k], patch->normal), 0);
    for (size_t k = 0; k < (size_t)grid->count; k++)
        for (size_t i = k * fields; i < (k + 1) * fields; i++)
            patch->values[i] =
                vec3_dot(grid->velocity[k], patch->normal) > 0 ? patch->values[i] / flux : 0;
    tabulate(specular, &patch->maxwellian, specular->equilibrium);
    remap_apply(&specular->remaps[p], specular->fields, specular->equilibrium, patch->values);
    for (size_t k = 0; k < (size_t)grid->count; k++)
        if (vec3_dot(grid->velocity[k], patch->normal) >= 0)
            memset(patch->values + k * fields, 0, fields * sizeof(double));
}

/* Before the first step, the gas of the wall's cell is taken to be in equilibrium. */
static void guess_shape(const Specular *specular, Index p, const Flow *flow)
{
    const SpecularPatch *patch = &specular->patches[p];
    const GasState *gas = &flow->gas[specular->plan->domain->boundary[patch->ports[0]].cell];
    const Maxwellian arriving = resolved_maxwellian(specular->plan->model, 1, gas);
    tabulate(specular, &arriving, patch->values);
    mirror_arrivals(specular, p);
}

/* The ranks of a mesh part take turns at its patches. */
SpecularWalls specular_reflect(Specular *specular, const Flow *flow)
{
    const size_t count = (size_t)specular->plan->ports.remap_count;
    memset(specular->faces, 0, count * sizeof *specular->faces);
    for (Index p = 0; p < specular->groups.count; p++) {
        SpecularPatch *patch = &specular->patches[p];
        reflection_fit_maxwellian(specular->rule, &flow->faces[patch->ports[0]], patch);
        if (!specular->shaped)
            guess_shape(specular, p, flow);
        if (p % team_size(TEAM_PART) == team_rank(TEAM_PART))
            reflect_patch(specular, patch, flow->faces);
    }
    specular->shaped = true;
    if (count > 0)
        team_sum(TEAM_PART, (double *)specular->faces,
                 count * sizeof(SpecularFace) / sizeof(double));
    return (SpecularWalls){specular->groups.count, specular->patches};
}

/* Turns the flows that have reached a patch into their mean f. */
static void average_arrivals(const Specular *specular, const SpecularPatch *patch)
{
    const Quadrature *grid = specular->plan->quadrature;
    const size_t fields = (size_t)specular->fields;
    for (size_t k = 0; k < (size_t)grid->count; k++) {
        if (vec3_dot(grid->velocity[k], patch->normal) <= 0)
            continue;
        double rate = DBL_MIN;
        for (Index i = 0; i < patch->count; i++) {
            const Side *side = boundary_side(specular->plan->domain, patch->ports[i]);
            rate += side->area * larger(vec3_dot(grid->velocity[k], side->normal), 0);
        }
        for (size_t i = k * fields; i < (k + 1) * fields; i++)
            patch->values[i] /= rate * grid->weight[k];
    }
}

void specular_collect(Specular *specular)
{
    for (Index p = 0; p < specular->groups.count; p++) {
        team_sum(TEAM_PART, specular->patches[p].values, specular->size);
        average_arrivals(specular, &specular->patches[p]);
        mirror_arrivals(specular, p);
    }
}

/* Copies the leaving halves out or in, or weighs them, as asked, and counts their numbers. */
static size_t walk_state(const Specular *specular, double *read, const double *written,
                         double *weights)
{
    const Quadrature *grid = specular->plan->quadrature;
    const size_t fields = (size_t)specular->fields;
    size_t count = 0;
    for (Index p = 0; p < specular->groups.count; p++) {
        const Remap *remap = &specular->remaps[p];
        const SpecularPatch *patch = &specular->patches[p];
        const double scale = sqrt((double)remap->count * patch->count);
        for (int i = 0; i < remap->count; i++) {
            if (i > 0 && remap->links[i].target == remap->links[i - 1].target)
                continue;
            const int k = remap->links[i].target;
            const double rate = grid->weight[k] * fabs(vec3_dot(grid->velocity[k], patch->normal));
            double *f = patch->values + (size_t)k * fields;
            for (size_t field = 0; field < fields; field++, count++) {
                if (read)
                    read[count] = f[field];
                if (written)
                    f[field] = written[count];
                if (weights)
                    weights[count] = scale * rate / (field > 0 ? patch->maxwellian.T : 1);
            }
        }
    }
    return count;
}

size_t specular_state_size(const Specular *specular)
{
    return walk_state(specular, NULL, NULL, NULL);
}

void specular_read(const Specular *specular, double *state)
{
    walk_state(specular, state, NULL, NULL);
}

void specular_weigh(const Specular *specular, double *weights)
{
    walk_state(specular, NULL, NULL, weights);
}

void specular_write(Specular *specular, const double *state)
{
    walk_state(specular, NULL, state, NULL);
}
