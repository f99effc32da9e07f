/* The velocities part of a bundle. The grid's quality is judged in quality.c. */
#include "libgsis/velocities/velocities.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

static const char *const SPACE_NAMES[] = {
    [VELOCITIES_PLANAR] = "planar",
    [VELOCITIES_SPATIAL] = "spatial",
    [VELOCITIES_CYLINDRICAL] = "cylindrical",
};

VelocitySpace velocity_space_of(const Case *setup, int dimension)
{
    if (dimension == 3)
        return VELOCITIES_SPATIAL;
    return setup->geometry == GEOMETRY_AXISYMMETRIC ? VELOCITIES_CYLINDRICAL : VELOCITIES_PLANAR;
}

/* The datasets of one set of points. */
typedef struct {
    const char *angles, *velocity, *weight;
} Names;

static const Names OWN = {"velocities/angles", "velocities/velocity", "velocities/weight"};
static const Names COARSER = {"velocities/coarser/angles", "velocities/coarser/velocity",
                              "velocities/coarser/weight"};

static void write_points(Bundle *bundle, Names names, const VelocityGrid *grid)
{
    const size_t count = (size_t)grid->count;
    bundle_write_number(bundle, names.angles, grid->angles);
    bundle_write_array(bundle, names.velocity, ELEMENT_DOUBLE, grid->velocity, count, 3);
    bundle_write_array(bundle, names.weight, ELEMENT_DOUBLE, grid->weight, count, 1);
}

void velocities_write(Bundle *bundle, const VelocityGrid *grid)
{
    bundle_write_text(bundle, "velocities/space", SPACE_NAMES[grid->space]);
    bundle_write_text(bundle, "velocities/description", grid->description);
    bundle_write_number(bundle, "velocities/coldest", grid->coldest);
    if (grid->long_flights)
        bundle_write_number(bundle, "velocities/long_flights", 1);
    write_points(bundle, OWN, grid);
    if (grid->coarser)
        write_points(bundle, COARSER, grid->coarser);
}

static VelocitySpace read_space(const Bundle *bundle)
{
    char *name = bundle_read_text(bundle, "velocities/space");
    int space = VELOCITIES_CYLINDRICAL;
    while (space >= 0 && strcmp(name, SPACE_NAMES[space]) != 0)
        space--;
    free(name);
    if (space < 0)
        bundle_fail_damaged(bundle, "velocities/space");
    return (VelocitySpace)space;
}

static bool is_sound(const VelocityGrid *grid)
{
    for (int k = 0; k < grid->count; k++) {
        const double speed = vec3_norm(grid->velocity[k]);
        if (!(isfinite(speed) && speed > 0 && isfinite(grid->weight[k]) && grid->weight[k] > 0))
            return false;
    }
    if (grid->space == VELOCITIES_CYLINDRICAL &&
        (grid->angles < 2 || grid->angles % 2 != 0 || grid->count % grid->angles != 0))
        return false;
    return isfinite(grid->coldest) && grid->coldest > 0;
}

static VelocityGrid *read_grid(const Bundle *bundle, Names names)
{
    const size_t count = bundle_rows(bundle, names.weight);
    const double angles = bundle_read_number(bundle, names.angles);
    if (count == 0 || count > MAX_VELOCITIES || !(angles >= 0 && angles <= (double)count))
        bundle_fail_damaged(bundle, "velocities");

    VelocityGrid *grid = NEW(VelocityGrid, 1);
    grid->space = read_space(bundle);
    grid->description = bundle_read_text(bundle, "velocities/description");
    grid->count = (int)count;
    grid->angles = (int)angles;
    grid->coldest = bundle_read_number(bundle, "velocities/coldest");
    grid->long_flights = bundle_holds(bundle, "velocities/long_flights");
    grid->velocity = bundle_read_array(bundle, names.velocity, ELEMENT_DOUBLE, count, 3);
    grid->weight = bundle_read_array(bundle, names.weight, ELEMENT_DOUBLE, count, 1);
    if (!is_sound(grid))
        bundle_fail_damaged(bundle, "velocities");
    return grid;
}

VelocityGrid *velocities_read(const Bundle *bundle)
{
    bundle_require(bundle, PART_VELOCITIES);
    VelocityGrid *grid = read_grid(bundle, OWN);
    if (bundle_holds(bundle, COARSER.weight))
        grid->coarser = read_grid(bundle, COARSER);
    return grid;
}

void velocities_free(VelocityGrid *grid)
{
    if (!grid)
        return;
    velocities_free(grid->coarser);
    free(grid->description);
    free(grid->velocity);
    free(grid->weight);
    free(grid);
}
