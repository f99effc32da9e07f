#include "gsis-solve/outer/measure.h"

/* Net flows below this share of the one-way flows are round-off. */
static const double NET_FLOOR = 1e-10;

/* Weighted sums of squares, of a change and of the quantity. */
typedef struct {
    double change, size;
} Norms;

static void add_to(Norms *norms, double weight, double old, double next)
{
    norms->change += weight * square(next - old);
    norms->size += weight * square(old);
}

double measure_change(const Run *run, const Flow *old, const Flow *next)
{
    enum { RHO, U, T, T_ROT, WALL_RHO, WALL_T, UNSOUND, NORM_COUNT };
    const Domain *piece = &run->partition.piece;
    Norms norms[NORM_COUNT] = {{0, 0}};
    for (Index c = 0; c < piece->cell_count; c++) {
        const double volume = piece->cells[c].volume;
        const GasState *a = &old->gas[c];
        const GasState *b = &next->gas[c];
        add_to(&norms[RHO], volume, density(a), density(b));
        for (int d = 0; d < 3; d++)
            add_to(&norms[U], volume, a->u.at[d], b->u.at[d]);
        add_to(&norms[T], volume, a->T, b->T);
        add_to(&norms[T_ROT], volume, a->T_rot, b->T_rot);
        norms[UNSOUND].change +=
            !(b->p > 0 && b->T > 0 && isfinite(vec3_norm(next->departure[c].q)));
    }
    for (Index f = 0; f < piece->boundary_count; f++) {
        const double area = boundary_side(piece, f)->area;
        norms[UNSOUND].change += !isfinite(next->faces[f].net.energy);
        if (!boundary_is_wall(run->boundary->faces[f].condition->type))
            continue;
        add_to(&norms[WALL_RHO], area, old->faces[f].emission.rho, next->faces[f].emission.rho);
        add_to(&norms[WALL_T], area, old->faces[f].emission.T, next->faces[f].emission.T);
    }
    team_sum(TEAM_ALL, (double *)norms, 2 * (size_t)NORM_COUNT);
    /* A gas at rest has no velocity to compare with. */
    const Facts *facts = &run->problem.facts;
    norms[U].size = larger(norms[U].size, facts->volume * square(facts->driving));
    double worst = 0;
    for (int k = 0; k < UNSOUND; k++) {
        if (!isfinite(norms[k].change) || norms[UNSOUND].change > 0)
            return NAN;
        if (norms[k].size > 0)
            worst = larger(worst, sqrt(norms[k].change / norms[k].size));
    }
    return worst;
}

Balance measure_balance(const Run *run, const Flow *flow)
{
    const Domain *piece = &run->partition.piece;
    struct {
        Balance net, gross;
    } sums = {{0, 0}, {0, 0}};
    for (Index f = 0; f < piece->boundary_count; f++) {
        const double area = boundary_side(piece, f)->area;
        const FaceFlow *face = &flow->faces[f];
        sums.net.mass += area * face->net.mass;
        sums.net.energy += area * face->net.energy;
        sums.gross.mass += area * (fabs(face->net.mass) + NET_FLOOR * fabs(face->outgoing.mass));
        sums.gross.energy +=
            area * (fabs(face->net.energy) + NET_FLOOR * fabs(face->outgoing.energy));
    }
    team_sum(TEAM_ALL, (double *)&sums, sizeof sums / sizeof(double));
    return (Balance){sums.gross.mass > 0 ? fabs(sums.net.mass) / sums.gross.mass : 0,
                     sums.gross.energy > 0 ? fabs(sums.net.energy) / sums.gross.energy : 0};
}

Pinned measure_pinned(const Run *run, const Flow *half)
{
    const HalfRange *rule = &run->boundary->discrete;
    double counts[2] = {0, 0};
    for (Index f = 0; f < run->partition.piece.boundary_count; f++) {
        const Condition *wall = run->boundary->faces[f].condition;
        counts[0] += wall->heat_flux < 0 && half->faces[f].emission.T <= rule->coldest;
        counts[1] += solves_temperature(wall) && wall->type != BOUNDARY_ADIABATIC &&
                     half->faces[f].emission.T >= rule->hottest;
    }
    team_sum(TEAM_ALL, counts, 2);
    return (Pinned){counts[0] > 0, counts[1] > 0};
}

void restore_totals(const Run *run, Flow *flow)
{
    const Facts *facts = &run->problem.facts;
    const Domain *piece = &run->partition.piece;
    if (!facts->holds_mass)
        return;
    Flux total = {0};
    for (Index c = 0; c < piece->cell_count; c++)
        total = flux_step(total, piece->cells[c].volume, conserved(&run->model, &flow->gas[c]));
    team_sum(TEAM_ALL, total.at, STATE_SIZE);
    const Flux wanted = flux_scale(facts->volume, conserved(&run->model, &facts->start));
    const double denser = wanted.mass / total.mass;
    const double hotter = facts->holds_energy ? wanted.energy / (denser * total.energy) : 1;
    for (Index c = 0; c < piece->cell_count; c++) {
        flow->gas[c].p *= denser * hotter;
        flow->gas[c].T *= hotter;
        flow->gas[c].T_rot *= run->model.rotation > 0 ? hotter : 1;
    }
    for (Index f = 0; f < piece->boundary_count; f++) {
        if (!boundary_is_wall(run->boundary->faces[f].condition->type))
            continue;
        flow->faces[f].emission.rho *= denser;
        flow->faces[f].emission.T *= hotter;
    }
}
