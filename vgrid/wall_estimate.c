#include "vgrid/wall_estimate.h"

enum { BISECTIONS = 60 };

/* Bounds on a guess, relative to the surroundings. Beyond them a steady state is unlikely. */
static const double COLDEST_GUESS = 0.2;
static const double HOTTEST_GUESS = 300;

/* What the wall gives the gas, in Q0, at a temperature in T0. */
static double supplied_heat(const Case *setup, const CaseBoundary *wall, double temperature)
{
    const Reference *reference = &setup->reference;
    const double own = temperature * reference->temperature;
    const double ambient = wall->ambient_temperature;
    const double flux = wall->heat_flux + wall->heat_transfer_coefficient * (ambient - own) +
                        wall->emissivity * STEFAN_BOLTZMANN * (pow(ambient, 4) - pow(own, 4));
    return flux / (reference->pressure * reference->thermal_speed);
}

/* A small sink must take the heat of a large wall at a higher flux. */
static double crowding(const Case *setup, const Outline *outline, int wall)
{
    double sinks = 0;
    for (int b = 0; b < setup->boundary_count; b++)
        if (b != wall &&
            (setup->boundaries[b].temperature > 0 || setup->boundaries[b].ambient_temperature > 0))
            sinks += outline->boundaries[b].area;
    return sinks > 0 ? fmax(1, outline->boundaries[wall].area / sinks) : 1;
}

/* The gas that one part of a wall meets. */
typedef struct {
    double temperature;    /* that of an adiabatic wall there, in T0 */
    double speed;          /* in c0 */
    double arrivals;       /* molecules, over those of the reference state at rest */
    double path, crowding; /* of the heat on its way to a sink */
} Exposure;

/* What the gas carries off, in Q0: Fourier's law in series with free-molecular transfer. */
static double carried_heat(const Case *setup, const CaseBoundary *wall, Exposure exposure,
                           double temperature)
{
    const Reference *reference = &setup->reference;
    const Gas *gas = &setup->gas;
    const double heat_capacity = 2.5 + 0.5 * gas->rotational_degrees;
    const double mean = 0.5 * (temperature + exposure.temperature) * reference->temperature;
    const double conductivity =
        gas_conductivity(gas, mean) * reference->temperature /
        (reference->pressure * reference->thermal_speed * reference->length);
    const double peclet = heat_capacity * exposure.speed * exposure.path / conductivity;
    const double fourier = exposure.path / (conductivity * (1 + 0.3 * sqrt(peclet)));
    const double free_molecular =
        sqrt(2 * M_PI) / ((heat_capacity - 0.5) * wall->accommodation * exposure.arrivals);
    return (temperature - exposure.temperature) /
           (sqrt(exposure.crowding) * fourier + exposure.crowding * free_molecular);
}

static double balanced_temperature(const Case *setup, const CaseBoundary *wall, Exposure exposure)
{
    double low = COLDEST_GUESS * exposure.temperature;
    double high = HOTTEST_GUESS * exposure.temperature;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = sqrt(low * high);
        if (supplied_heat(setup, wall, middle) > carried_heat(setup, wall, exposure, middle))
            low = middle;
        else
            high = middle;
    }
    return low;
}

TemperatureSpan estimate_wall_temperature(const Case *setup, const Outline *outline, int wall,
                                          TemperatureSpan surroundings, double speed)
{
    /* A fast stream packs the front of a body and, when rarefied, leaves its lee nearly empty. */
    const double shadow = fmin(4, sqrt(10 * setup->reference.knudsen));
    const double arrivals[] = {1 + sqrt(2 * M_PI) * speed, 1 / (1 + shadow * speed * speed)};
    Exposure exposure = {.speed = speed,
                         .path = outline->boundaries[wall].heat_path,
                         .crowding = crowding(setup, outline, wall)};
    TemperatureSpan span = {.coldest = INFINITY};
    for (int side = 0; side < 2; side++) {
        exposure.arrivals = arrivals[side];
        exposure.temperature = surroundings.coldest;
        span.coldest =
            fmin(span.coldest, balanced_temperature(setup, &setup->boundaries[wall], exposure));
        exposure.temperature = surroundings.hottest;
        span.hottest =
            fmax(span.hottest, balanced_temperature(setup, &setup->boundaries[wall], exposure));
    }
    return span;
}

static double total_heat(const Case *setup, const Outline *outline, double temperature)
{
    double total = 0;
    for (int b = 0; b < setup->boundary_count; b++)
        total +=
            outline->boundaries[b].area * supplied_heat(setup, &setup->boundaries[b], temperature);
    return total;
}

double estimate_balance_temperature(const Case *setup, const Outline *outline)
{
    double low = 1 / HOTTEST_GUESS;
    double high = HOTTEST_GUESS;
    if (total_heat(setup, outline, low) <= 0 || total_heat(setup, outline, high) >= 0)
        return 1;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = sqrt(low * high);
        if (total_heat(setup, outline, middle) > 0)
            low = middle;
        else
            high = middle;
    }
    return low;
}
