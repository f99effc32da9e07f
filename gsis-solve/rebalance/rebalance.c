#include "gsis-solve/rebalance/rebalance.h"

#include "gsis-solve/rebalance/diffusion.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

/*
 * A duct of width w carries this many times w times the gradient of the one-way flux: 4 / 3 in a
 * tube, and more between plates. Too much only slows the iteration, and too little makes it swing.
 */
static const double TUBE_DIFFUSION = 2.5, SLIT_DIFFUSION = 5;

/* Poiseuille's flow overtakes Knudsen's in a duct that is this many mean free paths wide. */
static const double VISCOUS_WIDTH = 10;

/* No step scales the flux of mass, or the energy of a molecule, by more. */
static const double MOST_DENSER = 100, MOST_HOTTER = 2;

/*
 * Against diffusion a moving wall or a stream would compress the gas exponentially, though long
 * flights keep it from that. So the Peclet number of the whole domain is held to this.
 */
static const double MOST_PECLET = 2;

/* A one-way flux that is added everywhere, so that empty cells follow their neighbours. */
static const double EMPTY = 1e-12;

/* The relative step of the differences that linearise a boundary's closure. */
static const double PROBE = 1e-6;

typedef enum { MASS, ENERGY, BALANCED_COUNT } Balanced;

struct Rebalance {
    const Domain *piece;
    const Halo *halo;
    const Boundary *boundary;
    const Facts *facts;
    Diffusion *diffusion;
    CellBalances balances;
    double *diffusivity;          /* a length for each cell, halo included */
    double *rise[BALANCED_COUNT]; /* of each cell's one-way fluxes, relative */
};

Rebalance *rebalance_new(const Partition *partition, const Boundary *boundary, const Facts *facts)
{
    const Domain *piece = &partition->piece;
    const Index cells = piece->cell_count;
    Rebalance *rebalance = NEW(Rebalance, 1);
    *rebalance = (Rebalance){
        piece,
        partition->piece_halo,
        boundary,
        facts,
        diffusion_new(piece),
        {NEW(double, cells), NEW(double, cells), NEW(double, side_number(piece, cells, 0))},
        NEW(double, domain_extent(piece)),
        {NEW(double, cells), NEW(double, cells)},
    };
    return rebalance;
}

void rebalance_free(Rebalance *rebalance)
{
    diffusion_free(rebalance->diffusion);
    double *arrays[] = {rebalance->balances.loss, rebalance->balances.source,
                        rebalance->balances.gain, rebalance->diffusivity,
                        rebalance->rise[MASS],    rebalance->rise[ENERGY]};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
    free(rebalance);
}

static double amount(Balanced quantity, const Flux *flux)
{
    return quantity == MASS ? flux->mass : flux->energy;
}

/* Collisions speed the flow of mass along a duct, and slow that of heat. */
static void set_diffusivities(const Rebalance *rebalance, Balanced quantity, const GasState *gas)
{
    const Model *model = rebalance->boundary->discrete.model;
    const Facts *facts = rebalance->facts;
    const double shape = shape_of(model).planar ? SLIT_DIFFUSION : TUBE_DIFFUSION;
    for (Index c = 0; c < rebalance->piece->cell_count; c++) {
        const double width = smaller(rebalance->piece->cells[c].width, facts->extent);
        const double flight = smaller(width * facts->persistence, facts->extent);
        const double path = mean_free_path(model, &gas[c]);
        rebalance->diffusivity[c] =
            shape * flight *
            (quantity == MASS ? 1 + width / (VISCOUS_WIDTH * path) : path / (path + flight));
    }
    halo_update(rebalance->halo, rebalance->diffusivity, sizeof(double));
}

/* The net flow of the half step is scaled with its upwind cell; what goes both ways diffuses. */
static void add_interior(const Rebalance *rebalance, Balanced quantity, const HalfStep *half,
                         Index c, int s)
{
    const Domain *piece = rebalance->piece;
    const Side *side = side_of(piece, c, s);
    const Index other = side->neighbour;
    const double out = amount(quantity, &half->outflow[side_number(piece, c, s)]);
    const double in = amount(quantity, &half->outflow[side_number(piece, other, side->twin)]);
    const double exchange = larger(smaller(out, in), 0) + EMPTY * side->area;
    const double diffusivity = larger(rebalance->diffusivity[c], rebalance->diffusivity[other]);
    const double driven = smaller(fabs(out - in), rebalance->facts->mach * fabs(out + in));
    const double conductance =
        side_closeness(side) *
        (exchange * diffusivity + driven * rebalance->facts->extent / MOST_PECLET);
    rebalance->balances.loss[c] += conductance + larger(out - in, 0);
    rebalance->balances.gain[side_number(piece, c, s)] = conductance + larger(in - out, 0);
    rebalance->balances.source[c] += in - out;
}

/* The flux of a distribution whose fluxes of mass and of energy are multiplied by these. */
static Flux scaled_flux(Flux flux, double mass, double energy)
{
    return flux_scale_each(mass, sqrt(mass * energy), energy, flux);
}

static Arrival scaled_arrival(const Rebalance *rebalance, const Flow *flow, Index b, double mass,
                              double energy)
{
    const FaceFlow *face = &flow->faces[b];
    return (Arrival){scaled_flux(face->outgoing, mass, energy),
                     flow->gas[rebalance->piece->boundary[b].cell], face->emission.T};
}

/* The net flux through a boundary face, if what arrives is scaled. */
static double net_for(const Rebalance *rebalance, Balanced quantity, const Flow *flow, Index b,
                      double mass, double energy)
{
    const HalfRange rule = half_range_continuous(rebalance->boundary->discrete.model);
    const Arrival arrival = scaled_arrival(rebalance, flow, b, mass, energy);
    const Closure closure = close_face(&rebalance->boundary->faces[b], &rule, &arrival);
    return amount(quantity, &arrival.outgoing) + amount(quantity, &closure.incoming);
}

/* Returns what the face adds to its cell's loss. */
static double add_boundary(const Rebalance *rebalance, Balanced quantity, const Flow *flow, Index b)
{
    const Index cell = rebalance->piece->boundary[b].cell;
    const double area = boundary_side(rebalance->piece, b)->area;
    const double before = net_for(rebalance, quantity, flow, b, 1, 1);
    const double by_mass = (net_for(rebalance, quantity, flow, b, 1 + PROBE, 1) - before) / PROBE;
    double net = amount(quantity, &flow->faces[b].net);
    double slope = by_mass;
    if (quantity == ENERGY) {
        net += by_mass * rebalance->rise[MASS][cell];
        slope = (net_for(rebalance, quantity, flow, b, 1, 1 + PROBE) - before) / PROBE;
    }
    /* A slope as small as the difference's own error is none. */
    if (!(slope > 10 * PROBE * fabs(amount(quantity, &flow->faces[b].outgoing))))
        slope = 0;
    rebalance->balances.source[cell] -= area * net;
    rebalance->balances.loss[cell] += area * slope;
    return area * slope;
}

static bool find_rise(const Rebalance *rebalance, Balanced quantity, const HalfStep *half)
{
    const Domain *piece = rebalance->piece;
    const CellBalances *balances = &rebalance->balances;
    set_diffusivities(rebalance, quantity, half->flow.gas);
    for (Index c = 0; c < piece->cell_count; c++) {
        const Flux forced = forcing(rebalance->boundary->discrete.model, half->flow.gas[c].u);
        balances->loss[c] = 0;
        balances->source[c] = piece->cells[c].volume * amount(quantity, &forced);
        for (int s = 0; s < piece->cells[c].side_count; s++)
            if (side_of(piece, c, s)->neighbour != NO_INDEX)
                add_interior(rebalance, quantity, half, c, s);
    }
    double drained = 0;
    for (Index b = 0; b < piece->boundary_count; b++)
        drained += add_boundary(rebalance, quantity, &half->flow, b);
    /* With no way out the total is free, and one cell is held. */
    if (all_sum(drained) == 0 && is_root())
        balances->loss[0] = 2 * balances->loss[0] + (balances->loss[0] == 0);
    return diffusion_solve(rebalance->diffusion, balances, rebalance->rise[quantity]);
}

typedef struct {
    double mass, energy;
} Factors;

static Factors factors_of(const Rebalance *rebalance, Index cell)
{
    const double mass = clamp(1 + rebalance->rise[MASS][cell], 1 / MOST_DENSER, MOST_DENSER);
    const double hotter = (1 + rebalance->rise[ENERGY][cell]) / (1 + rebalance->rise[MASS][cell]);
    return (Factors){mass, mass * clamp(hotter, 1 / MOST_HOTTER, MOST_HOTTER)};
}

static void scale_cell(const Model *model, Factors factors, GasState *gas, Departure *departure)
{
    const double hotter = factors.energy / factors.mass;
    const double pressure = sqrt(factors.energy * factors.mass);
    gas->p *= pressure;
    gas->u = vec3_scale(sqrt(hotter), gas->u);
    state_heat(model, hotter, gas);
    *departure = departure_scale(factors.energy, pressure, *departure);
}

bool rebalance_step(Rebalance *rebalance, const HalfStep *half, Flow *next)
{
    const Domain *piece = rebalance->piece;
    const Model *model = rebalance->boundary->discrete.model;
    flow_copy(piece, next, &half->flow);
    if (!find_rise(rebalance, MASS, half) || !find_rise(rebalance, ENERGY, half))
        return false;
    for (Index c = 0; c < piece->cell_count; c++)
        scale_cell(model, factors_of(rebalance, c), &next->gas[c], &next->departure[c]);
    halo_update(rebalance->halo, next->gas, sizeof(GasState));
    for (Index b = 0; b < piece->boundary_count; b++) {
        const Factors factors = factors_of(rebalance, piece->boundary[b].cell);
        boundary_close_face(rebalance->boundary, b,
                            scaled_flux(next->faces[b].outgoing, factors.mass, factors.energy),
                            next->faces[b].emission.T, next);
    }
    return true;
}
