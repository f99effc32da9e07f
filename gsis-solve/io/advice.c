#include "gsis-solve/io/advice.h"

#include "libgsis/base/error.h"
#include "libgsis/solution/extremes.h"

/* At this share of its characteristic temperature, vibration adds 0.17 R to the heat capacity. */
static const double VIBRATING = 0.2;

void advise_on(const Solution *solution, const VelocityGrid *grid)
{
    const Case *setup = solution->setup;
    const double R = gas_constant(&setup->gas);
    const Extremes gas = solution_extremes(solution);
    const FaceSolution *wall = gas.wall;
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
