/* The mass flow, conductance and transmission probability of a channel between two boundaries. */
#include "gsis-probe/probe.h"

#include "libgsis/base/error.h"

/* Ends that would take less than this share of the drop of pressure are as good as reservoirs. */
static const double NEGLIGIBLE_LOSS = 0.03;

/* Means over the area of one end. */
typedef struct {
    double pressure, temperature;
    double offered; /* the one-way mass flux that its Maxwellian sends into the gas */
    double imposed; /* the share that is of type pressure */
} ChannelEnd;

static double one_way_flux(double pressure, double rt, double drift)
{
    const double s = drift / sqrt(2 * rt);
    return pressure / sqrt(2 * M_PI * rt) * (exp(-s * s) + sqrt(M_PI) * s * erfc(-s));
}

static ChannelEnd end_at_face(const Survey *survey, Index index)
{
    const Index number = index - survey->mesh->interior_face_count;
    const CaseBoundary local = case_boundary_on(survey->setup, survey->conditions[number], number);
    const CaseBoundary *condition = &local;
    const MeshFace *face = &survey->mesh->faces[index];
    const double r = gas_constant(&survey->setup->gas);
    if (!boundary_is_opening(condition))
        fail(STATUS_BAD_INPUT,
             "the boundary \"%s\" is of type %s; a channel's ends are far-field, pressure, "
             "mass-flow or vacuum, or walls that pump",
             condition->name, condition->kind->name);
    if (boundary_is_vacuum(condition))
        return (ChannelEnd){0};
    ChannelEnd end = {condition->pressure, condition->temperature, 0,
                      condition->kind->holds_pressure};
    if (end.temperature == 0)
        end.temperature = survey_face(survey, index)->temperature;
    if (boundary_pumps(condition)) /* that of gas at rest which would send back as much */
        end.pressure =
            (survey_face(survey, index)->impingement - survey_face(survey, index)->mass) *
            sqrt(2 * M_PI * r * end.temperature);
    else if (condition->kind
                 ->solid) /* the case gives it no pressure, so take the one that it bears */
        end.pressure = vec3_dot(survey_face(survey, index)->momentum, face->normal);
    end.offered = one_way_flux(end.pressure, r * end.temperature,
                               -vec3_dot(condition->velocity, face->normal));
    return end;
}

static ChannelEnd mean_end(const Survey *survey, const MeshBoundary *boundary, double area)
{
    ChannelEnd mean = {0};
    for (Index i = 0; i < boundary->face_count; i++) {
        const ChannelEnd end = end_at_face(survey, boundary->faces[i]);
        const double share = survey_area(survey, boundary->faces[i]) / area;
        mean.pressure += share * end.pressure;
        mean.temperature += share * end.temperature;
        mean.offered += share * end.offered;
        mean.imposed += share * end.imposed;
    }
    return mean;
}

/* NaN, which is written as an empty cell, if nothing drives the flow. */
static double per_difference(double flow, double inlet, double outlet, const char *what)
{
    if (fabs(inlet - outlet) > 1e-12 * (inlet + outlet))
        return flow / (inlet - outlet);
    warning("the two ends are alike, so the %s is undefined and is left empty", what);
    return NAN;
}

/*
 * A `pressure` end holds its pressure at the duct's mouth, and leaves out the loss on the way from
 * a reservoir. That is about half of an orifice's drop, which is the free-molecular one over 1 + a
 * / (3 lambda) for a radius or a slit's width a (Sampson), and Bernoulli's at an inlet.
 */
typedef struct {
    double pressure; /* that would be lost */
    bool rarefied;   /* collisions add less than NEGLIGIBLE_LOSS to the orifice's flow */
} EndLoss;

static EndLoss end_loss(const Survey *survey, ChannelEnd end, BoundaryTotals totals)
{
    if (end.imposed == 0)
        return (EndLoss){0, true};
    const Gas *gas = &survey->setup->gas;
    const double rt = gas_constant(gas) * end.temperature;
    const double free_path = gas_viscosity(gas, end.temperature) * sqrt(M_PI_2 * rt) / end.pressure;
    const double size = survey_is_planar(survey) ? totals.area : sqrt(totals.area / M_PI);
    const double viscous = size / (3 * free_path);
    const double flux = totals.mass / totals.area;
    const double orifice = fabs(flux) * sqrt(2 * M_PI * rt) / (1 + viscous);
    const double bernoulli = flux < 0 ? 0.5 * flux * flux * rt / end.pressure : 0;
    return (EndLoss){end.imposed * fmin(end.pressure, 0.5 * orifice + bernoulli),
                     viscous < NEGLIGIBLE_LOSS};
}

static void warn_of_end_losses(EndLoss in, EndLoss out, double drop, const char *name)
{
    if (!(drop > 0 && in.pressure + out.pressure > NEGLIGIBLE_LOSS * drop))
        return;
    warning(
        "the pressure end \"%s\" is no reservoir: between reservoirs the ends of this duct would "
        "add about %.0f%% to the drop of pressure, so its conductance and transmission would be "
        "lower; for those, %s",
        name, 100 * (in.pressure + out.pressure) / drop,
        in.rarefied && out.rarefied
            ? "give each pressure end type = far-field"
            : "mesh a tank, ten times as wide as the duct, at each pressure end, move the "
              "end to its outer boundary, and give the duct's section with --area");
}

Table *probe_conductance(const Probe *probe)
{
    const Survey *survey = probe->survey;
    const MeshBoundary *inlet = survey_boundary(survey, probe->arguments[0]);
    const MeshBoundary *outlet = survey_boundary(survey, probe->arguments[1]);
    if (inlet == outlet)
        fail(STATUS_BAD_INPUT, "the inlet and the outlet are both \"%s\"", inlet->name);
    const BoundaryTotals entering = survey_sum(survey, inlet);
    const BoundaryTotals leaving = survey_sum(survey, outlet);
    const ChannelEnd in = mean_end(survey, inlet, entering.area);
    const ChannelEnd out = mean_end(survey, outlet, leaving.area);
    if (in.pressure <= 0)
        fail(STATUS_BAD_INPUT, "the inlet \"%s\" is a vacuum; name the inlet first", inlet->name);

    const EndLoss losses[] = {end_loss(survey, in, entering), end_loss(survey, out, leaving)};
    warn_of_end_losses(losses[0], losses[1], fabs(in.pressure - out.pressure),
                       losses[0].pressure >= losses[1].pressure ? inlet->name : outlet->name);

    const double area = probe->area > 0 ? probe->area : entering.area;
    const double flow = -entering.mass;
    const double throughput = flow * gas_constant(&survey->setup->gas) * in.temperature;
    const bool planar = survey_is_planar(survey);
    const Entry entries[] = {
        {"area", planar ? "m" : "m^2", area},
        {"p_in", "Pa", in.pressure},
        {"p_out", "Pa", out.pressure},
        {"T_in", "K", in.temperature},
        {"mass_flow", planar ? "kg/(m s)" : "kg/s", flow},
        {"mass_flow_out", planar ? "kg/(m s)" : "kg/s", leaving.mass},
        {"throughput", planar ? "W/m" : "W", throughput},
        {"conductance", planar ? "m^2/s" : "m^3/s",
         per_difference(throughput, in.pressure, out.pressure, "conductance")},
        {"transmission", "",
         per_difference(flow / area, in.offered, out.offered, "transmission probability")},
    };
    Table *table = table_new(survey->name, 1);
    table_set_text(table, table_add(table, "inlet", ""), 0, inlet->name);
    table_set_text(table, table_add(table, "outlet", ""), 0, outlet->name);
    TABLE_PUT_ROW(table, 0, entries);
    return table;
}
