/*
 * The gas in the solver's units, which are the flow's own length, thermal speed and density (see
 * libgsis/case/scales.h). The gas constant is then 1, so T stands for R T and p = rho T.
 */
#ifndef GSIS_MODEL_H
#define GSIS_MODEL_H

#include "libgsis/case/case.h"

enum { STATE_SIZE = 6 };
enum { XX, YY, ZZ, XY, YZ, XZ, TENSOR_SIZE };

/* T is translational. A monatomic gas ignores T_rot. */
typedef union {
    struct {
        double p;
        Vec3 u;
        double T, T_rot;
    };
    double at[STATE_SIZE];
} GasState;

/* Flows of the conserved quantities, or their densities. `energy` includes `rotation`. */
typedef union {
    struct {
        double mass;
        Vec3 momentum;
        double energy, rotation;
    };
    double at[STATE_SIZE];
} Flux;

typedef struct {
    double at[TENSOR_SIZE];
} Tensor;

/* What a cell carries beyond equilibrium. */
typedef struct {
    Vec3 q, q_rot; /* heat fluxes of translation and of rotation */
    Tensor stress; /* deviatoric */
} Departure;

typedef struct {
    Gas gas;
    Reference units;
    int dimension;
    bool axisymmetric;
    double viscosity;      /* at T = 1 */
    double rotation;       /* heat capacity of rotation: half its degrees of freedom */
    double keep, keep_rot; /* the share of each heat flux that survives a collision: 1 - Pr */
    double conductivity, conductivity_rot; /* over the viscosity */
    double gamma;
    double coldest; /* no Maxwellian on the velocity grid is colder */
    int unknown_count;
    int unknowns[STATE_SIZE]; /* the components of GasState and Flux that are in use */
} Model;

/* The collision target: one Shakhov distribution, or with rotation the two of Rykov's model. */
typedef struct {
    double rate; /* 1 / tau */
    Vec3 u, q, q_rot;
    int count;
    struct {
        double rho, T, T_rot;
    } part[2];
} Target;

Model model_make(const Case *setup, const Reference *units, int dimension, double coldest);

Target collision_target(const Model *model, const GasState *gas, const Departure *departure);

/* Energy that collisions pass to rotation, in unit volume and time, over p^2 (T - T_rot). */
double rotational_exchange(const Model *model, double T);

static inline double density(const GasState *gas)
{
    return gas->p / gas->T;
}

static inline double viscosity(const Model *model, double T)
{
    return model->viscosity * pow(T, model->gas.omega);
}

static inline double free_path_for(double mu, const GasState *gas)
{
    return mu * sqrt(0.5 * M_PI * gas->T) / gas->p;
}

static inline double mean_free_path(const Model *model, const GasState *gas)
{
    return free_path_for(viscosity(model, gas->T), gas);
}

/* Square metres, or metres in a planar case, in the solver's unit of area. */
static inline double unit_area(const Model *model)
{
    const double L = model->units.length;
    if (model->axisymmetric)
        return 2 * M_PI * L * L;
    return model->dimension == 2 ? L : L * L;
}

static inline Flux conserved(const Model *model, const GasState *gas)
{
    const double rho = density(gas);
    const double rotation = rho * model->rotation * gas->T_rot;
    return (Flux){{rho, vec3_scale(rho, gas->u),
                   1.5 * gas->p + 0.5 * rho * vec3_dot(gas->u, gas->u) + rotation, rotation}};
}

/* a + factor b. Written out, so that the compiler keeps the result in registers. */
static inline Flux flux_step(Flux a, double factor, Flux b)
{
    return (Flux){{a.mass + factor * b.mass, vec3_step(a.momentum, factor, b.momentum),
                   a.energy + factor * b.energy, a.rotation + factor * b.rotation}};
}

static inline Flux flux_scale(double factor, Flux a)
{
    return (Flux){
        {factor * a.mass, vec3_scale(factor, a.momentum), factor * a.energy, factor * a.rotation}};
}

static inline GasState state_step(GasState a, double factor, GasState b)
{
    return (GasState){{a.p + factor * b.p, vec3_step(a.u, factor, b.u), a.T + factor * b.T,
                       a.T_rot + factor * b.T_rot}};
}

static inline Vec3 tensor_apply(const Tensor *tensor, Vec3 a)
{
    const double *t = tensor->at;
    return vec3(t[XX] * a.x + t[XY] * a.y + t[XZ] * a.z, t[XY] * a.x + t[YY] * a.y + t[YZ] * a.z,
                t[XZ] * a.x + t[YZ] * a.y + t[ZZ] * a.z);
}

/* tensor += factor a a */
static inline void tensor_add_square(Tensor *tensor, double factor, Vec3 a)
{
    const double square[TENSOR_SIZE] = {a.x * a.x, a.y * a.y, a.z * a.z,
                                        a.x * a.y, a.y * a.z, a.x * a.z};
    for (int k = 0; k < TENSOR_SIZE; k++)
        tensor->at[k] += factor * square[k];
}

static inline double tensor_trace(const Tensor *tensor)
{
    return tensor->at[XX] + tensor->at[YY] + tensor->at[ZZ];
}

static inline double square(double x)
{
    return x * x;
}

/* Unlike fmin and fmax these compile to one instruction. */
static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double x, double low, double high)
{
    return smaller(larger(x, low), high);
}

#endif
