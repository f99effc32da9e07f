#include "vgrid/wall_estimate.h"

#include "libgsis/case/profile.h"

enum { BISECTIONS = 60 };

/* Guesses span the temperatures that a case file takes, in kelvin. */
static const double COLDEST_WALL = 1e-3;
static const double HOTTEST_WALL = 1e6;

/*
 * A fixed heat flux may have no steady state. Gas gives a wall at this share of its own temperature
 * 99% of all the heat that it can, and it is unlikely to hold one at more than the other.
 */
static const double COLDEST_FORCED = 0.01;
static const double HOTTEST_FORCED = 300;

/* The factor by which the gas may resist the flow of heat more than the estimate has it. */
static const double COOLING_MARGIN = 2;

/* Where less than this share of the mean arrives, what a wall emits adds little to any total. */
static const double FEWEST_THAT_COUNT = 0.1;

/* What the wall gives the gas at a temperature. */
static double supplied_heat(const Reference *scales, const CaseBoundary *wall, double temperature)
{
    const Condition condition = condition_make(wall, scales, 0);
    return wall->kind->supply ? wall->kind->supply(&condition, temperature).heat : 0;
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
    double margin;         /* on the resistance to that heat */
} Exposure;

/* What the gas carries off: Fourier's law in series with free-molecular transfer. */
static double carried_heat(const Gas *gas, const Reference *scales, const CaseBoundary *wall,
                           Exposure exposure, double temperature)
{
    const double heat_capacity = 2.5 + 0.5 * gas_internal_degrees(gas);
    const double mean = 0.5 * (temperature + exposure.temperature) * scales->temperature;
    const double conductivity = gas_conductivity(gas, mean) * scales->temperature /
                                (scales->pressure * scales->thermal_speed * scales->length);
    const double peclet = heat_capacity * exposure.speed * exposure.path / conductivity;
    const double fourier = exposure.path / (conductivity * (1 + 0.3 * sqrt(peclet)));
    const Condition condition = condition_make(wall, scales, 0);
    const double free_molecular =
        sqrt(2 * M_PI) /
        ((heat_capacity - 0.5) * fmax(1e-6, grip_of(&condition).heat) * exposure.arrivals);
    return (temperature - exposure.temperature) /
           (exposure.margin *
            (sqrt(exposure.crowding) * fourier + exposure.crowding * free_molecular));
}

static double balanced_temperature(const Gas *gas, const Reference *scales,
                                   const CaseBoundary *wall, Exposure exposure)
{
    const Condition condition = condition_make(wall, scales, 0);
    double low = wall->heat_flux < 0 ? COLDEST_FORCED * exposure.temperature
                                     : COLDEST_WALL / scales->temperature;
    double high = is_anchored(&condition) ? HOTTEST_WALL / scales->temperature
                                          : HOTTEST_FORCED * exposure.temperature;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = sqrt(low * high);
        if (supplied_heat(scales, wall, middle) > carried_heat(gas, scales, wall, exposure, middle))
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* A fast stream leaves the lee of a body its few backward molecules, and those that collide. */
static double arrivals_in_lee(double knudsen, double speed)
{
    const double s = speed / M_SQRT2;
    const double shadow = sqrt(10 * knudsen * (1 + knudsen));
    return fmax(exp(-s * s) - sqrt(M_PI) * s * erfc(s), 1 / (1 + shadow * speed * speed));
}

/* Gas thins to the lowest pressure at an opening, or until it has spread over all boundaries. */
static double arrivals_downstream(const Case *setup, const Outline *outline)
{
    double lowest = 1;
    double inlets = 0;
    double all = 0;
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        const double pressure = boundary->pressure / outline->scales.pressure;
        if (boundary->kind->open)
            lowest = fmin(lowest, pressure);
        inlets += pressure >= 1 || boundary_feed(boundary) > 0 ? outline->boundaries[b].area : 0;
        all += outline->boundaries[b].area;
    }
    return inlets > 0 ? fmax(lowest, FEWEST_THAT_COUNT * inlets / all) : 1;
}

TemperatureSpan estimate_wall_temperature(const Case *setup, const Outline *outline, int wall,
                                          TemperatureSpan surroundings, double speed)
{
    Exposure exposure = {.speed = speed,
                         .path = outline->boundaries[wall].heat_path,
                         .crowding = crowding(setup, outline, wall)};
    const CaseBoundary *boundary = &setup->boundaries[wall];
    TemperatureSpan span = {.coldest = INFINITY};
    const double lee = arrivals_in_lee(outline->scales.knudsen, speed);
    const double downstream = arrivals_downstream(setup, outline);
    const double most = 1 + sqrt(2 * M_PI) * speed;
    const double fewest = fmin(downstream, lee);
    const double fewest_that_count = boundary_extreme(boundary, false).heat_flux < 0
                                         ? fewest
                                         : fmin(downstream, fmax(lee, FEWEST_THAT_COUNT));
    const struct {
        double temperature, arrivals, margin;
    } trials[] = {
        {surroundings.hottest, most, 1},
        {surroundings.hottest, fewest, 1},
        {surroundings.coldest, most, 1},
        {surroundings.coldest, fewest_that_count, COOLING_MARGIN},
    };
    for (size_t k = 0; k < sizeof trials / sizeof *trials; k++) {
        exposure.temperature = trials[k].temperature;
        exposure.arrivals = trials[k].arrivals;
        exposure.margin = trials[k].margin;
        for (int most_of = 0; most_of < 2; most_of++) {
            const CaseBoundary extreme = boundary_extreme(boundary, most_of);
            const double guess =
                balanced_temperature(&setup->gas, &outline->scales, &extreme, exposure);
            span.coldest = fmin(span.coldest, guess);
            span.hottest = trials[k].margin == 1 ? fmax(span.hottest, guess) : span.hottest;
        }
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
    double low = COLDEST_WALL / outline->scales.temperature;
    double high = HOTTEST_WALL / outline->scales.temperature;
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
