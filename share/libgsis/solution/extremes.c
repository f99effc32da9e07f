#include "libgsis/solution/extremes.h"

/* Gas thinner than this share of the mean has little say in any total. */
static const double NEGLIGIBLE = 0.02;

/* How far into velocity space a cell's Maxwellian reaches. */
static double reach_of(const CellSolution *cell, double R)
{
    return vec3_norm(cell->u) + 3 * sqrt(R * cell->temperature);
}

static const FaceSolution *hottest_wall(const Solution *solution, double R)
{
    const FaceSolution *hottest = NULL;
    for (const FaceSolution *face = solution->faces; face < solution->faces + solution->face_count;
         face++) {
        const bool tight = fabs(face->mass) <= 1e-9 * face->rho * sqrt(R * face->temperature);
        if (tight && face->rho > 0 && (!hottest || face->temperature > hottest->temperature))
            hottest = face;
    }
    return hottest;
}

Extremes solution_extremes(const Solution *solution)
{
    const double R = gas_constant(&solution->setup->gas);
    const CellSolution *end = solution->cells + solution->cell_count;
    const CellSolution *densest = solution->cells;
    double mean = 0;
    for (const CellSolution *cell = solution->cells; cell < end; cell++) {
        mean += cell->rho / solution->cell_count;
        densest = cell->rho > densest->rho ? cell : densest;
    }
    Extremes found = {densest, densest, densest, hottest_wall(solution, R)};
    for (const CellSolution *cell = solution->cells; cell < end; cell++) {
        if (cell->rho < NEGLIGIBLE * mean)
            continue;
        /* Far from equilibrium the temperature tells of two streams, not of a wide Maxwellian. */
        const bool maxwellian =
            vec3_norm(cell->q) < 0.3 * cell->rho * pow(R * cell->temperature, 1.5);
        if (maxwellian && reach_of(cell, R) > reach_of(found.widest, R))
            found.widest = cell;
        found.hottest = cell->temperature > found.hottest->temperature ? cell : found.hottest;
        found.coldest = cell->temperature < found.coldest->temperature ? cell : found.coldest;
    }
    return found;
}
