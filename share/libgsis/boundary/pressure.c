/*
 * A channel's end: gas comes in at a given pressure and temperature, as fast as it moves inside.
 * With no temperature it is an outlet, and sends gas back as warm as it is inside.
 */
#include "libgsis/boundary/closure.h"

static const BoundaryKey KEYS[] = {
    NUMBER_KEY(temperature, KEY_OPTIONAL, TEMPERATURE_LIMITS),
    NUMBER_KEY(pressure, KEY_REQUIRED, PRESSURE_LIMITS),
    {0},
};

/*
 * The Knudsen number of the flow's width, which is the unit of length, at which a `pressure` end
 * half holds its stress. From 0.1 to 1 it changes a duct's flow by less than its end effects do.
 */
static const double RAREFIED = 0.2;

/* Of the emitted density, to hold that stress. It binds only far from the steady state. */
static const double MOST_CHANGE = 0.25;

/* The share of a false stress on the face that the emission makes up for. */
static double holding_share(const Model *model, const Condition *outside, double speed)
{
    const double knudsen = mean_free_path(model, &(GasState){.p = outside->p, .T = outside->T});
    return subsonic_share(model, speed, outside->T) / (1 + square(square(knudsen / RAREFIED)));
}

/*
 * Inflow is held below the speed of sound, beyond which the inside has no say in it. The Maxwellian
 * alone would tie the pressure to any error of that speed, and to a heat flux, with the impedance
 * rho c: 1 / Kn times the viscous stress. So in dense, slow flow its density, which carries half
 * the pressure, is set to make the normal stress on the face the given one.
 */
static Closure close_pressure(const BoundaryFace *face, const HalfRange *rule,
                              const Arrival *arrival)
{
    BoundaryFace end = *face;
    if (end.condition.T == 0)
        end.condition.T = arrival->gas.T;
    const Condition *outside = &end.condition;
    const double sound = sqrt(rule->model->gamma * outside->T);
    const double speed = larger(vec3_dot(arrival->gas.u, face->normal), -sound);
    Closure closure = let_in(&end, rule, vec3_scale(speed, face->normal));
    const double stress =
        vec3_dot(vec3_add(arrival->outgoing.momentum, closure.incoming.momentum), face->normal) -
        closure.emission.rho * square(speed);
    const double excess = 2 * (stress / outside->p - 1);
    const double factor = 1 - holding_share(rule->model, outside, speed) * excess /
                                  sqrt(1 + square(excess / MOST_CHANGE));
    closure.emission.rho *= factor;
    closure.incoming = flux_scale(factor, closure.incoming);
    return closure;
}

const BoundaryKind PRESSURE_KIND = {
    .name = "pressure",
    .keys = KEYS,
    .open = true,
    .holds_pressure = true,
    .emits = EMITS_GIVEN,
    .close = close_pressure,
};
