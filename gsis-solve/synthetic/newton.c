#include "gsis-solve/synthetic/newton.h"

#include "gsis-solve/synthetic/linear.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

enum { MAX_STEPS = 10 };

/* CFL numbers of the pseudo time step. */
static const double CFL_UNLIMITED = 1e9;
static const double CFL_STEADY =
    1e3;                             /* from here on a step counts as one of the steady equations */
static const double CFL_HIGH = 300;  /* above it a shock that is still moving overshoots */
static const double CFL_START = 20;  /* of a compressible flow, which starts far from its answer */
static const double CFL_LEAST = 0.1; /* an explicit step would be stable here */

/* Relative sizes of a step in a cell. */
static const double STEP_MOST = 0.5;    /* keeps p and T positive */
static const double STEP_LINEAR = 0.15; /* the next step would be an order smaller */
static const double STEP_STALE = 0.4;   /* in sum, too far for the old preconditioner */

/* What a linear solve must reduce its residual to: for its step to be taken, and to be the last. */
static const double USABLE_SOLVE = 0.5, FINAL_SOLVE = 0.3;

/* In sqrt(R T): the speed at which a cell's mass is half held back. */
static const double SLOW = 0.5;

struct Newton {
    const Equations *equations;
    Linear *linear;
    Flux *residuals;
    GasState *change;
    Inertia *inertia;
    double *cfl;    /* each cell's own limit */
    double ceiling; /* on all of them */
    double drift;   /* of the state since the preconditioner was built */
};

Newton *newton_new(const Equations *equations, bool warm)
{
    const Domain *piece = equations->piece;
    Newton *newton = NEW(Newton, 1);
    *newton = (Newton){
        .equations = equations,
        .linear = linear_new(equations),
        .residuals = NEW(Flux, domain_extent(piece)),
        .change = NEW(GasState, piece->cell_count),
        .inertia = NEW(Inertia, piece->cell_count),
        .cfl = NEW(double, piece->cell_count),
        .ceiling = is_compressible(equations->facts) && !warm ? CFL_START : CFL_UNLIMITED,
        .drift = HUGE_VAL,
    };
    for (Index c = 0; c < piece->cell_count; c++)
        newton->cfl[c] = CFL_UNLIMITED;
    return newton;
}

void newton_free(Newton *newton)
{
    linear_free(newton->linear);
    free(newton->residuals);
    free(newton->change);
    free(newton->inertia);
    free(newton->cfl);
    free(newton);
}

double newton_bytes(const Model *model, const Sizes *sizes)
{
    return linear_bytes(model, sizes) +
           sizes->cells * (sizeof(Flux) + sizeof(GasState) + sizeof(Inertia) + sizeof(double));
}

/*
 * No cell's time step is longer than its imbalance takes to empty it or bring it to the speed of
 * sound. Linearised about an unbalanced flow, the equations would otherwise amplify what that flow
 * carries. Slow gas is held back in u and T alone: storing mass would stall the filling of a long
 * duct, and in a heated gas cause an expansion that carries more heat than conduction does.
 */
static void set_inertia(const Newton *newton, const GasState *gas)
{
    const Domain *piece = newton->equations->piece;
    for (Index c = 0; c < piece->cell_count; c++) {
        const double sound = sqrt(newton->equations->model->gamma * gas[c].T);
        double rate = 0;
        for (int s = 0; s < piece->cells[c].side_count; s++) {
            const Side *side = side_of(piece, c, s);
            rate += 0.5 * side->area * (fabs(vec3_dot(gas[c].u, side->normal)) + sound);
        }
        const Flux *residual = &newton->residuals[c];
        const Vec3 force = vec3_step(residual->momentum, -residual->mass, gas[c].u);
        const double emptying = fabs(residual->mass) / density(&gas[c]);
        const double imbalance = emptying + vec3_norm(force) / (sound * density(&gas[c]));
        const double speed_squared = vec3_dot(gas[c].u, gas[c].u);
        const double fast = speed_squared / (speed_squared + square(SLOW) * gas[c].T);
        const double held = rate / smaller(newton->cfl[c], newton->ceiling);
        const double all = is_compressible(newton->equations->facts) ? held : rate / CFL_UNLIMITED;
        newton->inertia[c] = (Inertia){all + fast * imbalance, held - all + (1 - fast) * imbalance,
                                       held - all + (1 - fast) * emptying};
    }
}

/* A positive quantity can safely rise much further than it can fall. */
static double risk_of(double change)
{
    return change > 0 ? change / 4 : -change;
}

static double size_of(const GasState *change)
{
    double size = larger(risk_of(change->p), vec3_norm(change->u));
    for (int k = AT_T; k < STATE_SIZE; k++)
        size = larger(size, risk_of(change->at[k]));
    return size;
}

typedef struct {
    double largest, typical;
    bool restrained; /* some cell's own CFL number is low */
} StepSize;

/* In a fast flow, cells that want far too long a step get a shorter time step until it shrinks. */
static StepSize judge_step(const Newton *newton)
{
    const Index count = newton->equations->piece->cell_count;
    struct {
        double squares, restrained, cells;
    } sums = {0, 0, count};
    double largest = 0;
    for (Index c = 0; c < count; c++) {
        const double size = size_of(&newton->change[c]);
        double *cfl = &newton->cfl[c];
        if (size > 2 * STEP_MOST && is_compressible(newton->equations->facts))
            *cfl = clamp(smaller(*cfl, newton->ceiling) / 4, CFL_LEAST, CFL_START);
        else if (size < 2 * STEP_LINEAR)
            *cfl = smaller(CFL_UNLIMITED, 4 * *cfl);
        largest = larger(largest, size);
        sums.squares += square(smaller(size, 6 * STEP_MOST));
        sums.restrained += *cfl < CFL_STEADY;
    }
    team_sum(TEAM_ALL, (double *)&sums, sizeof sums / sizeof(double));
    return (StepSize){all_max(largest), sqrt(sums.squares / sums.cells), sums.restrained > 0};
}

/*
 * In compressible flow the step is limited cell by cell, at shocks and in wakes. In slow flow it is
 * scaled as a whole: an uneven limit leaves differences of pressure that drive a large Peclet
 * number.
 */
static void take_step(const Newton *newton, StepSize step, GasState *gas)
{
    const Facts *facts = newton->equations->facts;
    const double bulk =
        is_compressible(facts) ? smaller(step.largest, 2 * step.typical) : step.largest;
    for (Index c = 0; c < newton->equations->piece->cell_count; c++) {
        const GasState *change = &newton->change[c];
        const double share = STEP_MOST / larger(STEP_MOST, larger(bulk, size_of(change)));
        gas[c] = state_step(gas[c], share, change_of_state(facts, &gas[c], change));
    }
}

/* From a very high CFL number a fixed factor would take many steps to have any effect. */
static double lowered(double cfl, double factor)
{
    return larger(CFL_LEAST, smaller(cfl / factor, 10 * sqrt(cfl)));
}

/* A step that is still held back fills a vessel too slowly, and would mislead the mixing. */
static double raised(double cfl, StepSize step)
{
    if (step.largest >= STEP_LINEAR)
        return 3 * cfl;
    return cfl < CFL_STEADY ? 10 * cfl : CFL_STEADY * cfl;
}

static void adapt(Newton *newton, StepSize step, LinearOutcome linear)
{
    const double ceiling = newton->ceiling;
    const bool fast = is_compressible(newton->equations->facts);
    const bool high = ceiling > CFL_HIGH && fast;
    if ((fast && step.typical > STEP_MOST) || (high && step.largest > 2 * STEP_MOST))
        newton->ceiling = lowered(ceiling, 2);
    else if (linear.reduction <= LOOSEST_SOLVE && step.typical < 0.4 * STEP_MOST &&
             !(high && step.largest > STEP_STALE))
        newton->ceiling = smaller(CFL_UNLIMITED, raised(ceiling, step));
    newton->drift += step.largest;
    if ((newton->ceiling != ceiling && ceiling < CFL_STEADY * CFL_STEADY) ||
        linear.iterations > KRYLOV_BASIS / 2)
        newton->drift += STEP_STALE / 2;
}

InnerOutcome newton_solve(Newton *newton, double tolerance, GasState *gas)
{
    InnerOutcome outcome = {0};
    while (outcome.steps < MAX_STEPS) {
        const bool refresh = newton->drift > STEP_STALE;
        const bool free_to_move = newton->ceiling >= CFL_STEADY;
        equations_residual(newton->equations, gas, newton->residuals);
        set_inertia(newton, gas);
        const LinearOutcome linear =
            linear_solve(newton->linear, gas, newton->residuals, newton->inertia, refresh,
                         tolerance, newton->change);
        outcome.steps++;
        outcome.products += linear.iterations;
        newton->drift = refresh ? 0 : newton->drift;
        /* A failed step is not taken. It is tried with a new preconditioner, then more gently. */
        if (!(linear.reduction < USABLE_SOLVE)) {
            newton->ceiling = refresh ? lowered(newton->ceiling, 4) : newton->ceiling;
            newton->drift = HUGE_VAL;
            continue;
        }
        const StepSize step = judge_step(newton);
        take_step(newton, step, gas);
        adapt(newton, step, linear);
        if (step.largest < STEP_LINEAR && free_to_move) {
            outcome.solved = linear.reduction <= FINAL_SOLVE && !step.restrained;
            break;
        }
    }
    return outcome;
}
