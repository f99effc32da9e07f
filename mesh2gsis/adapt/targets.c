/* Shares out the new cells among the old ones, so that each is left with the same error. */
#include "mesh2gsis/adapt/flow.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* The error for each unit of volume falls with this power of the cells' size. */
static const double ORDER = 3;

/* Each place keeps this share of what even refinement would give it, since the errors are rough. */
static const double LEAST_SHARE = 0.2;

/* No cell shrinks by more than this beyond even refinement: a shock moves as it sharpens. */
static const double MOST_SHRINKING = 2.5;

static const struct {
    double growth;  /* of the sizes, for each unit of distance */
    double edge;    /* the edges that gmsh makes, over the size that it is given */
    double volume;  /* of a cell, in powers of that size */
    double salient; /* the power of the refinement at a sharp edge; in 3D such cells cost more */
} CELLS[] = {[2] = {0.3, 1, 0.42, 2.5}, [3] = {0.45, 1.3, 0.2, 1.2}};

/* The mean of the normals round a sharp edge is shorter than this: 0.7 at a right angle. */
static const double SHARP = 0.8;

typedef struct {
    const Mesh *mesh;
    double *sizes, *needs; /* a cell shrinks in proportion to its need */
    double least, most;    /* of the shrinking */
} Shares;

static double new_size(const Shares *shares, Index c, double level)
{
    return shares->sizes[c] / fmin(shares->most, fmax(shares->least, level * shares->needs[c]));
}

/* The factor on the needs that gives so many cells. */
static double find_level(const Shares *shares, double cells)
{
    enum { HALVINGS = 20 };
    const Mesh *mesh = shares->mesh;
    double low = 1e-3;
    double high = 1e6;
    for (int k = 0; k < HALVINGS; k++) {
        const double level = sqrt(low * high);
        double count = 0;
        for (Index c = 0; c < mesh->cell_count; c++)
            count += mesh->cells[c].volume / pow(new_size(shares, c, level), mesh->dimension);
        *(count < cells * CELLS[mesh->dimension].volume ? &low : &high) = level;
    }
    return low;
}

/* The errors do not show how far facets are from the true shape, so these always get finer. */
static void add_facets(const Flow *flow, double refine, SizeField *field)
{
    const Mesh *mesh = flow->mesh;
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const MeshFace *face = &mesh->faces[f];
        const BoundaryKind *kind = flow_boundary(flow, f)->kind;
        const double edge = typical_edge(mesh, face->nodes, face->node_count);
        if (kind->solid || kind->holds_pressure)
            sizes_add(field, face->centre, edge / fmin(refine, sqrt(refine)), edge / 3);
    }
}

/* The facets round a node. */
typedef struct {
    int count;
    Vec3 normals, arms; /* sums; an arm leads to a facet's centre */
    double edge, free_path;
} Fan;

/*
 * Stress and heat flux are singular at an edge that juts into the gas, down to a mean free path.
 * The error there falls slowly with the size, which the order of the rest does not foresee.
 */
static void add_salient_edges(const Flow *flow, double refine, SizeField *field)
{
    const Mesh *mesh = flow->mesh;
    Fan *fans = NEW(Fan, mesh->node_count);
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const MeshFace *face = &mesh->faces[f];
        const CellSolution *cell = &flow->solution->cells[face->owner];
        for (int k = 0; k < face->node_count && boundary_grips(flow_boundary(flow, f)); k++) {
            Fan *fan = &fans[face->nodes[k]];
            fan->count++;
            fan->normals = vec3_add(fan->normals, face->normal);
            fan->arms = vec3_add(fan->arms, vec3_sub(face->centre, mesh->nodes[face->nodes[k]]));
            fan->edge += typical_edge(mesh, face->nodes, face->node_count);
            fan->free_path += flow_close_path(flow, cell->rho, cell->temperature);
        }
    }
    const double shrinking = pow(refine, CELLS[mesh->dimension].salient);
    for (Index n = 0; n < mesh->node_count; n++) {
        const Fan *fan = &fans[n];
        if (vec3_norm(fan->normals) < SHARP * fan->count &&
            vec3_dot(fan->normals, fan->arms) > -1e-6 * fan->edge)
            sizes_add(field, mesh->nodes[n],
                      fmax(fan->edge / shrinking, fan->free_path) / fan->count, 0);
    }
    free(fans);
}

SizeField flow_sizes(const Flow *flow, const double *errors, double cells, double refine)
{
    const Mesh *mesh = flow->mesh;
    const int dimension = mesh->dimension;
    Shares shares = {mesh, NEW(double, mesh->cell_count), NEW(double, mesh->cell_count),
                     refine * pow(LEAST_SHARE, 1.0 / dimension), refine * MOST_SHRINKING};
    double worst = 0;
    for (Index c = 0; c < mesh->cell_count; c++)
        worst = fmax(worst, errors[c]);
    for (Index c = 0; c < mesh->cell_count; c++) {
        const MeshCell *cell = &mesh->cells[c];
        shares.sizes[c] = typical_edge(mesh, cell->nodes, cell->node_count) / CELLS[dimension].edge;
        /* A uniform flow has no errors, and is refined evenly. */
        shares.needs[c] = worst > 0 ? pow(errors[c] / worst + 1e-20, 1 / (dimension + ORDER)) : 1;
    }
    const double level = find_level(&shares, cells);
    SizeField field = {CELLS[dimension].growth, .largest = INFINITY};
    for (Index c = 0; c < mesh->cell_count; c++)
        sizes_add(&field, mesh->cells[c].centre, new_size(&shares, c, level), shares.sizes[c] / 3);
    add_facets(flow, refine, &field);
    add_salient_edges(flow, refine, &field);
    sizes_index(&field);
    free(shares.needs);
    free(shares.sizes);
    return field;
}
