#include "gsis-solve/io/mirrors.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* With fewer reflections their blur is a few per cent. What a wall drives is more sensitive. */
static const double MOST_REFLECTIONS = 1, MOST_IF_DRIVEN = 0.25;

/*
 * The flow of the molecules that are mirrored and reach the next wall, over that of all which start
 * afresh: from a wall, an opening or a collision. `mirrored` receives the first for each boundary.
 */
static double mean_reflections(const Run *run, const Flow *flow, double *mirrored)
{
    const Domain *piece = &run->partition.piece;
    double fresh = 0;
    for (Index b = 0; b < piece->boundary_count; b++) {
        const Side *side = boundary_side(piece, b);
        const Reflection reflection = run->problem.reflections[side->condition];
        const FaceFlow *face = &flow->faces[b];
        const Index cell = piece->boundary[b].cell;
        const double path = mean_free_path(&run->model, &flow->gas[cell]);
        const double width = smaller(piece->cells[cell].width, run->problem.facts.span);
        const double specular = side->area * reflection.specular * face->outgoing.mass;
        const double onward = specular * path / (path + width);
        fresh += side->area * (face->outgoing.mass - face->net.mass) -
                 (reflection.on_grid ? specular : onward);
        mirrored[side->condition] += reflection.on_grid ? 0 : onward;
    }
    team_sum(TEAM_ALL, mirrored, (size_t)run->setup->boundary_count);
    double sum = 0;
    for (int b = 0; b < run->setup->boundary_count; b++)
        sum += mirrored[b];
    return sum / all_sum(fresh);
}

void advise_on_mirrors(const Run *run, const Flow *flow)
{
    double *mirrored = NEW(double, run->setup->boundary_count);
    const double reflections = mean_reflections(run, flow, mirrored);
    int most = 0;
    bool driven = false;
    for (int b = 0; b < run->setup->boundary_count; b++) {
        most = mirrored[b] > mirrored[most] ? b : most;
        driven = driven || boundary_slides(&run->setup->boundaries[b]);
    }
    if (is_root() && reflections > (driven ? MOST_IF_DRIVEN : MOST_REFLECTIONS))
        warning("a molecule makes %.2g specular reflections in a row, most of them at \"%s\", and "
                "each blurs its path; %s. To see the trend, solve again on a finer mesh, and with "
                "refine = 2",
                reflections, run->setup->boundaries[most].name,
                driven ? "a torque or a compression may be tens of per cent too high"
                       : "totals may be a few per cent off");
    free(mirrored);
}
