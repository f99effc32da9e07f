#include "gsis-solve/kinetic/reflection.h"

#include "libgsis/boundary/lobe.h"
#include "libgsis/math/dense.h"

#include <float.h>

/* Of a Maxwellian over its peak, below which it adds nothing in double precision. */
static const double LOWEST_LOGARITHM = -45;

/* A shape is not scaled up by more because little of it enters through a face. */
static const double LEAST_ENTERING = 0.1;

/* A shape serves alone while the mean square of its relative correction is below this. */
static const double GOOD_FIT = 0.2;

/* A beam is widened by this share of its normal speed, since its image falls among coarse cells. */
static const double WIDENING = 0.2;

/* The share of the grid's range of energies, at its top, in which a flux loses its trust. */
static const double FADING = 0.25;

static double energy_for_unit_mass(const Flux *flux, Vec3 u)
{
    return motion_in_frame(flux, u) / flux->mass;
}

/*
 * How far a flux has the moments of a gas, from 0 to 1. In a shadow, negative tails can give any
 * moments at all; a sudden change of treatment there would keep the iteration in a cycle.
 */
static double soundness(const HalfRange *rule, Vec3 u, double energy)
{
    const double room = 1 - (energy + vec3_dot(u, u)) / rule->hottest;
    const double share = smaller(energy / rule->coldest, room / FADING);
    return share > 0 ? smaller(share, 1) : 0;
}

/*
 * The Maxwellian that is its own image, and has the drift and the energy of what arrives. These are
 * matched on the grid, so that a gas in equilibrium is told from a weak flow.
 */
void reflection_fit_maxwellian(const HalfRange *discrete, const FaceFlow *face,
                               SpecularPatch *patch)
{
    enum { CORRECTIONS = 4 };
    const Flux *arriving = &face->outgoing;
    HalfRange rule = *discrete;
    rule.last = &(Remembered){0};
    const bool lit = arriving->mass > 0;
    Vec3 u = lit ? vec3_scale(1 / arriving->mass, arriving->momentum) : vec3(0, 0, 0);
    u = vec3_step(u, -vec3_dot(u, patch->normal), patch->normal);
    double energy = lit ? energy_for_unit_mass(arriving, u) : 0;
    const double sound = soundness(&rule, u, energy);
    u = sound > 0 ? vec3_scale(sound, u) : vec3(0, 0, 0);
    energy = (sound > 0 ? sound * energy : 0) + (1 - sound) * 2 * face->emission.T;
    double T = clamp(0.5 * energy, rule.coldest, rule.hottest);
    UnitEmission unit = half_range_emission(&rule, patch->normal, u, T);
    for (int i = 0; i < CORRECTIONS; i++) {
        T = clamp(T * energy / energy_for_unit_mass(&unit.flux, u), rule.coldest, rule.hottest);
        unit = half_range_emission(&rule, patch->normal, u, T);
    }
    const GasState wall = equilibrium_state(rule.model, T, u, T);
    patch->maxwellian = resolved_maxwellian(rule.model, -1 / unit.flux.mass, &wall);
    EACH_MODE (m, lit ? rule.model->mode_count : 0)
        patch->maxwellian.T_mode[m] =
            clamp(arriving->internal[m] / (rule.model->modes[m].capacity * arriving->mass), 0,
                  rule.hottest);
}

enum { INVARIANTS = 5 };

/* Flows into the gas, of the invariants 1, c and the translational energy in a Maxwellian's frame.
 */
typedef struct {
    Vec3 u;
    double hidden; /* the energy that a planar grid does not carry, for unit mass */
    double shape[INVARIANTS], internal[MAX_MODES];
    double weight[INVARIANTS][INVARIANTS]; /* of the weight times each invariant; the upper half */
} Inflow;

static Inflow inflow_about(const TransportPlan *plan, const Maxwellian *gas)
{
    return (Inflow){gas->u, .hidden = shape_of(plan->model).planar ? 0.5 * gas->T : 0};
}

/* `shape` and `weight` are flows of one velocity. */
static inline void add_velocity(Inflow *sums, Vec3 v, int dimension, double shape, double weight)
{
    const Vec3 c = vec3_sub(v, sums->u);
    const double psi[INVARIANTS] = {1, c.x, c.y, dimension == 3 ? c.z : 0,
                                    0.5 * vec3_dot(c, c) + sums->hidden};
#pragma GCC unroll 5
    for (int i = 0; i < INVARIANTS; i++) {
        sums->shape[i] += shape * psi[i];
#pragma GCC unroll 5
        for (int j = i; j < INVARIANTS; j++)
            sums->weight[i][j] += weight * psi[i] * psi[j];
    }
}

static Inflow inflow_of_shape(const TransportPlan *plan, const SpecularPatch *patch,
                              const double *maxwellian, Vec3 normal)
{
    const Quadrature *grid = plan->quadrature;
    const Shape shape = shape_of(plan->model);
    const size_t fields = (size_t)field_count(shape);
    Inflow sums = inflow_about(plan, &patch->maxwellian);
    for (size_t k = 0; k < (size_t)grid->count; k++) {
        const Vec3 v = grid->velocity[k];
        const double rate = -vec3_dot(v, normal) * grid->weight[k];
        if (rate <= 0)
            continue;
        const double *f =
            (vec3_dot(v, patch->normal) < 0 ? patch->values : maxwellian) + k * fields;
        add_velocity(&sums, v, shape.dimension, rate * f[0],
                     rate * (f[0] + SPECULAR_BROADENING * maxwellian[k * fields]));
        if (shape.planar)
            sums.shape[INVARIANTS - 1] += rate * (0.5 * f[1] - sums.hidden * f[0]);
        EACH_MODE (m, shape.modes)
            sums.internal[m] += rate * f[mode_field(shape, m)];
    }
    return sums;
}

static Inflow inflow_of_beam(const TransportPlan *plan, const Maxwellian *beam, Vec3 normal)
{
    const Quadrature *grid = plan->quadrature;
    const double peak = maxwellian_peak(shape_of(plan->model), 1, beam->T);
    Inflow sums = inflow_about(plan, beam);
    for (int k = 0; k < grid->count; k++) {
        const double rate = -vec3_dot(grid->velocity[k], normal) * grid->weight[k];
        const Vec3 c = vec3_sub(grid->velocity[k], beam->u);
        const double exponent = -0.5 * vec3_dot(c, c) / beam->T;
        if (rate > 0 && exponent > LOWEST_LOGARITHM)
            add_velocity(&sums, grid->velocity[k], plan->model->dimension, 0,
                         rate * peak * exp(exponent));
    }
    return sums;
}

/*
 * The factor on the weight with which `scale` times the shape carries the `wanted` flux. `misfit`
 * receives the flux of its square.
 */
static SpecularFactor match(const Inflow *inflow, double scale, Flux wanted, double *misfit)
{
    const Vec3 drift = vec3_step(wanted.momentum, -wanted.mass, inflow->u);
    double missing[INVARIANTS] = {wanted.mass, drift.x, drift.y, drift.z,
                                  motion_in_frame(&wanted, inflow->u)};
    DenseSystem system = {.size = INVARIANTS};
    for (int i = 0; i < INVARIANTS; i++) {
        system.right[i] = missing[i] -= scale * inflow->shape[i];
        for (int j = i; j < INVARIANTS; j++)
            system.matrix[i][j] = system.matrix[j][i] = inflow->weight[i][j];
    }
    dense_solve(&system);
    const double *a = system.right;
    *misfit = 0;
    for (int i = 0; i < INVARIANTS; i++)
        *misfit += a[i] * missing[i];
    SpecularFactor factor = {a[0] + a[4] * inflow->hidden, vec3(a[1], a[2], a[3]),
                             .quadratic = 0.5 * a[4]};
    EACH_MODE (m, MAX_MODES)
        factor.internal[m] = (wanted.internal[m] - scale * inflow->internal[m]) /
                             larger(inflow->weight[0][0], DBL_MIN);
    return factor;
}

/* The Maxwellian at the mean velocity of a flux, with its spread; or else the patch's. */
static Maxwellian beam_of(const HalfRange *rule, const SpecularPatch *patch, Vec3 normal, Flux flux)
{
    const Vec3 u = vec3_scale(1 / flux.mass, flux.momentum);
    const double T = energy_for_unit_mass(&flux, u) / 1.5;
    const double speed = -vec3_dot(u, normal);
    const double sound = soundness(rule, u, T) * clamp(speed / sqrt(rule->coldest), 0, 1);
    const Maxwellian own = {1, patch->maxwellian.u, .T = patch->maxwellian.T};
    if (!(sound > 0))
        return own;
    const double spread = larger(T, rule->coldest) + square(WIDENING * speed);
    return (Maxwellian){1, vec3_step(own.u, sound, vec3_sub(u, own.u)),
                        .T = own.T + sound * (spread - own.T)};
}

/*
 * A narrow shape may lie too far from its place to be corrected, on a coarse grid or at the rim of
 * its patch. Then the face sends its gas back as one beam instead, as far as that needs less
 * correction. Where it needs more, its negative parts would grow from one reflection to the next.
 */
SpecularFace reflection_at(const TransportPlan *plan, const HalfRange *rule,
                           const SpecularPatch *patch, const double *maxwellian, Vec3 normal,
                           Flux arriving)
{
    Flux wanted = arriving;
    wanted.momentum = vec3_mirror(wanted.momentum, normal);
    const Inflow shape = inflow_of_shape(plan, patch, maxwellian, normal);
    const double scale = wanted.mass / larger(shape.shape[0], LEAST_ENTERING);
    double misfit = 0;
    SpecularFace face = {scale, match(&shape, scale, wanted, &misfit), .beam = {.T = 1}};
    const double excess = misfit / (wanted.mass * scale + DBL_MIN) - GOOD_FIT;
    if (excess <= 0)
        return face;
    const Maxwellian gas = beam_of(rule, patch, normal, wanted);
    const Inflow beam = inflow_of_beam(plan, &gas, normal);
    match(&beam, 0, wanted, &misfit);
    const double beam_misfit = misfit * beam.weight[0][0] / square(wanted.mass) - 1;
    const double doubt = 1 / square(excess) + square(square(beam_misfit / (excess + GOOD_FIT)));
    const double share = isfinite(excess) ? 1 / (1 + doubt) : 1;
    if (!(share > 0))
        return face;
    face.scale *= 1 - share;
    face.factor = match(&shape, face.scale, flux_scale(1 - share, wanted), &misfit);
    face.beam = gas;
    face.beam_factor = match(&beam, 0, flux_scale(share, wanted), &misfit);
    return face;
}

Lobe reflection_lobe(const TransportPlan *plan, const HalfRange *rule, const BoundaryFace *face,
                     const FaceFlow *flow)
{
    if (!face->condition.lobed || !(flow->emission.rho > 0))
        return (Lobe){0};
    const Closure closure = wall_emission(face, rule, &flow->outgoing, flow->emission.T);
    if (!(closure.emission.rho > 0))
        return (Lobe){0};
    const Flux wanted = flux_scale(-flow->emission.rho / closure.emission.rho, closure.incoming);
    Maxwellian gas = lobe_maxwellian(face, rule, &closure.incoming, flow->emission.T);
    gas.T += square(WIDENING * vec3_norm(vec3_sub(gas.u, face->velocity)));
    const Inflow inflow = inflow_of_beam(plan, &gas, face->normal);
    double misfit = 0;
    return (Lobe){gas, match(&inflow, 0, wanted, &misfit)};
}
