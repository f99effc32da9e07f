#include "gsis-solve/synthetic/multigrid.h"

#include "gsis-solve/parallel/mpi_teams.h"
#include "libgsis/base/memory.h"

#include <petscpc.h>

enum { MAX_LEVELS = 16 };

typedef struct {
    BlockMatrix matrix;
    Index *parent; /* the next level's column for each of this level's */
    double *rhs, *solution, *defect;
} Level;

struct Multigrid {
    const BlockKernel *kernel;
    int size; /* unknowns in a cell */
    int level_count;
    Level levels[MAX_LEVELS];
    Mat coarsest;
    PC direct;
    Vec rhs, solution;
};

/* The links of the piece's cells, to local cells if `within`, else to global ones. */
static Network cell_network(const Domain *piece, bool within)
{
    Network network = {piece->cell_count, 0, NEW(Bond, side_number(piece, piece->cell_count, 0))};
    for (Index c = 0; c < piece->cell_count; c++)
        for (int s = 0; s < piece->cells[c].side_count; s++) {
            const Side *side = side_of(piece, c, s);
            const bool owned = side->neighbour < piece->cell_count;
            if (side->neighbour != NO_INDEX && (owned || !within))
                network.bonds[network.bond_count++] =
                    (Bond){c, within ? side->neighbour : domain_global(piece, side->neighbour),
                           side->area * side_closeness(side)};
        }
    return network;
}

static void add_level(Multigrid *multigrid, Network pattern, Index first)
{
    Level *level = &multigrid->levels[multigrid->level_count++];
    level->matrix = block_matrix_make(multigrid->size, &pattern, first);
    const size_t length = (size_t)level->matrix.extent * (size_t)multigrid->size;
    level->parent = NEW(Index, level->matrix.extent);
    level->rhs = NEW(double, length);
    level->solution = NEW(double, length);
    level->defect = NEW(double, length);
    free(pattern.bonds);
}

/* On entry the last level's parents are local, and set for the owned rows only. */
static void add_coarser_level(Multigrid *multigrid, Index count)
{
    const Level *fine = &multigrid->levels[multigrid->level_count - 1];
    const BlockMatrix *matrix = &fine->matrix;
    Shares shares = shares_make(TEAM_ALL, count);
    const Index first = shares_own_start(&shares);
    shares_free(&shares);
    for (Index row = 0; row < matrix->count; row++)
        fine->parent[row] += first;
    halo_update(matrix->halo, fine->parent, sizeof(Index));
    Network pattern = {count, 0, NEW(Bond, matrix->start[matrix->count])};
    for (Index row = 0; row < matrix->count; row++)
        for (Index entry = matrix->start[row]; entry < matrix->start[row + 1]; entry++)
            pattern.bonds[pattern.bond_count++] =
                (Bond){fine->parent[row] - first, fine->parent[matrix->column[entry]], 0};
    network_sort(&pattern);
    add_level(multigrid, pattern, first);
    for (Index column = 0; column < matrix->extent; column++)
        fine->parent[column] = block_matrix_local(&fine[1].matrix, fine->parent[column]);
}

static void create_direct_solver(Multigrid *multigrid)
{
    const BlockMatrix *matrix = &multigrid->levels[multigrid->level_count - 1].matrix;
    const int length = matrix->size * matrix->count;
    PetscInt *inside = NEW(PetscInt, matrix->count);
    PetscInt *outside = NEW(PetscInt, matrix->count);
    for (Index row = 0; row < matrix->count; row++) {
        inside[row] = 1 + matrix->foreign[row] - matrix->start[row];
        outside[row] = matrix->start[row + 1] - matrix->foreign[row];
    }
    MatCreateBAIJ(PETSC_COMM_WORLD, matrix->size, length, length, PETSC_DETERMINE, PETSC_DETERMINE,
                  0, inside, 0, outside, &multigrid->coarsest);
    MatSetOption(multigrid->coarsest, MAT_ROW_ORIENTED, PETSC_FALSE);
    MatSetOption(multigrid->coarsest, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE);
    MatCreateVecs(multigrid->coarsest, &multigrid->solution, &multigrid->rhs);
    PCCreate(PETSC_COMM_WORLD, &multigrid->direct);
    PCSetOperators(multigrid->direct, multigrid->coarsest, multigrid->coarsest);
    PCSetType(multigrid->direct, team_size(TEAM_ALL) == 1 ? PCLU : PCREDUNDANT);
    free(inside);
    free(outside);
}

Multigrid *multigrid_new(const Equations *equations)
{
    const Domain *piece = equations->piece;
    const int dimension = equations->model->dimension;
    const double few_enough = dimension == 2 ? 400 : 200;
    Multigrid *multigrid = NEW(Multigrid, 1);
    multigrid->kernel = equations->block_kernel;
    multigrid->size = equations->model->unknown_count;
    add_level(multigrid, cell_network(piece, false), piece->first);
    Network network = cell_network(piece, true);
    network_tidy(&network);
    double total = all_sum(network.node_count);
    while (total > few_enough && multigrid->level_count < MAX_LEVELS) {
        const Level *level = &multigrid->levels[multigrid->level_count - 1];
        for (Index row = 0; row < level->matrix.count; row++)
            level->parent[row] = row;
        for (int pass = 0; pass < dimension; pass++)
            network_pair(&network, level->parent, level->matrix.count);
        const double coarser = all_sum(network.node_count);
        if (coarser > total / 2)
            break;
        add_coarser_level(multigrid, network.node_count);
        total = coarser;
    }
    free(network.bonds);
    create_direct_solver(multigrid);
    return multigrid;
}

void multigrid_free(Multigrid *multigrid)
{
    for (int l = 0; l < multigrid->level_count; l++) {
        Level *level = &multigrid->levels[l];
        block_matrix_free(&level->matrix);
        free(level->parent);
        free(level->rhs);
        free(level->solution);
        free(level->defect);
    }
    PCDestroy(&multigrid->direct);
    MatDestroy(&multigrid->coarsest);
    VecDestroy(&multigrid->rhs);
    VecDestroy(&multigrid->solution);
    free(multigrid);
}

double multigrid_bytes(const Model *model, const Sizes *sizes)
{
    const double levels =
        model->dimension == 2 ? 1.45 : 1.25; /* all over the finest, as measured */
    const int size = model->unknown_count;
    return levels * (block_matrix_bytes(size, sizes->cells, sizes->sides) +
                     sizes->cells * (3.0 * size * sizeof(double) + sizeof(Index)));
}

const BlockMatrix *multigrid_matrix(const Multigrid *multigrid)
{
    return &multigrid->levels[0].matrix;
}

/* Calls `use` for each block of a matrix, the diagonal included. */
typedef void BlockUser(const void *context, Index row, Index column, const float *block);

static void each_block(const BlockMatrix *matrix, BlockUser *use, const void *context)
{
    for (Index row = 0; row < matrix->count; row++) {
        use(context, row, row, block_at(matrix, matrix->diagonal, row));
        for (Index entry = matrix->start[row]; entry < matrix->start[row + 1]; entry++)
            use(context, row, matrix->column[entry], block_at(matrix, matrix->blocks, entry));
    }
}

/* A coarse matrix is the sum of the fine one over its aggregates. */
static void add_to_coarser(const void *context, Index row, Index column, const float *block)
{
    const Level *fine = context;
    float *sum = block_matrix_entry(&fine[1].matrix, fine->parent[row], fine->parent[column]);
    block_add(fine->matrix.size, sum, 1, block);
}

static void hand_to_petsc(const void *context, Index row, Index column, const float *block)
{
    const Multigrid *multigrid = context;
    const Index *global = multigrid->levels[multigrid->level_count - 1].matrix.global;
    double values[STATE_SIZE * STATE_SIZE];
    for (int k = 0; k < multigrid->size * multigrid->size; k++)
        values[k] = block[k];
    MatSetValuesBlocked(multigrid->coarsest, 1, &(PetscInt){global[row]}, 1,
                        &(PetscInt){global[column]}, values, INSERT_VALUES);
}

void multigrid_factor(Multigrid *multigrid)
{
    const Level *level = multigrid->levels;
    for (; level < &multigrid->levels[multigrid->level_count - 1]; level++) {
        multigrid->kernel->factor(&level->matrix);
        block_matrix_clear(&level[1].matrix);
        each_block(&level->matrix, add_to_coarser, level);
    }
    each_block(&level->matrix, hand_to_petsc, multigrid);
    MatAssemblyBegin(multigrid->coarsest, MAT_FINAL_ASSEMBLY);
    MatAssemblyEnd(multigrid->coarsest, MAT_FINAL_ASSEMBLY);
    PCSetFailedReason(multigrid->direct, PC_NOERROR);
    PCSetUp(multigrid->direct);
}

static size_t owned_bytes(const BlockMatrix *matrix)
{
    return (size_t)matrix->count * (size_t)matrix->size * sizeof(double);
}

static void cycle(const Multigrid *multigrid, const Level *level, const double *rhs);

/* Adds the coarser level's answer to a defect, and smooths. */
static void correct(const Multigrid *multigrid, const Level *level, const double *rhs,
                    const double *defect)
{
    const Level *coarse = level + 1;
    const size_t size = (size_t)multigrid->size;
    memset(coarse->rhs, 0, owned_bytes(&coarse->matrix));
    for (size_t row = 0; row < (size_t)level->matrix.count; row++)
        for (size_t k = 0; k < size; k++)
            coarse->rhs[(size_t)level->parent[row] * size + k] += defect[row * size + k];
    cycle(multigrid, coarse, coarse->rhs);
    for (size_t row = 0; row < (size_t)level->matrix.count; row++)
        for (size_t k = 0; k < size; k++)
            level->solution[row * size + k] +=
                coarse->solution[(size_t)level->parent[row] * size + k];
    halo_update(level->matrix.halo, level->solution, size * sizeof(double));
    multigrid->kernel->smooth(&level->matrix, rhs, level->solution);
}

/* A W-cycle that smooths on the way up only. */
static void cycle(const Multigrid *multigrid, const Level *level, const double *rhs)
{
    if (level == &multigrid->levels[multigrid->level_count - 1]) {
        VecPlaceArray(multigrid->rhs, rhs);
        VecPlaceArray(multigrid->solution, level->solution);
        PCApply(multigrid->direct, multigrid->rhs, multigrid->solution);
        VecResetArray(multigrid->rhs);
        VecResetArray(multigrid->solution);
        return;
    }
    memset(level->solution, 0, owned_bytes(&level->matrix));
    correct(multigrid, level, rhs, rhs);
    if (level == multigrid->levels)
        return;
    halo_update(level->matrix.halo, level->solution, (size_t)multigrid->size * sizeof(double));
    multigrid->kernel->find_defect(&level->matrix, rhs, level->solution, level->defect);
    correct(multigrid, level, rhs, level->defect);
}

void multigrid_apply(const Multigrid *multigrid, const double *residual, double *correction)
{
    const Level *finest = multigrid->levels;
    cycle(multigrid, finest, residual);
    memcpy(correction, finest->solution, owned_bytes(&finest->matrix));
}
