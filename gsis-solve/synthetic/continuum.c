#include "gsis-solve/synthetic/continuum.h"

#include "gsis-solve/synthetic/departure.h"

/*
 * Between a cell's centre and its face, the gradient is this share the face's own and the rest the
 * cell's one-sided one. That is exact for a parabola on even cells.
 */
static const double FACE_SHARE = 0.75;

/*
 * What the Knudsen layer of a diffuse wall adds to Maxwell's slip, jump and creep. They give the
 * coefficients 1.017, 1.303 / Pr and, for BGK and Shakhov, 0.766 and 1.175 of the half-space
 * problems, and fall in proportion to the accommodation.
 */
static const double MORE_SLIP = 0.148, MORE_JUMP = 0.176, MORE_CREEP = 0.533, SHAKHOV_CREEP = 0.102;

/*
 * The gas in the Knudsen layer lags behind the creep, so a duct carries 1 / (1 + LAG / delta) of a
 * plug flow: within 0.3% of the Shakhov model between plates at delta 10 and 100.
 */
static const double LAG = 2;

/*
 * A false pressure at an opening drains at this share of the viscous speed d dp / mu, and in a cell
 * longer than the duct is wide no faster than through Poiseuille's resistance. The answers do not
 * care within a factor of 3, but a stiffer drain slows the inner solver.
 */
static const double DRAINAGE = 0.3, DUCT_RESISTANCE = 30;

/* The gas between a cell's centre and its face. */
typedef struct {
    const Model *model;
    const Continuum *fixed;
    const NearbyGas *gas;
    Vec3 normal;
    Grip grip;
    double internal_grip; /* the same of the modes' energy */
    double conductance;   /* the viscosity over the distance */
    Departure nsf; /* limited as the face's state is, or a steep slope would drain a cold cell */
} Layer;

static Vec3 along_face(const Layer *layer, Vec3 a)
{
    return vec3_step(a, -vec3_dot(a, layer->normal), layer->normal);
}

/* The conductance of the Knudsen layer, for an accommodation a, in series with the cell's. */
static double in_series(const Layer *layer, double a, double more, double capacity,
                        double conductance)
{
    const double knudsen =
        capacity * layer->fixed->impingement * 2 * a / ((2 - a) * (1 + more * a));
    return knudsen * conductance / (knudsen + conductance);
}

/* The shear stress on a face that drags the gas along at `velocity`. */
static Vec3 shear_stress(const Layer *layer, Vec3 velocity)
{
    const Vec3 lead = vec3_step(vec3_sub(layer->gas->face.u, velocity), 1 / layer->conductance,
                                tensor_apply(&layer->nsf.stress, layer->normal));
    return vec3_scale(in_series(layer, layer->grip.momentum, MORE_SLIP, 1, layer->conductance),
                      along_face(layer, lead));
}

/* The heat that reaches a face at T_w is conductance * (T - T_w). */
typedef struct {
    double conductance, T;
} HeatPath;

static HeatPath translational_heat(const Layer *layer)
{
    const double conductance = layer->conductance * layer->model->translation.conductivity;
    return (HeatPath){in_series(layer, layer->grip.heat, MORE_JUMP, 2, conductance),
                      layer->gas->face.T + vec3_dot(layer->nsf.q, layer->normal) / conductance};
}

/* Internal energy diffuses through the Knudsen layer as momentum does. */
static HeatPath internal_heat(const Layer *layer, int m)
{
    const EnergyStore *mode = &layer->model->modes[m];
    const double conductance = layer->conductance * mode->conductivity;
    return (HeatPath){
        in_series(layer, layer->internal_grip, MORE_SLIP, mode->capacity, conductance),
        layer->gas->face.T_mode[m] + vec3_dot(layer->nsf.q_mode[m], layer->normal) / conductance};
}

static Flux conducted_to(const Layer *layer, double T)
{
    const HeatPath translation = translational_heat(layer);
    Flux flux = {.energy = translation.conductance * (translation.T - T)};
    EACH_MODE (m, layer->model->mode_count) {
        const HeatPath path = internal_heat(layer, m);
        flux_add_internal(&flux, m,
                          path.conductance * (path.T - mode_equilibrium(layer->model, m, T)));
    }
    return flux;
}

/* The wall's own closure finds it, from molecules that would bring the same heat near the guess. */
static double wall_temperature(const Layer *layer, const BoundaryFace *face, double friction,
                               double guess)
{
    const Model *model = layer->model;
    if (!solves_temperature(&face->condition))
        return face->condition.T > 0 ? face->condition.T : guess;
    const HalfRange rule = half_range_continuous(model);
    double conductance = translational_heat(layer).conductance;
    EACH_MODE (m, model->mode_count)
        conductance += internal_heat(layer, m).conductance * mode_slope(model, m, guess);
    const double mass = conductance / (2 + internal_capacity(model, guess));
    const Flux arriving = {.mass = mass,
                           .energy = conducted_to(layer, guess).energy + friction +
                                     mass * (2 * guess + internal_energy(model, guess))};
    BoundaryFace diffuse = {.condition = face->condition, .normal = face->normal};
    diffuse.condition.specular = diffuse.condition.sticking = 0;
    diffuse.condition.lobed = NULL;
    return close_face(&diffuse, &rule, &(Arrival){arriving, layer->gas->inside, guess}).emission.T;
}

/* Gas leaves as it is, and enters at T with no velocity along the face. */
static Flux convected(const Layer *layer, double mass, double T)
{
    const GasState *inside = &layer->gas->face;
    const GasState outside = equilibrium_state(layer->model, inside->p,
                                               vec3_scale(mass * T / inside->p, layer->normal), T);
    /* Where diffusion outweighs convection both are alike, and their mean keeps this smooth. */
    const double upwind = 0.5 * mass / sqrt(square(mass) + square(layer->conductance));
    Flux flux = {0};
    for (int side = 0; side < 2; side++) {
        const GasState *gas = side ? &outside : inside;
        Flux carried = conserved(layer->model, gas);
        carried.energy += gas->p;
        flux = flux_step(flux, mass * (0.5 + (side ? -upwind : upwind)) / density(gas), carried);
    }
    return flux;
}

/*
 * Thermal creep. A given temperature has steps, which the gradient in the cells would not add up
 * to. An unknown one is smooth, and follows the gas.
 */
static Vec3 creep_velocity(const Layer *layer, const BoundaryFace *face)
{
    const Model *model = layer->model;
    const GasState *gas = &layer->gas->face;
    const Vec3 q =
        solves_temperature(&face->condition)
            ? along_face(layer, layer->nsf.q)
            : vec3_scale(-layer->fixed->viscosity * model->translation.conductivity * gas->T,
                         face->warming);
    const double delta = gas->p * layer->fixed->span / (layer->fixed->viscosity * sqrt(2 * gas->T));
    const double more =
        (MORE_CREEP + SHAKHOV_CREEP * model->translation.one_minus_Pr) * layer->grip.momentum;
    return vec3_scale(-0.2 * (1 + more) / (gas->p * (1 + LAG * layer->grip.momentum / delta)), q);
}

/* Also a mirror, whose accommodation is zero, and a wall through which gas is blown or drawn. */
static ContinuumFlow wall_flow(const Layer *layer, const BoundaryFace *face, double guess,
                               double impingement)
{
    const GasState *gas = &layer->gas->face;
    const Vec3 n = layer->normal;
    const Vec3 creep = creep_velocity(layer, face);
    const Vec3 shear = shear_stress(layer, vec3_add(face->velocity, creep));
    const Vec3 traction = tensor_apply(&layer->nsf.stress, n);
    const Vec3 slip =
        along_face(layer, vec3_step(vec3_sub(gas->u, face->velocity), 1 / layer->conductance,
                                    vec3_sub(traction, shear)));
    const double friction = vec3_dot(shear, slip);
    const double mass = face->condition.sticking * impingement - face->condition.mass_flux;
    const double left = mass == 0 ? 0
                                  : convected(layer, mass, guess).energy -
                                        mass * energy_through_wall(layer->model, guess);
    const double T = wall_temperature(layer, face, friction + left, guess);
    const double pressure =
        gas->p + vec3_dot(traction, n) +
        4.0 / 3 * layer->conductance * (vec3_dot(gas->u, n) - mass / density(gas));
    Flux net = flux_step(conducted_to(layer, T), 1, convected(layer, mass, T));
    net.momentum = vec3_add(net.momentum, vec3_step(shear, pressure, n));
    net.energy += friction + vec3_dot(shear, face->velocity);
    return (ContinuumFlow){net, T};
}

/*
 * The given pressure acts on the face, and the mass flux is Rhie and Chow's. Along the face and in
 * its temperature the gas is held as by a diffuse wall at rest, as the kinetic closure holds it.
 */
static ContinuumFlow opening_flow(const Layer *layer, const Condition *outside)
{
    const GasState *gas = &layer->gas->inside;
    const double rho = density(gas);
    const double speed = vec3_dot(gas->u, layer->normal);
    const double length = layer->gas->distance / layer->fixed->span;
    const double viscous = layer->conductance * (1 / DRAINAGE + DUCT_RESISTANCE * square(length));
    const double resistance = hypot(viscous, 2 * rho * speed);
    const double mass = rho * (speed + (gas->p - outside->p) / resistance);
    const double T = outside->T > 0 ? outside->T : gas->T;
    Flux net = convected(layer, mass, T);
    if (outside->T > 0)
        net = flux_step(net, 1, conducted_to(layer, T));
    net.momentum = vec3_add(
        net.momentum, vec3_step(shear_stress(layer, vec3(0, 0, 0)), outside->p, layer->normal));
    return (ContinuumFlow){net, T};
}

/* A fixed inflow needs no such laws, and they fail where gas meets the face as fast as sound. */
static double validity(const Model *model, const BoundaryFace *face, const GasState *gas)
{
    const BoundaryKind *kind = face->condition.kind;
    if ((kind->open && !kind->holds_pressure) || kind->axis)
        return 0;
    return subsonic_share(model, vec3_dot(gas->u, face->normal), gas->T);
}

Continuum continuum_make(const Model *model, const BoundaryFace *face, const NearbyGas *gas,
                         double T, double span, double trust)
{
    const GasState *own = gas->own;
    const double mu = viscosity(model, 0.5 * (own->T + T));
    const Departure nsf =
        nsf_departure(model, viscosity(model, own->T), gas->gradient->along, gas->hoop);
    return (Continuum){nsf_share(own, &nsf, 2 * gas->distance / mean_free_path(model, own), trust) *
                           validity(model, face, own),
                       mu, own->p / sqrt(2 * M_PI * T), span};
}

ContinuumFlow continuum_flow(const Model *model, const BoundaryFace *face, const Continuum *fixed,
                             const NearbyGas *gas, double guess, double impingement)
{
    const Layer layer = {
        model,
        fixed,
        gas,
        face->normal,
        grip_of(&face->condition),
        1 - face->condition.specular,
        fixed->viscosity / (FACE_SHARE * gas->distance),
        nsf_departure(model, gas->limiter * fixed->viscosity, gas->gradient->along, gas->hoop)};
    return face->condition.kind->holds_pressure ? opening_flow(&layer, &face->condition)
                                                : wall_flow(&layer, face, guess, impingement);
}
