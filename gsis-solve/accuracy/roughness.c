#include "gsis-solve/accuracy/roughness.h"

#include "gsis-solve/domain/gradient.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Where the squared gradients are below this share of their mean, the flow counts as smooth. */
static const double FLAT = 0.01;

/* Friction and conduction measure a difference so. */
static double weight_of(const GasState *gas, const GasState *difference)
{
    return (vec3_dot(difference->u, difference->u) + 2.5 * square(difference->T) / gas->T) / gas->T;
}

/* Integrals over a cell of the squared gradient, and for each side of what its own one misses. */
typedef struct {
    double rise, miss[MAX_CELL_FACES];
} Squares;

static Squares squares_in(const Domain *piece, const GasState *gas, Index cell)
{
    Gradient gradient;
    find_gradient(piece, gas, cell, 3, &gradient);
    Squares squares = {0};
    for (int s = 0; s < piece->cells[cell].side_count; s++) {
        const Side *side = side_of(piece, cell, s);
        if (side->neighbour == NO_INDEX)
            continue;
        const GasState rise = state_step(gas[side->neighbour], -1, gas[cell]);
        GasState miss = rise;
        for (int d = 0; d < 3; d++)
            miss = state_step(miss, -side->reach.at[d], gradient.along[d]);
        squares.rise += side->area * side_closeness(side) * weight_of(&gas[cell], &rise);
        squares.miss[s] = side->area * side_closeness(side) * weight_of(&gas[cell], &miss);
    }
    return squares;
}

static void add_across(Tensor *roughness, Vec3 n, double share)
{
    const Tensor outer = {{n.x * n.x, n.y * n.y, n.z * n.z, n.x * n.y, n.y * n.z, n.x * n.z}};
    for (int k = 0; k < TENSOR_SIZE; k++)
        roughness->at[k] += share * outer.at[k];
}

/* Returns the share in all directions together. */
static double add_sides(const Domain *piece, Index cell, const Squares *squares, double flat,
                        Tensor *roughness)
{
    double miss = 0;
    for (int s = 0; s < piece->cells[cell].side_count; s++)
        miss += squares->miss[s];
    const double all = squares->rise + miss + flat * piece->cells[cell].volume;
    for (int s = 0; s < piece->cells[cell].side_count && all > 0; s++)
        add_across(roughness, side_of(piece, cell, s)->normal, sqrt(0.5 * squares->miss[s] / all));
    return all > 0 ? sqrt(miss / all) : 0;
}

/* A cell on a boundary has few neighbours, which its gradient may fit exactly. */
static void spread_to_boundary(const Domain *piece, const double *shares, Tensor *roughness)
{
    for (Index b = 0; b < piece->boundary_count; b++) {
        const Index cell = piece->boundary[b].cell;
        const Side *face = boundary_side(piece, b);
        double more = 0, widest = 0;
        for (int s = 0; s < piece->cells[cell].side_count; s++) {
            const Side *side = side_of(piece, cell, s);
            widest = larger(widest, side->area);
            if (side->neighbour != NO_INDEX)
                more = larger(more, shares[side->neighbour] - shares[cell]);
        }
        add_across(&roughness[cell], face->normal, more * face->area / widest);
    }
}

Tensor *roughness_of(const Run *run, GasState *gas)
{
    const Domain *piece = &run->partition.piece;
    halo_update(run->partition.piece_halo, gas, sizeof *gas);
    Squares *squares = NEW(Squares, piece->cell_count);
    double rise = 0;
    for (Index c = 0; c < piece->cell_count; c++) {
        squares[c] = squares_in(piece, gas, c);
        rise += squares[c].rise;
    }
    const double flat = FLAT * all_sum(rise) / run->problem.facts.volume;
    double *shares = NEW(double, domain_extent(piece));
    Tensor *roughness = NEW(Tensor, piece->cell_count);
    for (Index c = 0; c < piece->cell_count; c++)
        shares[c] = add_sides(piece, c, &squares[c], flat, &roughness[c]);
    halo_update(run->partition.piece_halo, shares, sizeof *shares);
    spread_to_boundary(piece, shares, roughness);
    free(shares);
    free(squares);
    return roughness;
}
