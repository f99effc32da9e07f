/* The flux of the synthetic equations through an interior face, for unit area. */
#ifndef GSIS_SYNTHETIC_FLUX_H
#define GSIS_SYNTHETIC_FLUX_H

#include "gsis-solve/synthetic/gradient.h"
#include "gsis-solve/tune.h"

/* The normal points from left to right. The left cell is owned. */
typedef struct {
    Index left, right;
    int side, twin;
    Vec3 normal, arm, reach;
    double area;
    double weight;     /* of the right cell, when interpolating */
    double closeness;  /* 1 / the distance between the centres, along the normal */
    double per_radius; /* zero unless axisymmetric */

    /* Set after each kinetic step. */
    double viscosity, viscosity_slope; /* mu = viscosity + slope * T */
    double slowness;                   /* 1 / the speed that scales SLAU's pressure term */
    double order;                      /* 1 for second order, falling to 0 in thin cells */
} Face;

#define FLUX_INLINE static inline __attribute__((always_inline))

static inline double soft_abs(double x, double softness_squared)
{
    return sqrt(x * x + softness_squared);
}

/* Van Leer's split of the pressure. */
static inline double pressure_share(double mach)
{
    const double m = clamp(mach, -1, 1);
    return 0.25 * (2 - m) * square(m + 1);
}

/*
 * Shima and Kitamura's SLAU. Every |x| is smoothed, so that Newton's method converges on gas at rest.
 * In slow flow the pressure term is scaled as Rhie and Chow's, which couples pressure and velocity.
 */
FLUX_INLINE Flux slau_flux(const Model *model, const Face *face, const GasState *left,
                           const GasState *right)
{
    const double rho_l = density(left);
    const double rho_r = density(right);
    const double v_l = vec3_dot(left->u, face->normal);
    const double v_r = vec3_dot(right->u, face->normal);
    const double kinetic_l = 0.5 * vec3_dot(left->u, left->u);
    const double kinetic_r = 0.5 * vec3_dot(right->u, right->u);
    const double per_sound = 1 / sqrt(0.5 * model->gamma * (left->T + right->T));
    const double slowness = larger(per_sound, face->slowness);
    const double soft = square(TUNE(SOFT, 0.02) / slowness);
    const double abs_l = soft_abs(v_l, soft);
    const double abs_r = soft_abs(v_r, soft);
    const double mean = (rho_l * abs_l + rho_r * abs_r) / (rho_l + rho_r);
    const double parting = clamp(-v_l * per_sound, 0, 1) * clamp(v_r * per_sound, 0, 1);
    const double subsonic =
        square(1 - smaller(1, sqrt(kinetic_l + kinetic_r + soft) * per_sound));
    const double mass = 0.5 * (rho_l * (v_l + mean + parting * (abs_l - mean)) +
                               rho_r * (v_r - mean - parting * (abs_r - mean)) -
                               subsonic * slowness * (right->p - left->p));
    const double share_l = pressure_share(v_l * per_sound);
    const double share_r = pressure_share(-v_r * per_sound);
    const double pressure = 0.5 * ((left->p + right->p) * (1 + (1 - subsonic) * (share_l + share_r - 1)) +
                                   (share_l - share_r) * (left->p - right->p));
    const double spread = soft_abs(mass, soft * rho_l * rho_r);
    const double from_l = 0.5 * (mass + spread);
    const double from_r = 0.5 * (mass - spread);
    const double rotation = model->rotation * (from_l * left->T_rot + from_r * right->T_rot);
    return (Flux){{mass,
                   vec3_step(vec3_step(vec3_scale(pressure, face->normal), from_l, left->u), from_r,
                             right->u),
                   from_l * (2.5 * left->T + kinetic_l) + from_r * (2.5 * right->T + kinetic_r) + rotation,
                   rotation}};
}

/* What a stress, given as its traction, and the heat fluxes along the normal carry. */
static inline Flux departure_flux(Vec3 traction, double heat, double heat_rot, Vec3 u)
{
    return (Flux){{0, traction, vec3_dot(traction, u) + heat + heat_rot, heat_rot}};
}

/* Newton's and Fourier's laws. `hoop` is u_r / r. */
FLUX_INLINE Flux nsf_flux(const Model *model, Vec3 normal, double mu, Vec3 u,
                          const Gradient *gradient, double hoop, int dimension)
{
    const GasState across = increment_along(gradient, normal, dimension);
    Vec3 strain = across.u;
    double divergence = hoop;
    for (int d = 0; d < dimension; d++) {
        strain.at[d] += vec3_dot(gradient->along[d].u, normal);
        divergence += gradient->along[d].u.at[d];
    }
    return departure_flux(vec3_scale(-mu, vec3_step(strain, -2.0 / 3 * divergence, normal)),
                          -mu * model->conductivity * across.T,
                          -mu * model->conductivity_rot * across.T_rot, u);
}

/*
 * Newton's and Fourier's laws, and a diffusion of mass down the pressure gradient. Without that, the
 * correction of pressure waves shorter than a mean free path overshoots by 4/3, and grows.
 */
FLUX_INLINE Flux diffusive_flux(const Model *model, const Face *face, const GasState *gas,
                                const Gradient *gradient, int dimension)
{
    const double mu = face->viscosity + face->viscosity_slope * gas->T;
    Flux flux = nsf_flux(model, face->normal, mu, gas->u, gradient, gas->u.y * face->per_radius, dimension);
    const double mass = -TUNE(MASSD, 0.5) * mu * increment_along(gradient, face->normal, dimension).p / gas->p;
    const double rotation = model->rotation * gas->T_rot;
    return flux_step(flux, mass,
                     (Flux){{1, gas->u, 2.5 * gas->T + 0.5 * vec3_dot(gas->u, gas->u) + rotation, rotation}});
}

static inline GasState interpolated(const Face *face, const GasState *left, const GasState *right)
{
    return state_step(*left, face->weight, state_step(*right, -1, *left));
}

/* The gradient that a difference between the two centres makes on its own. */
FLUX_INLINE Gradient compact_gradient(const Face *face, const GasState *difference, int dimension)
{
    Gradient gradient = {0};
    for (int d = 0; d < dimension; d++)
        gradient.along[d] =
            state_step(gradient.along[d], face->closeness * face->normal.at[d], *difference);
    return gradient;
}

typedef struct {
    GasState left, right;
    GasState missed; /* of the difference between the cells, by their mean gradient */
} Reconstruction;

/*
 * Linear reconstruction. A slope is switched off smoothly where it misses the neighbour's value by
 * more than about a tenth: at a shock, and never at a smooth extremum.
 */
FLUX_INLINE Reconstruction reconstruct(const Face *face, const GasState *gas,
                                       const Gradient *gradients, double order, int dimension)
{
    const GasState *left = &gas[face->left];
    const GasState *right = &gas[face->right];
    const Gradient *slope_l = &gradients[face->left];
    const Gradient *slope_r = &gradients[face->right];
    const GasState difference = state_step(*right, -1, *left);
    const GasState miss_l = state_step(difference, -1, increment_along(slope_l, face->reach, dimension));
    const GasState miss_r = state_step(difference, -1, increment_along(slope_r, face->reach, dimension));
    const double per_p = 0.5 * (left->p + right->p) / (left->p * right->p);
    const double per_T = 2 / (left->T + right->T);
    const double sharpness = TUNE(SHARP, 50);
    Reconstruction result = {
        state_step(*left, order / (1 + sharpness * relative_size(&miss_l, per_p, per_T)),
                   increment_along(slope_l, face->arm, dimension)),
        state_step(*right, order / (1 + sharpness * relative_size(&miss_r, per_p, per_T)),
                   increment_along(slope_r, vec3_sub(face->arm, face->reach), dimension)),
        interpolated(face, &miss_l, &miss_r),
    };
    result.left.p = larger(result.left.p, 0.1 * left->p);
    result.left.T = larger(result.left.T, 0.1 * left->T);
    result.right.p = larger(result.right.p, 0.1 * right->p);
    result.right.T = larger(result.right.T, 0.1 * right->T);
    return result;
}

FLUX_INLINE Flux face_flux(const Model *model, const Face *face, const GasState *gas,
                           const Gradient *gradients, int dimension)
{
    const Reconstruction at = reconstruct(face, gas, gradients, face->order, dimension);
    Gradient gradient = compact_gradient(face, &at.missed, dimension);
    for (int d = 0; d < dimension; d++)
        gradient.along[d] = state_step(
            gradient.along[d], 1,
            interpolated(face, &gradients[face->left].along[d], &gradients[face->right].along[d]));
    const GasState mean = interpolated(face, &gas[face->left], &gas[face->right]);
    return flux_step(slau_flux(model, face, &at.left, &at.right), 1,
                     diffusive_flux(model, face, &mean, &gradient, dimension));
}

/* The first-order flux, whose Jacobian preconditions. */
FLUX_INLINE Flux compact_flux(const Model *model, const Face *face, const GasState *left,
                              const GasState *right, int dimension)
{
    const GasState difference = state_step(*right, -1, *left);
    const GasState mean = interpolated(face, left, right);
    const Gradient gradient = compact_gradient(face, &difference, dimension);
    return flux_step(slau_flux(model, face, left, right), 1,
                     diffusive_flux(model, face, &mean, &gradient, dimension));
}

#endif
