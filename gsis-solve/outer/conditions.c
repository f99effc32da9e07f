#include "gsis-solve/outer/conditions.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* A closure that is free meets its condition to round-off, so any share from 1e-6 up would do. */
static const double CLOSE_ENOUGH = 0.01;
static const double ROUND_OFF = 1e-10; /* of a one-way flux */

/* Less than this share of the highest load on any wall is at stake in the empty lee of a body. */
static const double NEGLIGIBLE = 1e-3;

/* A grid that cuts off this share of a wall's energy is as bad as one that vgrid refuses. */
static const double MOST_CUT_OFF = 0.1;

/* A boundary fails if the sum of `miss` over its area exceeds that of `allowed`. */
typedef struct {
    double miss, allowed;
    double asked, found;
} Finding;

/* The highest one-way fluxes that reach any wall. */
typedef struct {
    double momentum, energy;
} Loads;

typedef struct {
    const Model *model;
    HalfRange rule;
    const BoundaryFace *face;
    const FaceFlow *kinetic, *result;
    Loads peak;
} Evidence;

static Finding check_suction(const Evidence *at)
{
    const double asked = at->face->condition.mass_flux;
    const double found = -at->result->net.mass;
    if (asked >= 0)
        return (Finding){0};
    const double allowed = CLOSE_ENOUGH * -asked + ROUND_OFF * fabs(at->result->outgoing.mass);
    return (Finding){larger(0, found - asked - allowed), 0, asked, found};
}

static double heat_given(const Evidence *at, const FaceFlow *flow)
{
    return flow->net.mass * energy_through_wall(at->model, flow->emission.T) -
           energy_in_frame(&flow->net, at->face->velocity);
}

/*
 * By how much a wall gives more (`sign` 1) or less (-1) heat than it should. The kinetic closure
 * sets T_w, so a flux that depends on T_w is judged there; a fixed one must hold in the result too.
 */
static Finding check_heat(const Evidence *at, double sign)
{
    const Condition *wall = &at->face->condition;
    if (!solves_temperature(wall))
        return (Finding){0};
    const double T = at->kinetic->emission.T;
    const Supply supply = wall->kind->supply(wall, T);
    double found = heat_given(at, at->kinetic);
    if (supply.fall == 0)
        found = sign * larger(sign * found, sign * heat_given(at, at->result));
    const double slack = CLOSE_ENOUGH * fabs(supply.heat) +
                         ROUND_OFF * (fabs(at->kinetic->outgoing.energy) + T * supply.fall);
    const bool forced = sign * wall->heat_flux < 0;
    return (Finding){larger(0, sign * (found - supply.heat) - slack),
                     forced ? 0 : NEGLIGIBLE * at->peak.energy, supply.heat, found};
}

static Finding check_cooling(const Evidence *at)
{
    return check_heat(at, 1);
}

/* A wall makes up for what a narrow grid cuts off its Maxwellian by running hotter. */
static Finding check_heating(const Evidence *at)
{
    Finding finding = check_heat(at, -1);
    const Flux *arriving = &at->kinetic->outgoing;
    if (!solves_temperature(&at->face->condition) || arriving->mass <= 0)
        return finding;
    const double share = 1 - at->face->condition.specular;
    const double T = at->kinetic->emission.T;
    const Flux unit = half_range_emission(&at->rule, at->face->normal, at->face->velocity, T).flux;
    const double emitted =
        share * arriving->mass * energy_in_frame(&unit, at->face->velocity) / unit.mass;
    const double due = share * arriving->mass * energy_through_wall(at->model, T);
    finding.miss += larger(0, (1 - MOST_CUT_OFF) * due - emitted);
    return finding;
}

/* By the recoil of the emitted molecules, which is sqrt(pi T / 2) for unit mass. */
static Finding check_temperature(const Evidence *at)
{
    const FaceFlow *flow = at->kinetic;
    const double asked = flow->emission.T;
    if (!(flow->emission.rho > 0))
        return (Finding){0};
    const double found = larger(asked, at->model->coldest);
    const double emitted =
        (1 - at->face->condition.specular) * flow->outgoing.mass - flow->net.mass;
    const double recoil = fabs(emitted) * sqrt(M_PI_2 * asked);
    return (Finding){recoil * (sqrt(found / asked) - 1),
                     CLOSE_ENOUGH * recoil + NEGLIGIBLE * at->peak.momentum, asked, found};
}

static Finding (*const CHECKS[FAULT_COUNT])(const Evidence *at) = {
    [FAULT_SUCTION] = check_suction,
    [FAULT_OVERCOOLED] = check_cooling,
    [FAULT_OVERHEATED] = check_heating,
    [FAULT_TOO_COLD] = check_temperature,
};

typedef struct {
    const Run *run;
    const Flow *half, *result;
    Loads peak;
} Inquiry;

static Loads peak_loads(const Run *run, const Flow *flow)
{
    Loads peak = {0, 0};
    for (Index f = 0; f < run->partition.piece.boundary_count; f++) {
        const BoundaryFace *face = &run->boundary->faces[f];
        const Flux *arriving = &flow->faces[f].outgoing;
        if (face->condition.kind->wall)
            peak = (Loads){larger(peak.momentum, vec3_dot(arriving->momentum, face->normal)),
                           larger(peak.energy, arriving->energy)};
    }
    return (Loads){all_max(peak.momentum), all_max(peak.energy)};
}

static Finding examine(const Inquiry *inquiry, Fault fault, Index f)
{
    const Run *run = inquiry->run;
    HalfRange rule = run->boundary->discrete;
    Remembered last = run->boundary->sums[f];
    rule.last = &last;
    return CHECKS[fault](&(Evidence){&run->model, rule, &run->boundary->faces[f],
                                     &inquiry->half->faces[f], &inquiry->result->faces[f],
                                     inquiry->peak});
}

static Unmet worst_face(const Inquiry *inquiry, Fault fault, int boundary)
{
    const Domain *piece = &inquiry->run->partition.piece;
    struct {
        Vec3 at;
        double T, asked, found;
    } worst = {0};
    double most = 0;
    for (Index f = 0; f < piece->boundary_count; f++) {
        const Side *side = boundary_side(piece, f);
        const Finding finding = examine(inquiry, fault, f);
        if (side->condition != boundary || !(finding.miss > most))
            continue;
        most = finding.miss;
        worst.at = vec3_add(piece->cells[piece->boundary[f].cell].centre, side->arm);
        worst.T = inquiry->half->faces[f].emission.T;
        worst.asked = finding.asked;
        worst.found = finding.found;
    }
    all_take_best(most, (double *)&worst, sizeof worst / sizeof(double));
    return (Unmet){fault, boundary, worst.at, worst.T, worst.asked, worst.found};
}

Unmet conditions_check(const Run *run, const Flow *half, const Flow *result)
{
    const Domain *piece = &run->partition.piece;
    const Inquiry inquiry = {run, half, result, peak_loads(run, half)};
    const int boundaries = run->setup->boundary_count;
    const int count = FAULT_COUNT * boundaries;
    double *excess = NEW(double, count);
    for (Index f = 0; f < piece->boundary_count; f++)
        for (int fault = FAULT_NONE + 1; fault < FAULT_COUNT; fault++) {
            const Side *side = boundary_side(piece, f);
            const Finding finding = examine(&inquiry, (Fault)fault, f);
            excess[fault * boundaries + side->condition] +=
                side->area * (finding.miss - finding.allowed);
        }
    team_sum(TEAM_ALL, excess, (size_t)count);
    int first = 0;
    while (first < count && !(excess[first] > 0))
        first++;
    free(excess);
    if (first == count)
        return (Unmet){.fault = FAULT_NONE};
    return worst_face(&inquiry, (Fault)(first / boundaries), first % boundaries);
}
