#include "gsis-solve/problem/shock_front.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

static ShockFront extreme_streams(const Case *setup, const Model *model)
{
    const Reference *units = &model->units;
    ShockFront front = {0};
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *far = &setup->boundaries[b];
        if (far->kind->emits != EMITS_STREAM || vec3_norm(far->velocity) == 0)
            continue;
        const double T = far->temperature / units->temperature;
        const GasState gas =
            equilibrium_state(model, far->pressure / units->pressure,
                              vec3_scale(1 / units->thermal_speed, far->velocity), T);
        if (!front.present || density(&gas) < density(&front.before))
            front.before = gas;
        if (!front.present || density(&gas) > density(&front.after))
            front.after = gas;
        front.present = true;
    }
    return front;
}

ShockFront shock_front(const Domain *whole, const Case *setup, const Model *model)
{
    const double mean = setup->solver.mean_density / model->units.density;
    ShockFront front = extreme_streams(setup, model);
    if (!front.present || mean <= density(&front.before) || mean >= density(&front.after))
        return (ShockFront){0};
    Keyed *cells = NEW(Keyed, whole->cell_count);
    double surplus = 0; /* of mass, if all were behind the shock */
    for (Index c = 0; c < whole->cell_count; c++) {
        cells[c] = (Keyed){vec3_dot(whole->cells[c].centre, front.before.u), c};
        surplus += whole->cells[c].volume * (density(&front.after) - mean);
    }
    keyed_sort(cells, whole->cell_count);
    for (Index i = 0; i + 1 < whole->cell_count && surplus > 0; i++) {
        surplus -=
            whole->cells[cells[i].index].volume * (density(&front.after) - density(&front.before));
        front.position = 0.5 * (cells[i].key + cells[i + 1].key);
    }
    free(cells);
    return front;
}
