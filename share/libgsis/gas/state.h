/*
 * The layout of the gas's state, in the solver's units. The gas constant is 1 there, so T stands
 * for R T and p = rho T. Code that needs no physics sees only `at`, an array of STATE_SIZE numbers.
 */
#ifndef GSIS_GAS_STATE_H
#define GSIS_GAS_STATE_H

#include "libgsis/gas/mode.h"
#include "libgsis/math/scalar.h"
#include "libgsis/math/tensor.h"

/* Places in a GasState, whose numbers from AT_T on are all temperatures; and in a Flux. */
enum { AT_P, AT_U, AT_T = AT_U + 3, AT_MODES, STATE_SIZE = AT_MODES + MAX_MODES };
enum { AT_MASS, AT_MOMENTUM, AT_ENERGY = AT_MOMENTUM + 3 };

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares m */
#define EACH_MODE(m, count) for (int m = 0; (m) < MAX_MODES && (m) < (count); (m)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* T is translational. T_mode is a mode's energy as in mode_level, or 1 if the gas lacks it. */
typedef union {
    struct {
        double p;
        Vec3 u;
        double T, T_mode[MAX_MODES];
    };
    double at[STATE_SIZE];
} GasState;

/* Flows of the conserved quantities, or their densities: the W of Eq. (1). */
typedef union {
    struct {
        double mass;
        Vec3 momentum;
        double energy;              /* all of it */
        double internal[MAX_MODES]; /* the part of that in each mode */
    };
    double at[STATE_SIZE];
} Flux;

_Static_assert(sizeof(GasState) == STATE_SIZE * sizeof(double) && sizeof(Flux) == sizeof(GasState),
               "`at` must reach every member");

/* What a cell carries beyond equilibrium: Eq. (2). */
typedef struct {
    Vec3 q, q_mode[MAX_MODES]; /* heat fluxes of translation and of the modes */
    Tensor stress;             /* deviatoric */
} Departure;

/* Eq. (6), with the energies of the modes. */
typedef struct {
    double rho;
    Vec3 u;
    double T, T_mode[MAX_MODES];
} Maxwellian;

static inline double density(const GasState *gas)
{
    return gas->p / gas->T;
}

/* a + factor b. Written out, so that the compiler keeps the result in registers. */
static inline GasState state_step(GasState a, double factor, GasState b)
{
    a.p += factor * b.p;
    a.u = vec3_step(a.u, factor, b.u);
    a.T += factor * b.T;
    EACH_MODE (m, MAX_MODES)
        a.T_mode[m] += factor * b.T_mode[m];
    return a;
}

static inline Flux flux_step(Flux a, double factor, Flux b)
{
    a.mass += factor * b.mass;
    a.momentum = vec3_step(a.momentum, factor, b.momentum);
    a.energy += factor * b.energy;
    EACH_MODE (m, MAX_MODES)
        a.internal[m] += factor * b.internal[m];
    return a;
}

/* With a factor each for the mass, the momentum and the energies. */
static inline Flux flux_scale_each(double mass, double momentum, double energy, Flux a)
{
    a.mass *= mass;
    a.momentum = vec3_scale(momentum, a.momentum);
    a.energy *= energy;
    EACH_MODE (m, MAX_MODES)
        a.internal[m] *= energy;
    return a;
}

static inline Flux flux_scale(double factor, Flux a)
{
    return flux_scale_each(factor, factor, factor, a);
}

/* Adds energy to a mode, and so to the total. */
static inline void flux_add_internal(Flux *flux, int mode, double energy)
{
    flux->internal[mode] += energy;
    flux->energy += energy;
}

/* The energy flux seen from a frame that moves at u. */
static inline double energy_in_frame(const Flux *flux, Vec3 u)
{
    return flux->energy - vec3_dot(u, flux->momentum) + 0.5 * vec3_dot(u, u) * flux->mass;
}

/* The same of translation alone. */
static inline double motion_in_frame(const Flux *flux, Vec3 u)
{
    double energy = energy_in_frame(flux, u);
    EACH_MODE (m, MAX_MODES)
        energy -= flux->internal[m];
    return energy;
}

static inline Departure departure_step(Departure a, double factor, const Departure *b)
{
    a.q = vec3_step(a.q, factor, b->q);
    EACH_MODE (m, MAX_MODES)
        a.q_mode[m] = vec3_step(a.q_mode[m], factor, b->q_mode[m]);
    for (int k = 0; k < TENSOR_SIZE; k++)
        a.stress.at[k] += factor * b->stress.at[k];
    return a;
}

static inline Departure departure_scale(double heat, double stress, Departure a)
{
    a.q = vec3_scale(heat, a.q);
    EACH_MODE (m, MAX_MODES)
        a.q_mode[m] = vec3_scale(heat, a.q_mode[m]);
    for (int k = 0; k < TENSOR_SIZE; k++)
        a.stress.at[k] *= stress;
    return a;
}

/* What the heat fluxes carry through a face. */
static inline Flux conducted(const Departure *departure, Vec3 normal)
{
    Flux flux = {.energy = vec3_dot(departure->q, normal)};
    EACH_MODE (m, MAX_MODES)
        flux_add_internal(&flux, m, vec3_dot(departure->q_mode[m], normal));
    return flux;
}

#endif
