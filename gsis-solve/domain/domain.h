/*
 * The mesh as the solver sees it, in reduced units: a run of cells, each with its sides and its
 * gradient stencil. Periodic faces are joined. In an axisymmetric case areas and volumes are for
 * one radian. A domain is the whole mesh, a part of it for the kinetic stage, or a rank's own
 * piece.
 */
#ifndef GSIS_DOMAIN_H
#define GSIS_DOMAIN_H

#include "gsis-solve/domain/indices.h"
#include "gsis-solve/domain/sizes.h"
#include "libgsis/case/case.h"
#include "libgsis/gas/model.h"

typedef struct {
    Vec3 centre;
    double volume;
    double section;  /* the volume without the axisymmetric weight */
    float clearance; /* to the nearest wall; infinite if there is none */
    float width;     /* of the passage that the cell lies in; likewise */
    Index origin;    /* its number in the mesh */
    int side_count, term_count;
    bool starts_tile;
} Cell;

/* A face as one of its cells sees it. */
typedef struct {
    Vec3 normal; /* out of the cell */
    double area;
    Vec3 arm; /* from the cell's centre to the face's */
    union {
        Vec3 reach;   /* from the cell's centre to the neighbour's */
        Vec3 warming; /* on a boundary: see warming.h */
    };
    Index neighbour; /* NO_INDEX on a boundary */
    Index origin;    /* on a boundary: its number among the mesh's boundary faces */
    int condition;   /* on a boundary: its place among the case's boundaries */
    int16_t twin;    /* the same face among the neighbour's sides */
    bool periodic;
} Side;

/* A gradient is the sum of weight * (value in `cell` - own value). */
typedef struct {
    Vec3 weight;
    Index cell;
} Term;

typedef struct {
    Index cell;
    int side;
} SidePlace;

typedef struct {
    int stride; /* room for sides in each cell */
    Index cell_count, term_count;
    Cell *cells;
    Side *sides;
    Term *terms;

    /* Set by domain_localise. Cells of other domains follow the owned ones, as the halo. */
    Index first; /* the global number of cell 0 */
    Index halo_count;
    Index *halo; /* global numbers, ascending */
    Index *term_start;
    Index boundary_count;
    SidePlace *boundary; /* in the order of their cells */
} Domain;

/* `conditions` is the result of case_assign_faces, and `unit` the unit of length. */
Domain domain_from_mesh(const Mesh *mesh, const Case *setup, const int *conditions, double unit);

/* Makes cell `order[i]` the new cell i. */
void domain_reorder(Domain *domain, const Index *order);

/* Turns global cell numbers into local ones, and lists the halo and the boundary. */
void domain_localise(Domain *domain, Index first);
void domain_free(Domain *domain);
double domain_bytes(const Sizes *sizes);

static inline size_t side_number(const Domain *domain, Index cell, int side)
{
    return (size_t)cell * (size_t)domain->stride + (size_t)side;
}

static inline Side *side_of(const Domain *domain, Index cell, int side)
{
    return &domain->sides[side_number(domain, cell, side)];
}

static inline const Side *boundary_side(const Domain *domain, Index face)
{
    return side_of(domain, domain->boundary[face].cell, domain->boundary[face].side);
}

static inline Index domain_extent(const Domain *domain)
{
    return domain->cell_count + domain->halo_count;
}

/* Whether it leads to one of the domain's own cells, and not round a period. */
static inline bool side_is_inner(const Domain *domain, const Side *side)
{
    return side->neighbour != NO_INDEX && side->neighbour < domain->cell_count && !side->periodic;
}

static inline Index domain_global(const Domain *domain, Index cell)
{
    return cell < domain->cell_count ? domain->first + cell
                                     : domain->halo[cell - domain->cell_count];
}

/* 1 / the distance between the centres along the normal, kept finite where that is none. */
static inline double side_closeness(const Side *side)
{
    return 1 / larger(vec3_dot(side->reach, side->normal), 1e-6 * vec3_norm(side->reach));
}

#endif
