#include "vgrid/adapt.h"

#include "libgsis/solution/extremes.h"

static void add_found(Demand *demand, const Case *setup, StateKind kind, Vec3 u, double T,
                      const char *what)
{
    const Reference *scales = &demand->outline.scales;
    const Vec3 velocity =
        vec3_scale(1 / scales->thermal_speed, frame_into(&demand->outline.frame, u));
    const double RT = gas_constant(&setup->gas) * T;
    /* The grid keeps its symmetry, so what lies across a mirror counts in all directions. */
    GridState state = {kind, velocity, .temperature = RT / pow(scales->thermal_speed, 2)};
    for (int d = 0; d < 3; d++)
        if (demand->mirrored[d]) {
            state.spread = hypot(state.spread, velocity.at[d]);
            state.velocity.at[d] = 0;
        }
    demand_add(demand, state, what, NULL);
}

void demand_adapt(Demand *demand, const Case *setup, const char *path)
{
    Bundle *bundle = bundle_open(path);
    Solution *solution = solution_read(bundle);
    const Extremes found = solution_extremes(solution);
    add_found(demand, setup, STATE_PASSING, found.widest->u, found.widest->temperature,
              "the solution's hottest and fastest gas");
    add_found(demand, setup, STATE_PASSING, found.coldest->u, found.coldest->temperature,
              "the solution's coldest gas");
    if (found.wall)
        add_found(demand, setup, STATE_WALL, found.wall->wall_velocity, found.wall->temperature,
                  "the solution's hottest wall");
    solution_free(solution);
    bundle_close(bundle);
}
