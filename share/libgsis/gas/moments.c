#include "libgsis/gas/moments.h"

/* Where round-off or a negative Shakhov tail empties a cell, it keeps this much of its state. */
static const double LEAST_SHARE = 1e-3;
static const double EMPTIEST = 1e-14;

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
    EACH_MODE (i, MAX_MODES)
        s.internal_first[i] = vec3_step(m.internal_first[i], -m.internal[i], u);
    return s;
}

/* The moments must be about the target's own velocity. */
static void add_target(Moments *m, const Model *model, const Target *target, double share)
{
    for (const Maxwellian *part = target->part; part <= target->part + model->mode_count; part++) {
        const double rho = share * part->rho;
        m->mass += rho;
        for (int k = XX; k <= ZZ; k++)
            m->second.at[k] += rho * part->T;
        EACH_MODE (i, model->mode_count)
            m->internal[i] += rho * model->modes[i].capacity * part->T_mode[i];
    }
    m->third = vec3_step(m->third, 2 * share, target->q);
    EACH_MODE (i, model->mode_count)
        m->internal_first[i] = vec3_step(m->internal_first[i], share, target->q_mode[i]);
}

void moments_to_state(const Model *model, Moments moments, const Target *target, double share,
                      GasState *gas, Departure *departure)
{
    Moments m = shifted(moments, target->part[0].u);
    add_target(&m, model, target, share);
    const Vec3 drift = vec3_scale(1 / m.mass, m.first);
    m = shifted(m, drift);
    const double p = tensor_trace(&m.second) / 3;
    if (m.mass < EMPTIEST || p < LEAST_SHARE * model->coldest * m.mass) {
        gas->p = larger(m.mass, larger(LEAST_SHARE * density(gas), EMPTIEST)) * gas->T;
        *departure = (Departure){0};
        return;
    }
    gas->p = p;
    gas->u = vec3_add(target->part[0].u, drift);
    gas->T = p / m.mass;
    *departure = (Departure){.q = vec3_scale(0.5, m.third), .stress = m.second};
    for (int k = XX; k <= ZZ; k++)
        departure->stress.at[k] -= p;
    EACH_MODE (i, model->mode_count) {
        gas->T_mode[i] =
            larger(m.internal[i] / (model->modes[i].capacity * m.mass), LEAST_SHARE * gas->T);
        departure->q_mode[i] = m.internal_first[i];
    }
}
