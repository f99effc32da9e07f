/*
 * The kinetic step on one rank: each block is built from the collision targets and the boundary's
 * emission, swept, tallied and dropped. With storage = full the basis is the last step's f instead.
 */
#include "gsis-solve/kinetic/kernel/cuts.h"
#include "gsis-solve/kinetic/kernel/loop.h"
#include "gsis-solve/kinetic/kernel/patch_rows.h"
#include "gsis-solve/kinetic/kernel/setup.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

typedef uint64_t FloatMode;

/* Maxwellian tails underflow all the time, and denormal arithmetic is very slow. */
static FloatMode swap_float_mode(FloatMode mode, bool flush_denormals)
{
    FloatMode old = 0;
#if defined(__SSE__)
    old = _mm_getcsr();
    _mm_setcsr((unsigned)(flush_denormals ? old | 0x8040 : mode));
#elif defined(__aarch64__)
    __asm__ volatile("mrs %0, fpcr" : "=r"(old));
    __asm__ volatile("msr fpcr, %0" : : "r"(flush_denormals ? old | 1U << 24 : mode));
#else
    (void)mode, (void)flush_denormals;
#endif
    return old;
}

static void load_state(Workspace *work)
{
    const Model *model = work->plan->model;
    const Domain *domain = work->plan->domain;
    const TransportStep *step = work->step;
    for (Index c = 0; c < domain->cell_count; c++) {
        const Target target = collision_target(model, &step->gas[c], &step->departure[c]);
        CellTarget *cell = target_of(work, c);
        cell->rates = (CellRates){
            .collisions = (Real)larger(target.rate * domain->cells[c].volume, TINY),
            .share = (Real)analytic_share(&target, work->plan->span),
            .section = (Real)domain->cells[c].section,
        };
        for (int part = 0; part <= model->mode_count; part++)
            cell->parts[part] = of_target(model, &target, part);
        if (work->corrected) {
            work->corrected[c] = of_state(model, density(&step->gas[c]), &step->gas[c]);
            work->uncorrected[c] = of_state(model, density(&step->half[c]), &step->half[c]);
        }
    }
    for (Index b = 0; b < domain->boundary_count; b++) {
        const Emission *e = &step->faces[b].emission;
        const GasState wall = equilibrium_state(model, e->T, e->u, e->T);
        work->emissions[b] =
            of_state(model, step->lobes && step->lobes[b].gas.rho > 0 ? 0 : e->rho, &wall);
    }
}

static void load_block(const Workspace *work, Sweep *sweep, int number)
{
    const TransportPlan *plan = work->plan;
    const Block *block = &plan->blocks.blocks[number];
    const Schedule *schedule = &plan->schedules[number];
    sweep->number = number;
    sweep->places = schedule->overlap.leads ? work->pool.places : work->fixed;
    sweep->member = number % plan->blocks.members;
    sweep->turn_in = (Real)block->turn_in;
    sweep->turn_out = (Real)block->turn_out;
    sweep->visit_count = schedule->route.visit_count;
    route_unpack(&schedule->route, sweep->visits);
    if (work->distribution)
        sweep->stored =
            row_at(work, work->distribution, (size_t)number * (size_t)plan->domain->cell_count);
    for (int l = 0; l < LANES; l++) {
        const Vec3 v = plan->quadrature->velocity[block->index[l]];
        for (int d = 0; d < 3; d++)
            sweep->block.v[d].lane[l] = (Real)v.at[d];
        sweep->block.weight.lane[l] = (Real)block->weight[l];
        sweep->block.ring_speed.lane[l] = (Real)hypot(v.y, v.z);
    }
    weigh_moments(&sweep->block, work->shape);
    fill_ports(work, sweep, FIRST_ORDER, false);
    fill_patches(work, sweep);
    fill_lobes(work, sweep);
    copy_rows(work, port_row(work, sweep, SECOND_ORDER, 0), port_row(work, sweep, FIRST_ORDER, 0),
              (size_t)plan->ports.count);
    open_cuts(work, sweep);
}

/* For sweeps that read some cells before they have visited them. */
static void start_from_target(Workspace *work, const Sweep *sweep)
{
    sweep_block(work, sweep, PASS_TARGET);
    copy_rows(work, sweep->basis, sweep->target, (size_t)work->plan->domain->cell_count);
}

static bool recalls_distribution(const Workspace *work)
{
    return work->distribution && !work->fresh;
}

static void prepare_second_order(const Workspace *work, const Sweep *sweep)
{
    if (work->plan->several_parts)
        refresh_cuts(work, sweep);
    if (!recalls_distribution(work))
        return;
    for (Index c = 0; c < work->plan->domain->cell_count; c++) {
        Lanes *row = row_at(work, sweep->basis, (size_t)c);
        copy_rows(work, row, row_at(work, sweep->stored, (size_t)c), 1);
        if (work->frozen)
            continue;
        correct_row(work, sweep, c, row);
        if (work->step->frozen)
            copy_rows(work, row_at(work, sweep->stored, (size_t)c), row, 1);
    }
    update_halo(work, sweep);
}

static void swap_rows(Lanes **a, Lanes **b)
{
    Lanes *kept = *a;
    *a = *b;
    *b = kept;
}

static void conclude(Workspace *work, Sweep *sweep)
{
    drain_patches(work, sweep);
    if (work->plan->several_parts)
        close_cuts(work, sweep);
    if (work->shape.axisymmetric) {
        swap_rows(&sweep->basis, &sweep->previous_basis);
        swap_rows(&sweep->turning_in, &sweep->turning_out);
    }
}

/* A second-order sweep whose result only becomes the basis of the next. */
static void refine_basis(Workspace *work, Sweep *sweep)
{
    sweep->stored = sweep->refined;
    sweep_linked(work, sweep, PASS_SECOND_ORDER);
    sweep->stored = NULL;
    copy_rows(work, sweep->basis, sweep->refined, (size_t)work->plan->domain->cell_count);
    update_halo(work, sweep);
}

static void sweep_in_turn(Workspace *work, Sweep *sweep, bool circular)
{
    const BasisRecipe recipe = work->plan->basis;
    if (recalls_distribution(work) && !work->plan->several_parts) {
        sweep_block(work, sweep, PASS_TARGET);
    } else if (recipe.from_target) {
        start_from_target(work, sweep);
    } else if (circular) {
        start_from_target(work, sweep);
        sweep_linked(work, sweep, PASS_FIRST_ORDER);
    } else {
        sweep_linked(work, sweep, PASS_TARGET_AND_FIRST_ORDER);
    }
    prepare_second_order(work, sweep);
    for (int i = 0; i < recipe.refinements; i++)
        refine_basis(work, sweep);
    sweep_linked(work, sweep, PASS_CONCLUSIVE);
}

static void sweep_at_once(Workspace *work, const Sweep *sweep, const Overlap *overlap)
{
    for (Order order = FIRST_ORDER; order < ORDER_COUNT; order++)
        fill_ports(work, sweep, order, true);
    sweep_overlapped(work, sweep, overlap);
    for (Order order = FIRST_ORDER; order < ORDER_COUNT; order++)
        drain_linked_ports(work, sweep, order);
}

static void sweep_alone(Workspace *work, int number)
{
    const Schedule *schedule = &work->plan->schedules[number];
    Sweep *sweep = &work->sweeps[number % work->sweep_count];
    load_block(work, sweep, number);
    if (is_pooled(work, sweep))
        sweep_at_once(work, sweep, &schedule->overlap);
    else
        sweep_in_turn(work, sweep, schedule->circular);
    conclude(work, sweep);
}

static void sweep_together(Workspace *work, int first)
{
    const int members = work->sweep_count;
    const BasisRecipe recipe = work->plan->basis;
    for (int m = 0; m < members; m++) {
        load_block(work, &work->sweeps[m], first + m);
        start_from_target(work, &work->sweeps[m]);
        drain_linked_ports(work, &work->sweeps[m], FIRST_ORDER);
    }
    if (!recipe.from_target)
        close_loop(work, FIRST_ORDER);
    for (int m = 0; m < members; m++) {
        if (!recipe.from_target)
            sweep_linked(work, &work->sweeps[m], PASS_FIRST_ORDER);
        prepare_second_order(work, &work->sweeps[m]);
    }
    copy_rows(work, work->leaving[SECOND_ORDER], work->leaving[FIRST_ORDER],
              (size_t)members * (size_t)work->plan->ports.linked_count);
    for (int i = 0; i < recipe.refinements; i++) {
        close_loop(work, SECOND_ORDER);
        for (int m = 0; m < members; m++)
            refine_basis(work, &work->sweeps[m]);
    }
    close_loop(work, SECOND_ORDER);
    for (int m = 0; m < members; m++) {
        sweep_linked(work, &work->sweeps[m], PASS_CONCLUSIVE);
        conclude(work, &work->sweeps[m]);
    }
}

static void transport_step(Workspace *work, const TransportStep *step)
{
    const Blocks *blocks = &work->plan->blocks;
    const FloatMode mode = swap_float_mode(0, true);
    work->step = step;
    work->tallies = step->tallies;
    load_state(work);
    for (int number = 0; number < blocks_count(blocks); number++) {
        if (!work->plan->loops)
            sweep_alone(work, number);
        else if (number % blocks->members == 0)
            sweep_together(work, number);
    }
    work->fresh = false;
    work->frozen = step->frozen;
    swap_float_mode(mode, false);
}

extern const Transport OF_THIS_BUILD(transport);
const Transport OF_THIS_BUILD(transport) = {workspace_make, transport_step, workspace_release,
                                            workspace_bytes};
