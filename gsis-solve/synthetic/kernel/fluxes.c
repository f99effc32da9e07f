/* Reconstruction at the faces, and the loops over them. */
#include "gsis-solve/synthetic/fluxes.h"
#include "gsis-solve/synthetic/kernel/slau.h"

/* A slope is halved where it misses the neighbour's state by 1 / sqrt(SHARPNESS) of that state. */
static const double SHARPNESS = 6;

/* A reconstructed p or T stays above this share of the cell's. */
static const double LEAST_SHARE = 0.1;

INLINE Pack load(const double *values)
{
    Pack pack;
    memcpy(&pack, values, sizeof pack);
    return pack;
}

INLINE Faces load_faces(Shape shape, const FaceBatch *batch, int first)
{
    Packed carried = {0};
    EACH_COMPONENT (k, shape)
        carried.at[k] = load(&batch->carried[k][first]);
    return (Faces){{load(&batch->normal[0][first]), load(&batch->normal[1][first]),
                    load(&batch->normal[2][first])},
                   load(&batch->weight[first]),
                   load(&batch->closeness[first]),
                   load(&batch->per_radius[first]),
                   load(&batch->viscosity[first]),
                   load(&batch->viscosity_slope[first]),
                   load(&batch->slowness[first]),
                   load(&batch->continuum[first]),
                   load(&batch->T[first]),
                   carried};
}

/* `spacing` is the number of states from one cell's to the next's. */
INLINE Packed gather(Shape shape, const GasState *states, size_t spacing, const Index *cells)
{
    Packed packed = {0};
    EACH_COMPONENT (k, shape) {
        Pack pack = {0};
        EACH_LANE (l)
            LANE(pack, l) = states[(size_t)cells[l] * spacing].at[k];
        packed.at[k] = pack;
    }
    return packed;
}

INLINE PackedGradient gather_gradient(Shape shape, const Gradient *gradients, const Index *cells)
{
    PackedGradient packed = {0};
    EACH_AXIS (d, shape.dimension)
        packed.along[d] = gather(shape, &gradients->along[d], 3, cells);
    return packed;
}

/* The gradient that a difference between the two centres makes on its own. */
INLINE PackedGradient compact_gradient(Shape shape, const Faces *faces, const Packed *rise)
{
    PackedGradient gradient = {0};
    EACH_AXIS (d, shape.dimension)
        EACH_COMPONENT (k, shape)
            gradient.along[d].at[k] = faces->closeness * faces->normal[d] * rise->at[k];
    return gradient;
}

INLINE Packed interpolated(Shape shape, const Faces *faces, Packed left, Packed right)
{
    return stepped(shape, left, faces->weight, difference(shape, right, left));
}

/* One side of a face: the cell's state, its limited increment to the face, and how far its slope
 * misses. */
typedef struct {
    Packed gas, increment, miss;
    PackedGradient gradient;
} Approach;

/* A slope is switched off smoothly where it misses: at a shock, and never at a smooth extremum. */
INLINE void extrapolate(Shape shape, Approach *side, const Packed *rise, const Pack *reach,
                        const Pack *arm, Pack per_p, Pack per_T)
{
    side->miss = difference(shape, *rise, change_along(shape, &side->gradient, reach));
    const Pack *miss = side->miss.at;
    Pack thermal = miss[T] * miss[T];
    EACH_MODE (m, shape.modes)
        thermal += miss[MODES + m] * miss[MODES + m];
    const Pack size = miss[P] * per_p * miss[P] * per_p +
                      per_T * (dot(shape, &miss[U], &miss[U]) + per_T * thermal);
    const Pack limiter = 1 / (1 + SHARPNESS * size);
    side->increment = change_along(shape, &side->gradient, arm);
    EACH_COMPONENT (k, shape)
        side->increment.at[k] *= limiter;
}

/*
 * Near 1 at every face of a cell in a shock, those across the front included, and of order h^4 in
 * smooth flow. Without dissipation on the faces across it, a strong shock grows a carbuncle.
 */
INLINE Pack shock_sensor(Shape shape, const Approach *left, const Approach *right,
                         const Pack *reach, Pack p)
{
    Pack steepness = {0};
    EACH_AXIS (d, shape.dimension)
        steepness += left->gradient.along[d].at[P] * left->gradient.along[d].at[P] +
                     right->gradient.along[d].at[P] * right->gradient.along[d].at[P];
    const Pack rise = steepness * dot(shape, reach, reach);
    const Pack scale = 0.5 * p * p;
    return rise * rise / (rise * rise + scale * scale);
}

INLINE Packed at_face(Shape shape, const Approach *side, Pack order)
{
    Packed gas = stepped(shape, side->gas, order, side->increment);
    gas.at[P] = greater(gas.at[P], LEAST_SHARE * side->gas.at[P]);
    gas.at[T] = greater(gas.at[T], LEAST_SHARE * side->gas.at[T]);
    return gas;
}

INLINE Packed convective_flux(Shape shape, const Model *model, const Faces *faces,
                              const Approach *left, const Approach *right, Pack order, Pack shock)
{
    const Packed from_left = at_face(shape, left, order * (1 - shock));
    const Packed from_right = at_face(shape, right, order * (1 - shock));
    return slau_flux(shape, model, faces, shock, &from_left, &from_right);
}

INLINE Packed face_flux(Shape shape, const Model *model, FluxKind kind, FaceBatch *batch, int first,
                        const GasState *gas, const Gradient *gradients)
{
    const Faces faces = load_faces(shape, batch, first);
    Approach left = {gather(shape, gas, 1, &batch->left[first]),
                     .gradient = gather_gradient(shape, gradients, &batch->left[first])};
    Approach right = {gather(shape, gas, 1, &batch->right[first]),
                      .gradient = gather_gradient(shape, gradients, &batch->right[first])};
    Pack reach[3], arm[3], back[3];
    EACH_AXIS (d, 3) {
        reach[d] = load(&batch->reach[d][first]);
        arm[d] = load(&batch->arm[d][first]);
        back[d] = arm[d] - reach[d];
    }
    const Packed rise = difference(shape, right.gas, left.gas);
    const Pack per_p =
        0.5 * (left.gas.at[P] + right.gas.at[P]) / (left.gas.at[P] * right.gas.at[P]);
    const Pack per_T = 2 / (left.gas.at[T] + right.gas.at[T]);
    extrapolate(shape, &left, &rise, reach, arm, per_p, per_T);
    extrapolate(shape, &right, &rise, reach, back, per_p, per_T);

    const Packed mean = interpolated(shape, &faces, left.gas, right.gas);
    const Packed miss = interpolated(shape, &faces, left.miss, right.miss);
    const PackedGradient missed = compact_gradient(shape, &faces, &miss);
    PackedGradient gradient = {0};
    EACH_AXIS (d, shape.dimension)
        gradient.along[d] = stepped(
            shape, interpolated(shape, &faces, left.gradient.along[d], right.gradient.along[d]),
            broadcast_pack(1), missed.along[d]);
    const Pack shock = shock_sensor(shape, &left, &right, reach, mean.at[P]);
    memcpy(&batch->shock[first], &shock, sizeof shock);
    Packed flux =
        convective_flux(shape, model, &faces, &left, &right, load(&batch->order[first]), shock);
    add_diffusive_flux(shape, model, &faces, &mean, &gradient, &flux);
    if (kind == FLUX_NSF)
        return flux;

    /*
     * The higher-order terms are formed in the cells and interpolated, so of Newton's and Fourier's
     * laws F_paper keeps only the part of the compact stencil that cell gradients miss.
     */
    Packed paper = convective_flux(shape, model, &faces, &left, &right, broadcast_pack(1), shock);
    add_nsf_flux(shape, model, &faces, &mean, &missed, broadcast_pack(0), &paper);
    return difference(shape, stepped(shape, (Packed){0}, 1 - load(&batch->chi[first]), paper),
                      flux);
}

INLINE void add_flows_as(Shape shape, const FaceTable *table, FluxKind kind, const GasState *gas,
                         const Gradient *gradients, Flux *outflows)
{
    for (FaceBatch *batch = table->batches; batch < table->batches + table->count; batch++)
        for (int first = 0; first < BATCH; first += PACK_LANES) {
            Packed flow = face_flux(shape, table->model, kind, batch, first, gas, gradients);
            EACH_COMPONENT (k, shape)
                flow.at[k] *= load(&batch->area[first]);
            EACH_LANE (l) {
                Flux *left = &outflows[batch->left[first + l]];
                Flux *right = &outflows[batch->right[first + l]];
                EACH_COMPONENT (k, shape) {
                    left->at[k] += LANE(flow.at[k], l);
                    right->at[k] -= LANE(flow.at[k], l);
                }
            }
        }
}

/* Calls a function with the model's dimension and modes as a constant Shape. */
#define WITH_SHAPE(model, function, ...)                                                           \
    ((model)->dimension == 2                                                                       \
         ? ((model)->mode_count > 0                                                                \
                ? function((Shape){2, .modes = some_modes((model)->mode_count)}, __VA_ARGS__)      \
                : function((Shape){2, .modes = 0}, __VA_ARGS__))                                   \
         : ((model)->mode_count > 0                                                                \
                ? function((Shape){3, .modes = some_modes((model)->mode_count)}, __VA_ARGS__)      \
                : function((Shape){3, .modes = 0}, __VA_ARGS__)))

static void add_flows(const FaceTable *table, FluxKind kind, const GasState *gas,
                      const Gradient *gradients, Flux *outflows)
{
    WITH_SHAPE(table->model, add_flows_as, table, kind, gas, gradients, outflows);
}

INLINE Packed first_order_flux(Shape shape, const Model *model, const Faces *faces, Pack shock,
                               const Packed *gas)
{
    const Packed rise = difference(shape, gas[1], gas[0]);
    const Packed mean = interpolated(shape, faces, gas[0], gas[1]);
    const PackedGradient gradient = compact_gradient(shape, faces, &rise);
    Packed flux = slau_flux(shape, model, faces, shock, &gas[0], &gas[1]);
    add_diffusive_flux(shape, model, faces, &mean, &gradient, &flux);
    return flux;
}

/* Trial 0 is the state itself; each later one nudges one unknown of one cell. */
INLINE void linearise_as(Shape shape, const Model *model, const FaceBatch *batch, int first,
                         const GasState *gas, double speed, Coupling couplings[BATCH][2])
{
    const int size = 2 + shape.dimension + shape.modes;
    const Faces faces = load_faces(shape, batch, first);
    const Packed states[2] = {gather(shape, gas, 1, &batch->left[first]),
                              gather(shape, gas, 1, &batch->right[first])};
    Packed base = {0};
    for (int trial = 0; trial <= 2 * size; trial++) {
        const int cell = trial > size;
        const int column = trial > 0 ? (trial - 1) % size : 0;
        const int nudged = model->unknowns[column];
        Packed probe[2] = {0};
        EACH_AXIS (side, 2)
            EACH_COMPONENT (k, shape)
                probe[side].at[k] =
                    states[side].at[k] +
                    (trial > 0 && side == cell && k == nudged ? NUDGE : 0) *
                        (k >= U && k < T ? broadcast_pack(speed) : states[side].at[k]);
        const Packed flux =
            first_order_flux(shape, model, &faces, load(&batch->shock[first]), probe);
        if (trial == 0) {
            base = flux;
            continue;
        }
        const Pack factor = load(&batch->area[first]) * ((cell ? -1 : 1) / NUDGE);
        int entry = column * size;
        EACH_COMPONENT (k, shape) {
            const Pack derivative = factor * (flux.at[k] - base.at[k]);
            EACH_LANE (l)
                couplings[first + l][cell].at[entry] = (float)LANE(derivative, l);
            entry++;
        }
    }
}

static void linearise(const Model *model, const FaceBatch *batch, const GasState *gas, double speed,
                      Coupling couplings[BATCH][2])
{
    for (int first = 0; first < BATCH; first += PACK_LANES)
        WITH_SHAPE(model, linearise_as, model, batch, first, gas, speed, couplings);
}

static void differentiate(const Domain *piece, int dimension, const GasState *gas,
                          Gradient *gradients)
{
    for (Index c = 0; c < piece->cell_count; c++)
        if (dimension == 2)
            find_gradient(piece, gas, c, 2, &gradients[c]);
        else
            find_gradient(piece, gas, c, 3, &gradients[c]);
}

extern const FluxKernel OF_THIS_BUILD(fluxes);
const FluxKernel OF_THIS_BUILD(fluxes) = {differentiate, add_flows, linearise};
