#include "libgsis/case/scales.h"

#include "libgsis/case/width.h"

/* For a boundary that has none, the mean of those that have. */
static double temperature_of(const Case *setup, const CaseBoundary *boundary)
{
    if (boundary->temperature > 0)
        return boundary->temperature;
    double sum = 0;
    double area = 0;
    for (int b = 0; b < setup->boundary_count; b++) {
        sum += setup->boundaries[b].area * setup->boundaries[b].temperature;
        area += setup->boundaries[b].temperature > 0 ? setup->boundaries[b].area : 0;
    }
    return area > 0 ? sum / area : setup->reference.temperature;
}

/* The logarithm of the pressure of a boundary's gas, when it is brought to rest without loss. */
static double log_total_pressure(const Case *setup, const CaseBoundary *boundary)
{
    const Gas *gas = &setup->gas;
    const double capacity = 2.5 + 0.5 * gas_internal_degrees(gas);
    const double enthalpy = capacity * gas_constant(gas) * temperature_of(setup, boundary);
    return log(boundary->pressure) +
           capacity * log1p(0.5 * vec3_dot(boundary->velocity, boundary->velocity) / enthalpy);
}

/* Gas flows down the total pressure: from an inlet, a reservoir, or the near side of a shock. */
static const CaseBoundary *strongest_source(const Case *setup)
{
    const CaseBoundary *source = NULL;
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        if (boundary->pressure > 0 &&
            (!source || log_total_pressure(setup, boundary) > log_total_pressure(setup, source)))
            source = boundary;
    }
    return source;
}

/* Raises the state to the one that would effuse through the openings as fast as gas is fed in. */
static void add_mass_flows(const Case *setup, Reference *state)
{
    double flow = 0;
    double carried_temperature = 0;
    double openings = 0;
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        const double feed = boundary_feed(boundary);
        if (feed > 0) {
            flow += feed;
            carried_temperature += feed * temperature_of(setup, boundary);
        }
        openings += boundary->area * (boundary->kind->open ? 1 : sticking_share(boundary));
    }
    if (!(flow > 0 && openings > 0))
        return;
    const double temperature = carried_temperature / flow;
    const double pressure =
        flow / openings * sqrt(2 * M_PI * gas_constant(&setup->gas) * temperature);
    if (pressure > state->pressure)
        *state = (Reference){.pressure = pressure, .temperature = temperature};
}

/* Its pressure is zero if nothing feeds the domain. */
static Reference feeding_state(const Case *setup)
{
    Reference state = {0};
    const CaseBoundary *source = strongest_source(setup);
    if (source) {
        state.pressure = source->pressure;
        state.temperature = temperature_of(setup, source);
        state.speed = vec3_norm(source->velocity);
        if (state.speed > 0)
            state.direction = vec3_scale(1 / state.speed, source->velocity);
    }
    add_mass_flows(setup, &state);
    return state;
}

/* A case with no boundaries at all stands for its free stream. */
static Reference mean_state(const Case *setup)
{
    Reference state = setup->reference;
    if (setup->solver.mean_density > 0)
        state.pressure *= setup->solver.mean_density / state.density;
    if (setup->boundary_count > 0)
        state.speed = 0;
    return state;
}

/* With no wall and no small opening, what is left to resolve is a shock, a mean free path thick. */
static double flow_length(const Case *setup, const Mesh *mesh, double free_path)
{
    if (!mesh)
        return setup->reference.length;
    const double width = mesh_flow_width(mesh, setup);
    Vec3 low, high;
    mesh_bounds(mesh, &low, &high);
    return isfinite(width) ? width : fmin(free_path, vec3_norm(vec3_sub(high, low)));
}

Reference flow_scales(const Case *setup, const Mesh *mesh)
{
    Reference scales = feeding_state(setup);
    if (scales.pressure == 0)
        scales = mean_state(setup);
    const double rt = gas_constant(&setup->gas) * scales.temperature;
    const double free_path =
        gas_viscosity(&setup->gas, scales.temperature) * sqrt(0.5 * M_PI * rt) / scales.pressure;
    scales.length = flow_length(setup, mesh, free_path);
    scales.area = 0;
    scales.thermal_speed = sqrt(rt);
    scales.density = scales.pressure / rt;
    scales.knudsen = free_path / scales.length;
    return scales;
}
