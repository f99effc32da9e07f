#include "gsis-solve/domain/stencil.h"

#include "libgsis/memory.h"

enum { MAX_TERMS = MAX_CELL_FACES * (MAX_CELL_FACES + 1), MAX_ROTATIONS = 50 };

/* A direction that the neighbours span less than this has no gradient: a mesh one cell thick. */
static const double UNSPANNED = 1e-3;

/* One of Jacobi's rotations: it removes entry (p, q) of a and turns the axes with it. */
static void rotate(double a[3][3], Vec3 axes[3], int p, int q)
{
    const double ratio = (a[q][q] - a[p][p]) / (2 * a[p][q]);
    const double t = copysign(1, ratio) / (fabs(ratio) + sqrt(ratio * ratio + 1));
    const double c = 1 / sqrt(t * t + 1);
    const double s = t * c;
    const int r = 3 - p - q;
    const double rp = a[r][p];
    const double rq = a[r][q];
    a[p][p] -= t * a[p][q];
    a[q][q] += t * a[p][q];
    a[p][q] = a[q][p] = 0;
    a[r][p] = a[p][r] = c * rp - s * rq;
    a[r][q] = a[q][r] = s * rp + c * rq;
    const Vec3 old = axes[p];
    axes[p] = vec3_step(vec3_scale(c, old), -s, axes[q]);
    axes[q] = vec3_step(vec3_scale(s, old), c, axes[q]);
}

Tensor tensor_power(Tensor tensor, double exponent, double cut)
{
    const double *t = tensor.at;
    double a[3][3] = {{t[XX], t[XY], t[XZ]}, {t[XY], t[YY], t[YZ]}, {t[XZ], t[YZ], t[ZZ]}};
    Vec3 axes[3] = {vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1)};
    const double negligible = 1e-17 * tensor_trace(&tensor);
    for (int turn = 0, idle = 0; turn < MAX_ROTATIONS && idle < 3; turn++) {
        const int p = turn % 3;
        const int q = (turn + 1) % 3;
        idle = fabs(a[p][q]) > negligible ? 0 : idle + 1;
        if (idle == 0)
            rotate(a, axes, p, q);
    }
    const double largest = larger(a[0][0], larger(a[1][1], a[2][2]));
    Tensor power = {0};
    for (int k = 0; k < 3; k++)
        if (a[k][k] > cut * largest)
            tensor_add_square(&power, exponent == -1 ? 1 / a[k][k] : pow(a[k][k], exponent),
                              axes[k]);
    return power;
}

/* Terms hold the offset to their cell until fit() makes weights of them. */
typedef struct {
    int count;
    Term terms[MAX_TERMS];
} Stencil;

/* A periodic mesh may meet one cell at several offsets, the centre cell included. */
static void include(Stencil *stencil, Index cell, Vec3 offset, double negligible)
{
    if (vec3_norm(offset) < negligible)
        return;
    for (int t = 0; t < stencil->count; t++)
        if (stencil->terms[t].cell == cell &&
            vec3_norm(vec3_sub(stencil->terms[t].weight, offset)) < negligible)
            return;
    stencil->terms[stencil->count++] = (Term){offset, cell};
}

static void include_neighbours(Stencil *stencil, const Domain *domain, Index cell, Vec3 offset)
{
    for (int s = 0; s < domain->cells[cell].side_count; s++) {
        const Side *side = side_of(domain, cell, s);
        if (side->neighbour != NO_INDEX)
            include(stencil, side->neighbour, vec3_add(offset, side->reach),
                    1e-2 * vec3_norm(side->reach));
    }
}

static void fit(Stencil *stencil)
{
    Tensor spread = {0};
    for (int t = 0; t < stencil->count; t++) {
        const Vec3 offset = stencil->terms[t].weight;
        tensor_add_square(&spread, 1 / vec3_dot(offset, offset), offset);
    }
    const Tensor inverse = tensor_power(spread, -1, UNSPANNED);
    for (int t = 0; t < stencil->count; t++) {
        const Vec3 offset = stencil->terms[t].weight;
        stencil->terms[t].weight =
            vec3_scale(1 / vec3_dot(offset, offset), tensor_apply(&inverse, offset));
    }
}

void stencils_build(Domain *domain, const Mesh *mesh)
{
    size_t room = 0;
    for (Index c = 0; c < domain->cell_count; c++) {
        Stencil stencil;
        stencil.count = 0;
        include_neighbours(&stencil, domain, c, vec3(0, 0, 0));
        /* On cells with triangular faces, face neighbours alone make the iteration unstable. */
        const CellShape shape = mesh->cells[c].shape;
        if (shape != SHAPE_QUADRILATERAL && shape != SHAPE_HEXAHEDRON)
            for (int t = 0, ring = stencil.count; t < ring; t++)
                include_neighbours(&stencil, domain, stencil.terms[t].cell,
                                   stencil.terms[t].weight);
        fit(&stencil);
        if ((size_t)domain->term_count + MAX_TERMS > room) {
            room = 2 * room + MAX_TERMS;
            domain->terms = reallocate(domain->terms, room, sizeof(Term));
        }
        for (int t = 0; t < stencil.count; t++)
            domain->terms[domain->term_count++] = stencil.terms[t];
        domain->cells[c].term_count = stencil.count;
    }
}
