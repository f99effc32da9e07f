#include "gsis-solve/domain/stencil.h"

#include "gsis-solve/domain/layers.h"
#include "libgsis/base/memory.h"

#include <float.h>
#include <stdlib.h>

enum { MAX_TERMS = MAX_CELL_FACES * (MAX_CELL_FACES + 1), MAX_ROTATIONS = 50 };

/* A direction that the neighbours span less than this has no gradient: a mesh one cell thick. */
static const double UNSPANNED = 1e-3;

/* About the aspect ratio from which a cell is stretched. Default meshes stay below it. */
static const double STRETCHED = 12;

/* Two paths to a cell end this close, over the last step, unless one went round a period. */
static const double SAME_PLACE = 1e-3;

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
    Index centre;
    int count;
    Term terms[MAX_TERMS];
    Vec3 places[MAX_TERMS]; /* the offsets before any unfolding */
} Stencil;

/* A periodic mesh may meet one cell at several places, the centre cell included. */
static void include(Stencil *stencil, const Side *last, Vec3 place, Vec3 offset)
{
    const double negligible = SAME_PLACE * vec3_norm(last->reach);
    if (last->neighbour == stencil->centre && vec3_norm(place) < negligible)
        return;
    for (int t = 0; t < stencil->count; t++)
        if (stencil->terms[t].cell == last->neighbour &&
            vec3_norm(vec3_sub(stencil->places[t], place)) < negligible)
            return;
    stencil->places[stencil->count] = place;
    stencil->terms[stencil->count++] = (Term){offset, last->neighbour};
}

/* From a cell's centre to a point `beyond` its neighbour's. */
static Vec3 way_past(const Vec3 *layers, Index cell, const Side *side, Vec3 beyond)
{
    const Vec3 rest = vec3_add(vec3_sub(side->reach, side->arm), beyond);
    return vec3_add(side->arm, unfolded(layers[cell], layers[side->neighbour], side->normal, rest));
}

/* The face neighbours, and if it is `wide` their neighbours too. */
static void gather(Stencil *stencil, const Domain *domain, const Vec3 *layers, bool wide)
{
    const Index cell = stencil->centre;
    const Side *sides = side_of(domain, cell, 0);
    const Side *end = sides + domain->cells[cell].side_count;
    for (const Side *side = sides; side < end; side++)
        if (side->neighbour != NO_INDEX)
            include(stencil, side, side->reach,
                    wide ? way_past(layers, cell, side, vec3(0, 0, 0)) : side->reach);
    for (const Side *side = sides; wide && side < end; side++) {
        const Index near = side->neighbour;
        for (int s = 0; near != NO_INDEX && s < domain->cells[near].side_count; s++) {
            const Side *next = side_of(domain, near, s);
            if (next->neighbour != NO_INDEX)
                include(stencil, next, vec3_add(side->reach, next->reach),
                        way_past(layers, cell, side, way_past(layers, near, next, vec3(0, 0, 0))));
        }
    }
}

Tensor cell_shape(const Domain *domain, Index cell)
{
    Tensor shape = {0};
    for (int s = 0; s < domain->cells[cell].side_count; s++)
        tensor_add_square(&shape, 0.5, side_of(domain, cell, s)->arm);
    return shape;
}

/*
 * Least squares, weighted by the inverse square of the distance. Which directions the neighbours
 * span is judged in axes that make the cell round, so that stretching a mesh drops none. The `wide`
 * stencil of a stretched cell measures distance there too, or tetrahedra would be unstable. Face
 * neighbours keep the true one, so that those along a curved wall do not spoil the normal slope.
 */
static void fit(Stencil *stencil, Tensor shape, bool wide)
{
    const Tensor shrink = tensor_power(shape, -0.5, DBL_EPSILON);
    const bool stretched = wide && sqrt(tensor_trace(&shape)) * tensor_trace(&shrink) > STRETCHED;
    Vec3 offsets[MAX_TERMS];
    double weights[MAX_TERMS];
    Tensor directions = {0};
    for (int t = 0; t < stencil->count; t++) {
        const Vec3 offset = stencil->terms[t].weight;
        offsets[t] = tensor_apply(&shrink, offset);
        weights[t] = 1 / (stretched ? vec3_dot(offsets[t], offsets[t]) : vec3_dot(offset, offset));
        tensor_add_square(&directions, 1 / vec3_dot(offsets[t], offsets[t]), offsets[t]);
    }
    const Tensor spanned = tensor_power(directions, 0, UNSPANNED);
    Tensor spread = {0};
    for (int t = 0; t < stencil->count; t++) {
        offsets[t] = tensor_apply(&spanned, offsets[t]);
        tensor_add_square(&spread, weights[t], offsets[t]);
    }
    const Tensor inverse = tensor_power(spread, -1, 100 * DBL_EPSILON);
    for (int t = 0; t < stencil->count; t++)
        stencil->terms[t].weight =
            vec3_scale(weights[t], tensor_apply(&shrink, tensor_apply(&inverse, offsets[t])));
}

void stencils_build(Domain *domain, const Mesh *mesh)
{
    size_t room = 0;
    Vec3 *layers = layer_normals(domain);
    for (Index c = 0; c < domain->cell_count; c++) {
        /* On cells with triangular faces, face neighbours alone make the iteration unstable. */
        const CellShape shape = mesh->cells[c].shape;
        const bool wide = shape != SHAPE_QUADRILATERAL && shape != SHAPE_HEXAHEDRON;
        Stencil stencil;
        stencil.centre = c;
        stencil.count = 0;
        gather(&stencil, domain, layers, wide);
        fit(&stencil, cell_shape(domain, c), wide);
        if ((size_t)domain->term_count + MAX_TERMS > room) {
            room = 2 * room + MAX_TERMS;
            domain->terms = reallocate(domain->terms, room, sizeof(Term));
        }
        for (int t = 0; t < stencil.count; t++)
            domain->terms[domain->term_count++] = stencil.terms[t];
        domain->cells[c].term_count = stencil.count;
    }
    free(layers);
}
