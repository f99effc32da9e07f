#include "libgsis/gas/fields.h"

void tabulate_maxwellian(const Model *model, const Maxwellian *gas, const Vec3 *velocities,
                         int count, double *fields)
{
    const Shape shape = shape_of(model);
    const double peak = maxwellian_peak(shape, gas->rho, gas->T);
    for (int k = 0; k < count; k++, fields += field_count(shape)) {
        const Vec3 c = vec3_sub(velocities[k], gas->u);
        fields[0] = peak * exp(-0.5 * vec3_dot(c, c) / gas->T);
        if (shape.planar)
            fields[1] = fields[0] * gas->T;
        EACH_MODE (m, shape.modes)
            fields[mode_field(shape, m)] = fields[0] * model->modes[m].capacity * gas->T_mode[m];
    }
}
