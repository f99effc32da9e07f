#include "vgrid/wall_estimate.h"

enum { BISECTIONS = 60 };

/* Bounds on a guess, relative to the surroundings. Beyond them a steady state is unlikely. */
static const double COLDEST_GUESS = 0.2;
static const double HOTTEST_GUESS = 300;

/* What the wall gives the gas at a temperature. */
static double supplied_heat(const Reference *scales, const CaseBoundary *wall, double temperature)
{
    const double own = temperature * scales->temperature;
    const double ambient = wall->ambient_temperature;
    const double flux = wall->heat_flux + wall->heat_transfer_coefficient * (ambient - own) +
                        wall->emissivity * STEFAN_BOLTZMANN * (pow(ambient, 4) - pow(own, 4));
    return flux / (scales->pressure * scales->thermal_speed);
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
    double temperature; /* that of an adiabatic wall there */
    double speed;
    double arrivals;       /* molecules, over those of the gas at rest */
    double path, crowding; /* of the heat on its way to a sink */
} Exposure;

/* What the gas carries off: Fourier's law in series with free-molecular transfer. */
static double carried_heat(const Gas *gas, const Reference *scales, const CaseBoundary *wall,
                           Exposure exposure, double temperature)
{
    const double heat_capacity = 2.5 + 0.5 * gas->rotational_degrees;
    const double mean = 0.5 * (temperature + exposure.temperature) * scales->temperature;
    const double conductivity = gas_conductivity(gas, mean) * scales->temperature /
                                (scales->pressure * scales->thermal_speed * scales->length);
    const double peclet = heat_capacity * exposure.speed * exposure.path / conductivity;
    const double fourier = exposure.path / (conductivity * (1 + 0.3 * sqrt(peclet)));
    const double free_molecular =
        sqrt(2 * M_PI) / ((heat_capacity - 0.5) * wall->accommodation * exposure.arrivals);
    return (temperature - exposure.temperature) /
           (sqrt(exposure.crowding) * fourier + exposure.crowding * free_molecular);
}

static double balanced_temperature(const Gas *gas, const Reference *scales,
                                   const CaseBoundary *wall, Exposure exposure)
{
    double low = COLDEST_GUESS * exposure.temperature;
    double high = HOTTEST_GUESS * exposure.temperature;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = sqrt(low * high);
        if (supplied_heat(scales, wall, middle) > carried_heat(gas, scales, wall, exposure, middle))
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
    const double shadow = fmin(4, sqrt(10 * outline->scales.knudsen));
    const double arrivals[] = {1 + sqrt(2 * M_PI) * speed, 1 / (1 + shadow * speed * speed)};
    Exposure exposure = {.speed = speed,
                         .path = outline->boundaries[wall].heat_path,
                         .crowding = crowding(setup, outline, wall)};
    TemperatureSpan span = {.coldest = INFINITY};
    for (int side = 0; side < 2; side++) {
        exposure.arrivals = arrivals[side];
        exposure.temperature = surroundings.coldest;
        span.coldest = fmin(span.coldest, balanced_temperature(&setup->gas, &outline->scales,
                                                               &setup->boundaries[wall], exposure));
        exposure.temperature = surroundings.hottest;
        span.hottest = fmax(span.hottest, balanced_temperature(&setup->gas, &outline->scales,
                                                               &setup->boundaries[wall], exposure));
    }
    return span;
}

static double total_heat(const Case *setup, const Outline *outline, double temperature)
{
    double total = 0;
    for (int b = 0; b < setup->boundary_count; b++)
        total += outline->boundaries[b].area *
                 supplied_heat(&outline->scales, &setup->boundaries[b], temperature);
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
