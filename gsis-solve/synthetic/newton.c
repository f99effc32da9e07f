#include "gsis-solve/synthetic/newton.h"

#include "gsis-solve/synthetic/linear.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

enum { MAX_STEPS = 10 };

/* Courant numbers: with no restraint; enough for a step to count; high for a fast flow that is
 * still changing; at the start of a fast flow; least. */
static const double FREE = 1e9, AMPLE = 1e3, BOLD = 300, CAUTIOUS = 20, LEAST = 0.1;

/* Sizes of a step in a cell: the most that is taken; nearly linear; too far for the old
 * preconditioner. */
static const double LONGEST = 0.5, SMALL = 0.15, STALE = 0.4;

/* In sqrt(R T): the speed at which a cell's mass is half held back. */
static const double SLOW = 0.5;

struct Newton {
    const Equations *equations;
    Linear *linear;
    Flux *residuals;
    GasState *change;
    Inertia *inertia;
    double *courant; /* each cell's own limit */
    double ceiling;  /* on all of them */
    double drift;    /* of the state since the preconditioner was built */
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
        .courant = NEW(double, piece->cell_count),
        .ceiling = is_compressible(equations->facts) && !warm ? CAUTIOUS : FREE,
        .drift = HUGE_VAL,
    };
    for (Index c = 0; c < piece->cell_count; c++)
        newton->courant[c] = FREE;
    return newton;
}

void newton_free(Newton *newton)
{
    linear_free(newton->linear);
    free(newton->residuals);
    free(newton->change);
    free(newton->inertia);
    free(newton->courant);
    free(newton);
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
        const double held = rate / smaller(newton->courant[c], newton->ceiling);
        const double all = is_compressible(newton->equations->facts) ? held : rate / FREE;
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
    return larger(larger(risk_of(change->p), vec3_norm(change->u)),
                  larger(risk_of(change->T), risk_of(change->T_rot)));
}

typedef struct {
    double largest, typical;
    bool restrained; /* some cell's own Courant number is low */
} StepSize;

/* In a fast flow, cells that want far too long a step get a shorter time step until they calm. */
static StepSize judge_step(const Newton *newton)
{
    const Index count = newton->equations->piece->cell_count;
    struct {
        double squares, restrained, cells;
    } sums = {0, 0, count};
    double largest = 0;
    for (Index c = 0; c < count; c++) {
        const double size = size_of(&newton->change[c]);
        double *courant = &newton->courant[c];
        if (size > 2 * LONGEST && is_compressible(newton->equations->facts))
            *courant = clamp(smaller(*courant, newton->ceiling) / 4, LEAST, CAUTIOUS);
        else if (size < 2 * SMALL)
            *courant = smaller(FREE, 4 * *courant);
        largest = larger(largest, size);
        sums.squares += square(smaller(size, 6 * LONGEST));
        sums.restrained += *courant < AMPLE;
    }
    team_sum(TEAM_ALL, (double *)&sums, sizeof sums / sizeof(double));
    return (StepSize){all_max(largest), sqrt(sums.squares / sums.cells), sums.restrained > 0};
}

/*
 * A few wild cells at a shock or in a wake are cut back on their own. A slow flow is scaled as a
 * whole, since any unevenness in its pressure would drive a gale.
 */
static void take_step(const Newton *newton, StepSize step, GasState *gas)
{
    const Facts *facts = newton->equations->facts;
    const double bulk =
        is_compressible(facts) ? smaller(step.largest, 2 * step.typical) : step.largest;
    for (Index c = 0; c < newton->equations->piece->cell_count; c++) {
        const GasState *change = &newton->change[c];
        const double share = LONGEST / larger(LONGEST, larger(bulk, size_of(change)));
        gas[c] = state_step(gas[c], share, change_of_state(facts, &gas[c], change));
    }
}

/* From a very high Courant number a fixed factor would take many steps to have any effect. */
static double lowered(double courant, double factor)
{
    return larger(LEAST, smaller(courant / factor, 10 * sqrt(courant)));
}

/* A step that is still held back fills a vessel too slowly, and would mislead the mixing. */
static double raised(double courant, StepSize step)
{
    if (step.largest >= SMALL)
        return 3 * courant;
    return courant < AMPLE ? 10 * courant : AMPLE * courant;
}

static void adapt(Newton *newton, StepSize step, LinearOutcome linear)
{
    const double ceiling = newton->ceiling;
    const bool fast = is_compressible(newton->equations->facts);
    const bool bold = ceiling > BOLD && fast;
    if ((fast && step.typical > LONGEST) || (bold && step.largest > 2 * LONGEST))
        newton->ceiling = lowered(ceiling, 2);
    else if (linear.reduction <= LOOSEST_SOLVE && step.typical < 0.4 * LONGEST &&
             !(bold && step.largest > STALE))
        newton->ceiling = smaller(FREE, raised(ceiling, step));
    newton->drift += step.largest;
    if ((newton->ceiling != ceiling && ceiling < AMPLE * AMPLE) ||
        linear.iterations > KRYLOV_BASIS / 2)
        newton->drift += STALE / 2;
}

InnerOutcome newton_solve(Newton *newton, double tolerance, GasState *gas)
{
    InnerOutcome outcome = {0};
    while (outcome.steps < MAX_STEPS) {
        const bool refresh = newton->drift > STALE;
        const bool free_to_move = newton->ceiling >= AMPLE;
        equations_residual(newton->equations, gas, newton->residuals);
        set_inertia(newton, gas);
        const LinearOutcome linear =
            linear_solve(newton->linear, gas, newton->residuals, newton->inertia, refresh,
                         tolerance, newton->change);
        outcome.steps++;
        outcome.products += linear.iterations;
        newton->drift = refresh ? 0 : newton->drift;
        /* A failed step is not taken. It is tried with a new preconditioner, then more gently. */
        if (!(linear.reduction < 0.5)) {
            newton->ceiling = refresh ? lowered(newton->ceiling, 4) : newton->ceiling;
            newton->drift = HUGE_VAL;
            continue;
        }
        const StepSize step = judge_step(newton);
        take_step(newton, step, gas);
        adapt(newton, step, linear);
        if (step.largest < SMALL && free_to_move) {
            outcome.solved = linear.reduction <= 0.3 && !step.restrained;
            break;
        }
    }
    return outcome;
}
