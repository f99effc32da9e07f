#include "gsis-solve/kinetic/tally.h"

#include "libgsis/gas/moments.h"

static Moments unpack(Shape shape, const double *t)
{
    const bool spatial = shape.dimension == 3;
    Moments moments = {
        .mass = t[M_MASS],
        .first = vec3(t[M_X], t[M_Y], spatial ? t[M_Z] : 0),
        .second = {{t[M_XX], t[M_YY], t[M_ZZ], t[M_XY], spatial ? t[M_YZ] : 0,
                    spatial ? t[M_XZ] : 0}},
        .third = vec3(t[M_EX], t[M_EY], spatial ? t[M_EZ] : 0),
    };
    EACH_MODE (m, shape.modes) {
        const double *own = t + mode_moment(shape, m);
        moments.internal[m] = own[0];
        moments.internal_first[m] = vec3(own[1], own[2], spatial ? own[3] : 0);
    }
    return moments;
}

void tally_read_cell(const Model *model, const double *tally, double span, GasState *gas,
                     Departure *departure)
{
    const Target target = collision_target(model, gas, departure);
    moments_to_state(model, unpack(shape_of(model), tally), &target, analytic_share(&target, span),
                     gas, departure);
}

Flux tally_read_outflow(Shape shape, const double *tally, int side)
{
    const double *t = tally + tally_size(shape, side);
    Flux flux = {.mass = t[F_MASS],
                 .momentum = vec3(t[F_X], t[F_Y], shape.dimension == 3 ? t[F_Z] : 0),
                 .energy = 0.5 * t[F_ENERGY]};
    EACH_MODE (m, shape.modes)
        flux_add_internal(&flux, m, t[mode_flux(shape, m)]);
    return flux;
}
