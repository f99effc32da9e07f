/* The solution that a new mesh is to suit, and what it tells of the cells that it needs. */
#ifndef MESH2GSIS_ADAPT_FLOW_H
#define MESH2GSIS_ADAPT_FLOW_H

#include "libgsis/solution/solution.h"
#include "mesh2gsis/common/sizes.h"

typedef struct {
    const char *name; /* for messages */
    Mesh *mesh;
    Solution *solution;
    int *conditions; /* as case_assign_faces gives them */
    double length;   /* of the body or the passage */
} Flow;

Flow flow_open(const char *path);
void flow_close(Flow *flow);

/* The condition on a boundary face. */
static inline const CaseBoundary *flow_boundary(const Flow *flow, Index face)
{
    return &flow->solution->setup
                ->boundaries[flow->conditions[face - flow->mesh->interior_face_count]];
}

double flow_close_path(const Flow *flow, double rho, double temperature);

/* Fails unless the mesh has the flow's boundaries, and its walls in the same place. */
void flow_check_geometry(const Flow *flow, const Mesh *mesh, const char *source);

/* Each cell's part in the error of the totals, in no particular unit. The caller frees it. */
double *flow_errors(const Flow *flow);

/* Sizes for about so many isotropic cells. `refine` says how far the old ones may grow. */
SizeField flow_sizes(const Flow *flow, const double *errors, double cells, double refine);

/* The middle one of the distances between these nodes: along a flat cell, not across it. */
double typical_edge(const Mesh *mesh, const Index *nodes, int count);

#endif
