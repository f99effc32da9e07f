#include "gsis-solve/outer/measure.h"

/* Net flows below this share of the one-way flows are round-off. */
static const double NET_FLOOR = 1e-10;

/* The relative round-off of a pressure. */
static const double PRESSURE_NOISE = 1e-14;

/* Forces below this share of the pressure balance only to round-off. */
static const double FORCE_FLOOR = 1e-8;

/* The balance of a converged run. The states on the two sides of a pinned shock match only as well
 * as they are typed and summed. */
static const double BALANCE = 5e-5, PINNED_BALANCE = 2e-3;

/* Weighted sums of squares, of a change and of the quantity. */
typedef struct {
    double change, size;
} Norms;

static void add_to(Norms *norms, double weight, double old, double next)
{
    norms->change += weight * square(next - old);
    norms->size += weight * square(old);
}

/*
 * A gas at rest has no velocity to compare with. In a dense one the driving causes only a creep of
 * about Kn times as much, and round-off in the pressure stirs it at 1 / Kn times that round-off.
 */
static double least_speed(const Run *run)
{
    const Facts *facts = &run->problem.facts;
    const double knudsen = mean_free_path(&run->model, &facts->start) / facts->span;
    return larger(facts->driving * smaller(1, 10 * knudsen),
                  PRESSURE_NOISE / (knudsen * run->setup->solver.tolerance));
}

/* Where the density is below this, changes count in proportion to it. A fast stream casts shadows.
 */
static double empty_density(const Run *run)
{
    return 1e-6 * (1 + square(run->problem.facts.mach));
}

double measure_change(const Run *run, const Flow *old, const Flow *next)
{
    enum { RHO, U, T, WALL_RHO = T + STATE_SIZE - AT_T, WALL_T, UNSOUND, NORM_COUNT };
    const Domain *piece = &run->partition.piece;
    const double empty = empty_density(run);
    Norms norms[NORM_COUNT] = {{0, 0}};
    for (Index c = 0; c < piece->cell_count; c++) {
        const double volume = piece->cells[c].volume;
        const GasState *a = &old->gas[c];
        const GasState *b = &next->gas[c];
        add_to(&norms[RHO], volume, density(a), density(b));
        const double filled = volume * square(density(b) / (density(b) + empty));
        for (int d = 0; d < 3; d++)
            add_to(&norms[U], filled, a->u.at[d], b->u.at[d]);
        for (int k = AT_T; k < STATE_SIZE; k++)
            add_to(&norms[T + k - AT_T], filled, a->at[k], b->at[k]);
        norms[UNSOUND].change +=
            !(b->p > 0 && b->T > 0 && isfinite(vec3_norm(next->departure[c].q)));
    }
    for (Index f = 0; f < piece->boundary_count; f++) {
        const double area = boundary_side(piece, f)->area;
        norms[UNSOUND].change += !isfinite(next->faces[f].net.energy);
        if (!run->boundary->faces[f].condition.kind->wall)
            continue;
        add_to(&norms[WALL_RHO], area, old->faces[f].emission.rho, next->faces[f].emission.rho);
        add_to(&norms[WALL_T], area, old->faces[f].emission.T, next->faces[f].emission.T);
    }
    team_sum(TEAM_ALL, (double *)norms, 2 * (size_t)NORM_COUNT);
    norms[U].size = larger(norms[U].size, run->problem.facts.volume * square(least_speed(run)));
    double worst = 0;
    for (int k = 0; k < UNSOUND; k++) {
        if (!isfinite(norms[k].change) || norms[UNSOUND].change > 0)
            return NAN;
        if (norms[k].size > 0)
            worst = larger(worst, sqrt(norms[k].change / norms[k].size));
    }
    return worst;
}

double measure_regions(const Run *run, const Flow *old, const Flow *next)
{
    const Domain *piece = &run->partition.piece;
    const double empty = empty_density(run);
    double sums[2] = {0, piece->cell_count};
    for (Index c = 0; c < piece->cell_count; c++) {
        const GasState *a = &old->gas[c];
        const GasState *b = &next->gas[c];
        const double rho = larger(density(a), density(b));
        const double warming = (b->T - a->T) / larger(a->T, run->model.coldest);
        sums[0] += (square(density(b) - density(a)) + square(rho * warming)) / square(rho + empty);
    }
    team_sum(TEAM_ALL, sums, 2);
    return sqrt(sums[0] / sums[1]);
}

/* Exerts no net force, so it is left out of the balance, which it would swamp. */
static double mean_pressure(const Run *run, const Flow *flow, double *area)
{
    const Domain *piece = &run->partition.piece;
    double sums[2] = {0, 0};
    for (Index f = 0; f < piece->boundary_count; f++) {
        const Side *side = boundary_side(piece, f);
        sums[0] += side->area * flow->gas[piece->boundary[f].cell].p;
        sums[1] += side->area;
    }
    team_sum(TEAM_ALL, sums, 2);
    *area = sums[1];
    return sums[1] > 0 ? sums[0] / sums[1] : 0;
}

/* A gas at rest has no forces to compare with, so shear at the driving speed counts too. */
static double momentum_balance(const Run *run, const Flow *flow)
{
    const Domain *piece = &run->partition.piece;
    const Facts *facts = &run->problem.facts;
    double area = 0;
    const double p = mean_pressure(run, flow, &area);
    struct {
        Vec3 net;
        double gross;
    } sums = {0};
    for (Index f = 0; f < piece->boundary_count; f++) {
        const Side *side = boundary_side(piece, f);
        Vec3 stress = vec3_step(flow->faces[f].net.momentum, -p, side->normal);
        if (run->model.axisymmetric)
            stress.y = 0;
        sums.net = vec3_step(sums.net, side->area, stress);
        sums.gross += side->area * vec3_norm(stress);
    }
    team_sum(TEAM_ALL, (double *)&sums, sizeof sums / sizeof(double));
    sums.net = vec3_step(sums.net, -facts->volume, run->model.force);
    const double shear =
        smaller(1, facts->driving) * smaller(p, run->model.viscosity / facts->span);
    const double gross = sums.gross + area * (shear + FORCE_FLOOR * p);
    return gross > 0 ? vec3_norm(sums.net) / gross : 0;
}

Balance measure_balance(const Run *run, const Flow *flow)
{
    const Domain *piece = &run->partition.piece;
    struct {
        Balance net, gross;
    } sums = {0};
    for (Index f = 0; f < piece->boundary_count; f++) {
        const double area = boundary_side(piece, f)->area;
        const FaceFlow *face = &flow->faces[f];
        sums.net.mass += area * face->net.mass;
        sums.net.energy += area * face->net.energy;
        sums.gross.mass += area * (fabs(face->net.mass) + NET_FLOOR * fabs(face->outgoing.mass));
        sums.gross.energy +=
            area * (fabs(face->net.energy) + NET_FLOOR * fabs(face->outgoing.energy));
    }
    /* The work of a periodic drop is a small part of the enthalpy that goes round. */
    for (Index c = 0; c < piece->cell_count && vec3_norm(run->model.force) > 0; c++) {
        const GasState *gas = &flow->gas[c];
        sums.net.energy -= piece->cells[c].volume * forcing(&run->model, gas->u).energy;
        sums.gross.energy +=
            piece->cells[c].volume * gas->p * vec3_norm(gas->u) / run->problem.facts.extent;
    }
    team_sum(TEAM_ALL, (double *)&sums, sizeof sums / sizeof(double));
    return (Balance){sums.gross.mass > 0 ? fabs(sums.net.mass) / sums.gross.mass : 0,
                     sums.gross.energy > 0 ? fabs(sums.net.energy) / sums.gross.energy : 0,
                     momentum_balance(run, flow)};
}

double balance_limit(const Run *run)
{
    const Facts *facts = &run->problem.facts;
    return larger(facts->holds_mass && !facts->closed ? PINNED_BALANCE : BALANCE,
                  BALANCE_OVER_TOLERANCE * run->setup->solver.tolerance);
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
        state_heat(&run->model, hotter, &flow->gas[c]);
    }
    for (Index f = 0; f < piece->boundary_count; f++) {
        if (!run->boundary->faces[f].condition.kind->wall)
            continue;
        flow->faces[f].emission.rho *= denser;
        flow->faces[f].emission.T *= hotter;
    }
}
