#include "gsis-solve/kinetic/tally.h"

/* Where round-off or a negative Shakhov tail empties a cell, it keeps this much of its state. */
static const double LEAST_SHARE = 1e-3;
static const double EMPTIEST = 1e-14;

/* Moments about some velocity: of 1, c, c c, c^2 c, and of rotational energy with 1 and c. */
typedef struct {
    double mass;
    Vec3 first;
    Tensor second;
    Vec3 third;
    double rotation;
    Vec3 rotation_first;
} Moments;

static Moments unpack(Shape shape, const double *t)
{
    const bool spatial = shape.dimension == 3;
    const double *r = t + rotation_moment(shape);
    Moments moments = {
        .mass = t[M_MASS],
        .first = vec3(t[M_X], t[M_Y], spatial ? t[M_Z] : 0),
        .second = {{t[M_XX], t[M_YY], t[M_ZZ], t[M_XY], spatial ? t[M_YZ] : 0,
                    spatial ? t[M_XZ] : 0}},
        .third = vec3(t[M_EX], t[M_EY], spatial ? t[M_EZ] : 0),
    };
    if (shape.rotation) {
        moments.rotation = r[0];
        moments.rotation_first = vec3(r[1], r[2], spatial ? r[3] : 0);
    }
    return moments;
}

/* The moments in a frame that moves at u. */
static Moments shifted(Moments m, Vec3 u)
{
    Moments s = m;
    s.first = vec3_step(m.first, -m.mass, u);
    const Vec3 a = vec3_step(m.first, -0.5 * m.mass, u);
    const double mixed[TENSOR_SIZE] = {2 * a.x * u.x,         2 * a.y * u.y,
                                       2 * a.z * u.z,         a.x * u.y + a.y * u.x,
                                       a.y * u.z + a.z * u.y, a.x * u.z + a.z * u.x};
    for (int k = 0; k < TENSOR_SIZE; k++)
        s.second.at[k] -= mixed[k];
    s.third = vec3_step(m.third, -2, tensor_apply(&m.second, u));
    s.third = vec3_step(s.third, vec3_dot(u, u), m.first);
    s.third = vec3_step(s.third, -tensor_trace(&s.second), u);
    s.rotation_first = vec3_step(m.rotation_first, -m.rotation, u);
    return s;
}

/* The moments must be about the target's own velocity. */
static void add_target(Moments *m, const Model *model, const Target *target, double share)
{
    for (int i = 0; i < target->count; i++) {
        const double rho = share * target->part[i].rho;
        m->mass += rho;
        for (int k = XX; k <= ZZ; k++)
            m->second.at[k] += rho * target->part[i].T;
        m->rotation += rho * model->rotation * target->part[i].T_rot;
    }
    m->third = vec3_step(m->third, 2 * share, target->q);
    m->rotation_first = vec3_step(m->rotation_first, share, target->q_rot);
}

void tally_read_cell(const Model *model, const double *tally, double span, GasState *gas,
                     Departure *departure)
{
    const Target target = collision_target(model, gas, departure);
    Moments m = shifted(unpack(shape_of(model), tally), target.u);
    add_target(&m, model, &target, analytic_share(&target, span));
    const Vec3 drift = vec3_scale(1 / m.mass, m.first);
    m = shifted(m, drift);
    const double p = tensor_trace(&m.second) / 3;
    if (m.mass < EMPTIEST || p < LEAST_SHARE * model->coldest * m.mass) {
        gas->p = larger(m.mass, larger(LEAST_SHARE * density(gas), EMPTIEST)) * gas->T;
        *departure = (Departure){0};
        return;
    }
    gas->p = p;
    gas->u = vec3_add(target.u, drift);
    gas->T = p / m.mass;
    gas->T_rot = model->rotation > 0
                     ? larger(m.rotation / (model->rotation * m.mass), LEAST_SHARE * gas->T)
                     : 1;
    *departure = (Departure){vec3_scale(0.5, m.third), m.rotation_first, m.second};
    for (int k = XX; k <= ZZ; k++)
        departure->stress.at[k] -= p;
}

Flux tally_read_outflow(Shape shape, const double *tally, int side)
{
    const double *t = tally + tally_size(shape, side);
    const double rotation = shape.rotation ? t[flux_count(shape) - 1] : 0;
    return (Flux){{t[F_MASS], vec3(t[F_X], t[F_Y], shape.dimension == 3 ? t[F_Z] : 0),
                   0.5 * t[F_ENERGY] + rotation, rotation}};
}
