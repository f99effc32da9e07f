#include "gsis-solve/synthetic/newton.h"

#include "gsis-solve/synthetic/linear.h"
#include "libgsis/memory.h"

#include <stdlib.h>

struct Newton {
    const Equations *equations;
    Linear *linear;
    Flux *residuals;
    GasState *change;
    double *inertia;
    double *courant; /* each cell's own limit */
    double ceiling;  /* on all of them */
    double drift;    /* of the state since the preconditioner was built */
};

#define FREE_COURANT 1e9

Newton *newton_new(const Equations *equations)
{
    const Domain *piece = equations->piece;
    Newton *newton = NEW(Newton, 1);
    *newton = (Newton){
        .equations = equations,
        .linear = linear_new(equations),
        .residuals = NEW(Flux, domain_extent(piece)),
        .change = NEW(GasState, piece->cell_count),
        .inertia = NEW(double, piece->cell_count),
        .courant = NEW(double, piece->cell_count),
        .ceiling = equations->facts->stream > 0.5 ? TUNE(CFL0, 20) : FREE_COURANT,
        .drift = HUGE_VAL,
    };
    for (Index c = 0; c < piece->cell_count; c++)
        newton->courant[c] = FREE_COURANT;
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
        newton->inertia[c] = rate / smaller(newton->courant[c], newton->ceiling);
    }
}

static double size_of(const GasState *change)
{
    return larger(larger(fabs(change->p), vec3_norm(change->u)), larger(fabs(change->T), fabs(change->T_rot)));
}

/* Close to value * (1 + change), and always positive. */
static double grown(double value, double change)
{
    return change > 0 || TUNE(LIN, 1) ? value * (1 + change) : value / (1 - change);
}

typedef struct {
    double largest, typical, held;
} StepSize;

static StepSize measure_step(const Newton *newton, const GasState *gas)
{
    double largest = 0; Index worst = 0;
    double sums[3] = {0, 0, newton->equations->piece->cell_count};
    for (Index c = 0; c < newton->equations->piece->cell_count; c++) {
        const double size = size_of(&newton->change[c]);
        const double courant = smaller(newton->courant[c], newton->ceiling);
        if (size > TUNE(LOCALCUT, 1))
            newton->courant[c] = larger(0.1, smaller(courant, 100) / 4);
        else if (size < 0.3)
            newton->courant[c] = smaller(FREE_COURANT, 4 * newton->courant[c]);
        if (size > largest) worst = c;
        largest = larger(largest, size);
        sums[0] += square(smaller(size, 3));
        sums[1] += newton->courant[c] < 1e3;
    }
    if (TUNE(V, 0)) {Vec3 x = newton->equations->piece->cells[worst].centre; GasState g = gas[worst], d = newton->change[worst];
    fprintf(stderr, "  at %.3f %.3f rho %.2g u %.2f %.2f T %.2g d %.2g %.2g %.2g %.2g |", x.x, x.y, g.p/g.T, g.u.x, g.u.y, g.T, d.p, d.u.x, d.u.y, d.T);}
    team_sum(TEAM_ALL, sums, 3);
    return (StepSize){all_max(largest), sqrt(sums[0] / sums[2]), sums[1]};
}

static StepSize apply_change(const Newton *newton, GasState *gas)
{
    const Equations *equations = newton->equations;
    const StepSize step = measure_step(newton, gas);
    const double common = smaller(1, TUNE(CLIP, 0.5) / (equations->facts->stream > 0.5 ? smaller(step.largest, TUNE(BULK, 2) * step.typical) : step.largest));
    for (Index c = 0; c < equations->piece->cell_count; c++) {
        const GasState *change = &newton->change[c];
        const double share = smaller(common, TUNE(CLIP, 0.5) / size_of(change));
        gas[c].u = vec3_step(gas[c].u, share * unknown_speed(equations->facts), change->u);
        gas[c].p = grown(gas[c].p, share * change->p);
        gas[c].T = grown(gas[c].T, share * change->T);
        gas[c].T_rot = grown(gas[c].T_rot, share * change->T_rot);
    }
    return step;
}

InnerOutcome newton_solve(Newton *newton, double tolerance, GasState *gas)
{
    InnerOutcome outcome = {0};
    while (outcome.steps < TUNE(STEPS, 10)) {
        equations_residual(newton->equations, gas, newton->residuals);
        set_inertia(newton, gas);
        const bool refresh = newton->drift > TUNE(DRIFT, 0.2);
        const LinearOutcome linear = linear_solve(newton->linear, gas, newton->residuals,
                                                  newton->inertia, refresh, tolerance, newton->change);
        outcome.steps++;
        outcome.products += linear.iterations;
        if (!(linear.reduction < 0.5)) {
            if (TUNE(V, 0) && is_root())
                fprintf(stderr, "      failed its %d red %g cfl %g\n", linear.iterations, linear.reduction, newton->ceiling);
            if (refresh)
                newton->ceiling = larger(0.1, smaller(newton->ceiling / 4, sqrt(100 * newton->ceiling)));
            newton->drift = HUGE_VAL;
            continue;
        }
        const StepSize size = apply_change(newton, gas);
        if (TUNE(V, 0) && is_root())
            fprintf(stderr, " its %d red %.2g cfl %g max %.2g rms %.2g held %g %s\n", linear.iterations, linear.reduction, newton->ceiling, size.largest, size.typical, size.held, refresh ? "J" : "");
        outcome.largest = larger(outcome.largest, size.largest);
        newton->drift = (refresh ? 0 : newton->drift) + size.largest;
        const double ceiling = newton->ceiling;
        if (size.typical > TUNE(RMSCUT, 0.5))
            newton->ceiling = larger(1, smaller(ceiling / 2, sqrt(100 * ceiling)));
        else if (linear.reduction <= tolerance && size.typical < 0.2)
            newton->ceiling = smaller(FREE_COURANT, ceiling * (size.typical < 0.02 ? 10 : 3));
        if (newton->ceiling != ceiling || linear.iterations > 15)
            newton->drift += 0.1;
        if (size.largest < TUNE(SMALL, 0.1) && ceiling >= 1e3) {
            outcome.solved = linear.reduction <= 0.3 && size.held == 0;
            break;
        }
    }
    return outcome;
}
