#include "gsis-solve/io/advice.h"

#include "libgsis/base/error.h"

/* Gas thinner than this share of the mean has little say in any total. */
static const double NEGLIGIBLE = 0.02;

/* At this share of its characteristic temperature, vibration adds 0.17 R to the heat capacity. */
static const double VIBRATING = 0.2;

typedef struct {
    const CellSolution *widest, *hottest, *coldest;
} Extremes;

/* How far into velocity space a cell's Maxwellian reaches. */
static double reach_of(const CellSolution *cell, double R)
{
    return vec3_norm(cell->u) + 3 * sqrt(R * cell->temperature);
}

static Extremes extremes_of(const Solution *solution, double R)
{
    const CellSolution *end = solution->cells + solution->cell_count;
    const CellSolution *densest = solution->cells;
    double mean = 0;
    for (const CellSolution *cell = solution->cells; cell < end; cell++) {
        mean += cell->rho / solution->cell_count;
        densest = cell->rho > densest->rho ? cell : densest;
    }
    Extremes found = {densest, densest, densest};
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

void advise_on(const Solution *solution, const VelocityGrid *grid)
{
    const Case *setup = solution->setup;
    const double R = gas_constant(&setup->gas);
    const Extremes gas = extremes_of(solution, R);
    const FaceSolution *wall = hottest_wall(solution, R);
    if (wall && velocities_error(grid, wall->wall_velocity, R * wall->temperature) >
                    0.3 * velocities_error(grid, gas.widest->u, R * gas.widest->temperature))
        velocities_advise(grid, setup, wall->wall_velocity, R * wall->temperature,
                          "the solution's hottest wall");
    else
        velocities_advise(grid, setup, gas.widest->u, R * gas.widest->temperature,
                          "the solution's hottest and fastest gas");
    if (R * gas.coldest->temperature < grid->coldest)
        warning(
            "the gas cools to %.3g K, and the velocity grid resolves nothing below %.3g K; give "
            "[velocities] more points, or refine = 2",
            gas.coldest->temperature, grid->coldest / R);
    const double vibration = gas_bulk(&setup->gas)->vibration_temperature;
    if (vibration > 0 && gas.hottest->temperature > VIBRATING * vibration)
        warning(
            "the gas reaches %.0f K, where vibration (characteristic temperature %.0f K) matters; "
            "the model leaves it out, so temperatures come out too high",
            gas.hottest->temperature, vibration);
}
