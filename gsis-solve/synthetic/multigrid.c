#include "gsis-solve/synthetic/multigrid.h"

#include "gsis-solve/parallel/mpi_teams.h"
#include "gsis-solve/synthetic/aggregate.h"
#include "libgsis/memory.h"

#include <petscpc.h>

enum { MAX_LEVELS = 16 };

typedef struct {
    Index count, first; /* aggregates on this rank, and the global number of the first */
    Index *of;          /* the global aggregate of each cell, halo included */
    Index *parent;      /* the next level's local aggregate of each of this level's */
    double *diagonal;
    Mat matrix;
    PC smoother;
    Vec rhs, solution, defect, update;
} Level;

struct Multigrid {
    const Equations *equations;
    int size; /* unknowns in a cell */
    int level_count;
    Level levels[MAX_LEVELS];
};

static Network face_network(const Equations *equations, const Index *labels, Index first, Index count)
{
    Network network = {count, 0, NEW(Bond, 2 * (size_t)equations->face_count)};
    for (Index f = 0; f < equations->face_count; f++) {
        const Face *face = &equations->faces[f];
        const double strength = face->area * face->closeness;
        const bool owned = face->right < equations->piece->cell_count;
        if (!owned && !labels)
            continue;
        const Index left = labels ? labels[face->left] : face->left;
        const Index right = labels ? labels[face->right] : face->right;
        network.bonds[network.bond_count++] = (Bond){left - first, right - first, strength};
        if (owned)
            network.bonds[network.bond_count++] = (Bond){right - first, left - first, strength};
    }
    network_tidy(&network);
    return network;
}

static void create_matrix(const Multigrid *multigrid, Level *level)
{
    const int size = multigrid->size;
    Network network = face_network(multigrid->equations, level->of, level->first, level->count);
    PetscInt *inside = NEW(PetscInt, level->count);
    PetscInt *outside = NEW(PetscInt, level->count);
    for (Index i = 0; i < level->count; i++)
        inside[i] = 1;
    for (size_t i = 0; i < network.bond_count; i++) {
        const Bond *bond = &network.bonds[i];
        (bond->to >= 0 && bond->to < level->count ? inside : outside)[bond->from]++;
    }
    MatCreateBAIJ(PETSC_COMM_WORLD, size, size * level->count, size * level->count, PETSC_DETERMINE,
                  PETSC_DETERMINE, 0, inside, 0, outside, &level->matrix);
    MatSetOption(level->matrix, MAT_ROW_ORIENTED, PETSC_FALSE);
    MatSetOption(level->matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE);
    MatCreateVecs(level->matrix, &level->solution, &level->rhs);
    VecDuplicate(level->rhs, &level->defect);
    VecDuplicate(level->rhs, &level->update);
    free(inside);
    free(outside);
    free(network.bonds);
}

/* `labels` are the local aggregates of the owned cells. */
static void add_level(Multigrid *multigrid, const Index *labels, Index count)
{
    const Domain *piece = multigrid->equations->piece;
    Level *level = &multigrid->levels[multigrid->level_count++];
    Shares shares = shares_make(TEAM_ALL, count);
    *level = (Level){
        .count = count,
        .first = shares_own_start(&shares),
        .of = NEW(Index, domain_extent(piece)),
        .parent = NEW(Index, count),
        .diagonal = NEW(double, (size_t)count * (size_t)(multigrid->size * multigrid->size)),
    };
    shares_free(&shares);
    for (Index c = 0; c < piece->cell_count; c++) {
        level->of[c] = level->first + labels[c];
        if (level > multigrid->levels)
            level[-1].parent[level[-1].of[c] - level[-1].first] = labels[c];
    }
    halo_update(multigrid->equations->halo, level->of, sizeof(Index));
    create_matrix(multigrid, level);
}

Multigrid *multigrid_new(const Equations *equations)
{
    const Index cells = equations->piece->cell_count;
    const int dimension = equations->model->dimension;
    const double few_enough = dimension == 2 ? TUNE(COARSE, 700) : 300;
    Multigrid *multigrid = NEW(Multigrid, 1);
    multigrid->equations = equations;
    multigrid->size = equations->model->unknown_count;
    Network network = face_network(equations, NULL, 0, cells);
    Index *labels = NEW(Index, cells);
    for (Index c = 0; c < cells; c++)
        labels[c] = c;
    add_level(multigrid, labels, cells);
    double total = all_sum(cells);
    while (total > few_enough && multigrid->level_count < MAX_LEVELS) {
        for (int pass = 0; pass < dimension + TUNE(PASS, 0); pass++)
            network_pair(&network, labels, cells);
        const double coarser = all_sum(network.node_count);
        if (coarser > total / 2)
            break;
        add_level(multigrid, labels, network.node_count);
        total = coarser;
    }
    free(labels);
    free(network.bonds);
    return multigrid;
}

void multigrid_free(Multigrid *multigrid)
{
    for (int l = 0; l < multigrid->level_count; l++) {
        Level *level = &multigrid->levels[l];
        free(level->of);
        free(level->parent);
        free(level->diagonal);
        PCDestroy(&level->smoother);
        MatDestroy(&level->matrix);
        VecDestroy(&level->rhs);
        VecDestroy(&level->solution);
        VecDestroy(&level->defect);
        VecDestroy(&level->update);
    }
    free(multigrid);
}

static double *diagonal_of(const Multigrid *multigrid, const Level *level, Index aggregate)
{
    return level->diagonal + (size_t)aggregate * (size_t)(multigrid->size * multigrid->size);
}

void multigrid_clear(Multigrid *multigrid)
{
    for (int l = 0; l < multigrid->level_count; l++) {
        const Level *level = &multigrid->levels[l];
        MatZeroEntries(level->matrix);
        memset(level->diagonal, 0,
               (size_t)(diagonal_of(multigrid, level, level->count) - level->diagonal) * sizeof(double));
    }
}

/* A coarse matrix is the sum of the fine one over its aggregates. */
void multigrid_add(Multigrid *multigrid, Index row, Index column, const Coupling *coupling)
{
    for (int l = 0; l < multigrid->level_count; l++) {
        const Level *level = &multigrid->levels[l];
        if (level->of[row] == level->of[column]) {
            double *diagonal = diagonal_of(multigrid, level, level->of[row] - level->first);
            for (int k = 0; k < multigrid->size * multigrid->size; k++)
                diagonal[k] += coupling->at[k];
            return;
        }
        MatSetValuesBlocked(level->matrix, 1, &level->of[row], 1, &level->of[column], coupling->at,
                            ADD_VALUES);
    }
}

static void create_smoother(Level *level, bool coarsest)
{
    const bool alone = team_size(TEAM_ALL) == 1;
    PCCreate(PETSC_COMM_WORLD, &level->smoother);
    PCSetOperators(level->smoother, level->matrix, level->matrix);
    if (coarsest)
        PCSetType(level->smoother, alone ? PCLU : PCREDUNDANT);
    else
        PCSetType(level->smoother, alone ? PCILU : PCBJACOBI);
}

void multigrid_factor(Multigrid *multigrid)
{
    for (int l = 0; l < multigrid->level_count; l++) {
        Level *level = &multigrid->levels[l];
        const bool coarsest = l + 1 == multigrid->level_count;
        for (Index i = 0; i < level->count; i++) {
            const PetscInt row = level->first + i;
            const double *diagonal = diagonal_of(multigrid, level, i);
            MatSetValuesBlocked(level->matrix, 1, &row, 1, &row, diagonal, ADD_VALUES);
            double *coarser = coarsest ? NULL : diagonal_of(multigrid, level + 1, level->parent[i]);
            for (int k = 0; coarser && k < multigrid->size * multigrid->size; k++)
                coarser[k] += diagonal[k];
        }
        MatAssemblyBegin(level->matrix, MAT_FINAL_ASSEMBLY);
        MatAssemblyEnd(level->matrix, MAT_FINAL_ASSEMBLY);
        if (!level->smoother)
            create_smoother(level, coarsest);
        PCSetFailedReason(level->smoother, PC_NOERROR);
        PCSetUp(level->smoother);
        PCSetUpOnBlocks(level->smoother);
    }
}

typedef enum { RESTRICT, PROLONG } Transfer;

static void transfer(const Multigrid *multigrid, const Level *level, Transfer way, Vec fine, Vec coarse)
{
    const size_t size = (size_t)multigrid->size;
    double *cells = NULL;
    double *aggregates = NULL;
    VecSet(way == RESTRICT ? coarse : fine, 0);
    VecGetArray(fine, &cells);
    VecGetArray(coarse, &aggregates);
    for (Index i = 0; i < level->count; i++) {
        double *cell = cells + (size_t)i * size;
        double *aggregate = aggregates + (size_t)level->parent[i] * size;
        for (size_t k = 0; k < size; k++)
            if (way == RESTRICT)
                aggregate[k] += cell[k];
            else
                cell[k] = aggregate[k];
    }
    VecRestoreArray(fine, &cells);
    VecRestoreArray(coarse, &aggregates);
}

static void find_defect(const Level *level)
{
    MatMult(level->matrix, level->solution, level->defect);
    VecAYPX(level->defect, -1, level->rhs);
}

static void smooth(const Level *level)
{
    find_defect(level);
    PCApply(level->smoother, level->defect, level->update);
    VecAXPY(level->solution, 1, level->update);
}

/* A W-cycle that smooths on the way up only. */
static void cycle(const Multigrid *multigrid, const Level *level)
{
    if (level == &multigrid->levels[multigrid->level_count - 1]) {
        PCApply(level->smoother, level->rhs, level->solution);
        return;
    }
    const Level *coarse = level + 1;
    if (TUNE(NOMG, 0)) {
        PCApply(level->smoother, level->rhs, level->solution);
        return;
    }
    transfer(multigrid, level, RESTRICT, level->rhs, coarse->rhs);
    cycle(multigrid, coarse);
    transfer(multigrid, level, PROLONG, level->solution, coarse->solution);
    smooth(level);
    if (level == multigrid->levels || !TUNE(WCYCLE, 1))
        return;
    find_defect(level);
    transfer(multigrid, level, RESTRICT, level->defect, coarse->rhs);
    cycle(multigrid, coarse);
    transfer(multigrid, level, PROLONG, level->update, coarse->solution);
    VecAXPY(level->solution, 1, level->update);
    smooth(level);
}

void multigrid_apply(const Multigrid *multigrid, const double *residual, double *correction)
{
    const Level *finest = multigrid->levels;
    VecPlaceArray(finest->rhs, residual);
    VecPlaceArray(finest->solution, correction);
    cycle(multigrid, finest);
    VecResetArray(finest->rhs);
    VecResetArray(finest->solution);
}
