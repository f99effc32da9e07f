#include "gsis-solve/synthetic/jacobian.h"

static const Gradient flat;

static inline GasState nudged(const Equations *equations, const GasState *gas, int unknown)
{
    const int k = equations->model->unknowns[unknown];
    GasState state = *gas;
    state.at[k] += NUDGE * unknown_scale(equations->facts, gas).at[k];
    return state;
}

static void set_column(const Model *model, Coupling *coupling, int column, double factor,
                       const Flux *after, const Flux *before)
{
    for (int row = 0; row < model->unknown_count; row++) {
        const int k = model->unknowns[row];
        coupling->at[column * model->unknown_count + row] =
            (float)(factor / NUDGE * (after->at[k] - before->at[k]));
    }
}

static inline void add_block(const BlockMatrix *matrix, Index row, Index column, float sign,
                             const Coupling *coupling)
{
    if (row < matrix->count)
        block_add(matrix->size, block_matrix_entry(matrix, row, column), sign, coupling->at);
}

/* What leaves one cell enters the other. */
static void add_faces(const Equations *equations, const GasState *gas, const BlockMatrix *matrix)
{
    const Domain *piece = equations->piece;
    Coupling couplings[BATCH][2] = {0};
    for (Index f = 0; f < equations->face_count; f++) {
        const FaceBatch *batch = &equations->table.batches[f / BATCH];
        const int l = f % BATCH;
        if (l == 0)
            equations->kernel->linearise(equations->model, batch, gas,
                                         unknown_speed(equations->facts), couplings);
        const Index cells[2] = {batch->left[l],
                                block_matrix_local(matrix, domain_global(piece, batch->right[l]))};
        for (int i = 0; i < 2; i++) {
            add_block(matrix, cells[i], cells[i], 1, &couplings[l][i]);
            add_block(matrix, cells[1 - i], cells[i], -1, &couplings[l][i]);
        }
    }
}

static void add_cell(const Equations *equations, Index cell, const GasState *gas,
                     const Inertia *inertia, const BlockMatrix *matrix)
{
    const Model *model = equations->model;
    const Flux before = cell_sink(equations, cell, gas, &flat);
    Coupling coupling = {0};
    for (int j = 0; j < model->unknown_count; j++) {
        const GasState state = nudged(equations, gas, j);
        const GasState change = state_step(state, -1, *gas);
        const Flux after = flux_step(cell_sink(equations, cell, &state, &flat), 1,
                                     inertial_term(model, inertia, gas, &change));
        set_column(model, &coupling, j, 1, &after, &before);
    }
    add_block(matrix, cell, cell, 1, &coupling);
}

static void add_boundary_face(const Equations *equations, Index b, const GasState *gas,
                              const BlockMatrix *matrix)
{
    const Model *model = equations->model;
    const BoundaryFace *face = &equations->boundary->faces[b];
    const Index cell = equations->piece->boundary[b].cell;
    const Side *side = boundary_side(equations->piece, b);
    NearbyGas nearby = gas_at_boundary(&gas[cell], &flat, side);
    const Flux before = baseline_advance(model, face, &equations->baselines[b], &nearby).net;
    Coupling coupling = {0};
    for (int j = 0; j < model->unknown_count; j++) {
        const GasState state = nudged(equations, &gas[cell], j);
        nearby = gas_at_boundary(&state, &flat, side);
        const Flux after = baseline_advance(model, face, &equations->baselines[b], &nearby).net;
        set_column(model, &coupling, j, side->area, &after, &before);
    }
    add_block(matrix, cell, cell, 1, &coupling);
}

/*
 * The equations of a closed domain leave its mass open, and perhaps its energy, so round-off would
 * rule their inverse. Doubling one diagonal entry pins that cell's p, or T, and changes no more.
 */
static void pin_first_cell(const Equations *equations, const BlockMatrix *matrix)
{
    const int temperature = 1 + equations->model->dimension;
    if (equations->piece->first > 0 || matrix->count == 0)
        return;
    if (equations->facts->closed)
        matrix->diagonal[0] *= 2;
    if (equations->facts->holds_energy)
        matrix->diagonal[temperature * matrix->size + temperature] *= 2;
}

void jacobian_assemble(const Equations *equations, const GasState *gas, const Inertia *inertia,
                       Multigrid *multigrid)
{
    const BlockMatrix *matrix = multigrid_matrix(multigrid);
    block_matrix_clear(matrix);
    add_faces(equations, gas, matrix);
    for (Index c = 0; c < equations->piece->cell_count; c++)
        add_cell(equations, c, &gas[c], &inertia[c], matrix);
    for (Index b = 0; b < equations->piece->boundary_count; b++)
        add_boundary_face(equations, b, gas, matrix);
    pin_first_cell(equations, matrix);
    multigrid_factor(multigrid);
}
