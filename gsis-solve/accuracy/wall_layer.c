/*
 * Under a hot shock layer, a cold wall's own gas collides close to it, and shields it. A cell that
 * holds much of the fall of temperature misses that, and the wall takes too much heat.
 */
#include "gsis-solve/accuracy/unseen.h"

#include "libgsis/base/memory.h"
#include "libgsis/math/scalar.h"

/* Both fit a sphere at Mach 26, from Kn 0.002 to 0.05. The first is the error of a cell that holds
 * the whole layer, and the second the depth, in flights of the wall's gas, from which that counts.
 */
static const double WHOLE_LAYER = 0.7, DEEP = 3;

double *layer_errors(const Survey *survey)
{
    const Mesh *mesh = survey->mesh;
    const Gas *gas = &survey->setup->gas;
    double coldest = HUGE_VAL;
    double hottest = 0;
    for (Index c = 0; c < mesh->cell_count; c++) {
        coldest = smaller(coldest, survey->solution->cells[c].temperature);
        hottest = larger(hottest, survey->solution->cells[c].temperature);
    }
    double *errors = NEW(double, survey->solution->face_count);
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const MeshFace *face = &mesh->faces[f];
        const CellSolution *cell = &survey->solution->cells[face->owner];
        const double wall = survey_face(survey, f)->temperature;
        const double fall = cell->temperature - wall;
        if (!boundary_grips(survey_condition(survey, f)) || fall == 0)
            continue;
        const double flight = sqrt(2 * gas_constant(gas) * wall) *
                              gas_viscosity(gas, cell->temperature) /
                              (cell->rho * gas_constant(gas) * cell->temperature);
        const double depth =
            vec3_dot(vec3_sub(face->centre, mesh->cells[face->owner].centre), face->normal);
        const double held = fall / ((fall > 0 ? hottest : coldest) - wall);
        errors[f - mesh->interior_face_count] = WHOLE_LAYER * held *
                                                square(fall / (cell->temperature + wall)) /
                                                (1 + square(DEEP * flight / depth));
    }
    return errors;
}
