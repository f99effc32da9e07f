/* The convective and the diffusive flux at a pack of faces, for unit area. */
#ifndef GSIS_SLAU_H
#define GSIS_SLAU_H

#include "gsis-solve/velocities/lanes.h"
#include "libgsis/gas/fields.h"

/* The diffusivity of mass in the correction, over that of momentum. */
static const double MASS_DIFFUSION = 0.35;

/* |x| is rounded off over a fiftieth of the speed that the slowness stands for. */
static const double SOFTNESS = 0.02;

/* A GasState or a Flux in each lane, by the places of their components. */
typedef struct {
    Pack at[STATE_SIZE];
} Packed;

enum { P = AT_P, U = AT_U, T = AT_T, MODES = AT_MODES };
enum { MASS = AT_MASS, MOMENTUM = AT_MOMENTUM, ENERGY = AT_ENERGY };

INLINE bool in_use(Shape shape, int k)
{
    return k == U + 2 ? shape.dimension == 3 : k < MODES + shape.modes;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares k */
#define EACH_COMPONENT(k, shape)                                                                   \
    _Pragma("GCC unroll 12") for (int k = 0; (k) < STATE_SIZE; (k)++) if (in_use(shape, k))
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct {
    Packed along[3];
} PackedGradient;

typedef struct {
    Pack normal[3];
    Pack weight, closeness, per_radius, viscosity, viscosity_slope, slowness, continuum, T;
    Packed carried;
} Faces;

INLINE Pack dot(Shape shape, const Pack *a, const Pack *b)
{
    Pack sum = a[0] * b[0] + a[1] * b[1];
    return shape.dimension == 3 ? sum + a[2] * b[2] : sum;
}

/* a + factor b */
INLINE Packed stepped(Shape shape, Packed a, Pack factor, Packed b)
{
    EACH_COMPONENT (k, shape)
        a.at[k] += factor * b.at[k];
    return a;
}

INLINE Packed difference(Shape shape, Packed a, Packed b)
{
    EACH_COMPONENT (k, shape)
        a.at[k] -= b.at[k];
    return a;
}

INLINE Packed change_along(Shape shape, const PackedGradient *gradient, const Pack *way)
{
    Packed change = {0};
    EACH_COMPONENT (k, shape) {
        const Pack slope[3] = {gradient->along[0].at[k], gradient->along[1].at[k],
                               gradient->along[2].at[k]};
        change.at[k] = dot(shape, slope, way);
    }
    return change;
}

INLINE Pack within(Pack x, Real low, Real high)
{
    return lesser(at_least(x, low), broadcast_pack(high));
}

/* Van Leer's split of the pressure. */
INLINE Pack pressure_share(Pack mach)
{
    const Pack m = within(mach, -1, 1);
    return 0.25 * (2 - m) * (m + 1) * (m + 1);
}

INLINE void add_internal(Packed *flux, int mode, Pack energy)
{
    flux->at[MODES + mode] += energy;
    flux->at[ENERGY] += energy;
}

/* Adds what a flow of mass carries along. */
INLINE void convect(Shape shape, const Model *model, Packed *flux, Pack mass, const Packed *gas)
{
    flux->at[MASS] += mass;
    EACH_AXIS (d, shape.dimension)
        flux->at[MOMENTUM + d] += mass * gas->at[U + d];
    flux->at[ENERGY] += mass * (2.5 * gas->at[T] + 0.5 * dot(shape, &gas->at[U], &gas->at[U]));
    EACH_MODE (m, shape.modes)
        add_internal(flux, m, mass * model->modes[m].capacity * gas->at[MODES + m]);
}

/*
 * Shima and Kitamura's SLAU. Every |x| is smoothed, so that Newton's method converges on gas at
 * rest. In slow flow the pressure term is scaled as Rhie and Chow's, which couples pressure and
 * velocity. Where `shock` nears 1 it gains about half the dissipation of Rusanov's flux.
 */
INLINE Packed slau_flux(Shape shape, const Model *model, const Faces *faces, Pack shock,
                        const Packed *left, const Packed *right)
{
    const Pack rho_l = left->at[P] / left->at[T];
    const Pack rho_r = right->at[P] / right->at[T];
    const Pack v_l = dot(shape, &left->at[U], faces->normal);
    const Pack v_r = dot(shape, &right->at[U], faces->normal);
    const Pack speed_squared =
        0.5 * (dot(shape, &left->at[U], &left->at[U]) + dot(shape, &right->at[U], &right->at[U]));
    const Pack per_sound = 1 / root(0.5 * model->gamma * (left->at[T] + right->at[T]));
    const Pack soft = SOFTNESS * SOFTNESS / (faces->slowness * faces->slowness);
    const Pack abs_l = root(v_l * v_l + soft);
    const Pack abs_r = root(v_r * v_r + soft);
    const Pack mean = (rho_l * abs_l + rho_r * abs_r) / (rho_l + rho_r);
    const Pack parting = within(-v_l * per_sound, 0, 1) * within(v_r * per_sound, 0, 1);
    const Pack margin = at_least(1 - root(speed_squared + soft) * per_sound, 0);
    const Pack subsonic = margin * margin;
    const Pack jump = right->at[P] - left->at[P];
    const Pack mass =
        0.5 * (rho_l * (v_l + mean + parting * (abs_l - mean)) +
               rho_r * (v_r - mean - parting * (abs_r - mean)) - subsonic * faces->slowness * jump);
    const Pack share_l = pressure_share(v_l * per_sound);
    const Pack share_r = pressure_share(-v_r * per_sound);
    const Pack pressure =
        0.5 * ((left->at[P] + right->at[P]) * (1 + (1 - subsonic) * (share_l + share_r - 1)) -
               (share_l - share_r) * jump);
    const Pack spread = root(mass * mass + soft * rho_l * rho_r);
    Packed flux = {0};
    EACH_AXIS (d, shape.dimension)
        flux.at[MOMENTUM + d] = pressure * faces->normal[d];
    const Pack damping = 0.5 * shock * (mean + 1 / per_sound);
    convect(shape, model, &flux, 0.5 * (mass + spread + damping * rho_l), left);
    convect(shape, model, &flux, 0.5 * (mass - spread - damping * rho_r), right);
    return flux;
}

INLINE Pack face_viscosity(const Faces *faces, const Packed *gas)
{
    return faces->viscosity + faces->viscosity_slope * (gas->at[T] - faces->T);
}

/* Adds Newton's and Fourier's laws, Eq. (9). `hoop` is u_r / r. */
INLINE void add_nsf_flux(Shape shape, const Model *model, const Faces *faces, const Packed *gas,
                         const PackedGradient *gradient, Pack hoop, Packed *flux)
{
    const Pack mu = face_viscosity(faces, gas);
    const Packed across = change_along(shape, gradient, faces->normal);
    Pack divergence = hoop;
    EACH_AXIS (d, shape.dimension)
        divergence += gradient->along[d].at[U + d];
    EACH_AXIS (d, shape.dimension) {
        const Pack traction =
            -mu * (across.at[U + d] + dot(shape, &gradient->along[d].at[U], faces->normal) -
                   2.0 / 3 * divergence * faces->normal[d]);
        const Pack frozen = faces->carried.at[MOMENTUM + d];
        flux->at[MOMENTUM + d] += traction;
        flux->at[ENERGY] += traction * (frozen + faces->continuum * (gas->at[U + d] - frozen));
    }
    flux->at[ENERGY] -= mu * model->translation.conductivity * across.at[T];
    EACH_MODE (m, shape.modes)
        add_internal(flux, m, -mu * model->modes[m].conductivity * across.at[MODES + m]);
}

/*
 * Adds those laws and a diffusion of mass: down the gradient of pressure in a dense gas, of density
 * in a rarefied one. Without it, the correction of waves shorter than a mean free path overshoots
 * by 4/3, and grows. In a rarefied gas the coefficients are frozen, as these fluxes far exceed the
 * true ones.
 */
INLINE void add_diffusive_flux(Shape shape, const Model *model, const Faces *faces,
                               const Packed *gas, const PackedGradient *gradient, Packed *flux)
{
    add_nsf_flux(shape, model, faces, gas, gradient, gas->at[U + 1] * faces->per_radius, flux);
    const Packed across = change_along(shape, gradient, faces->normal);
    const Pack slope =
        across.at[P] / gas->at[P] - (1 - faces->continuum) * across.at[T] / gas->at[T];
    *flux = stepped(shape, *flux, -MASS_DIFFUSION * faces->viscosity * slope, faces->carried);
}

#endif
