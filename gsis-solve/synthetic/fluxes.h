/* The fluxes of the synthetic equations through interior faces, worked out for several at once. */
#ifndef GSIS_FLUXES_H
#define GSIS_FLUXES_H

#include "gsis-solve/domain/gradient.h"

enum { BATCH = 8 };

/* Normals point from left to right, and left cells are owned. Spare places have no area. */
typedef struct {
    _Alignas(64) Index left[BATCH];
    Index right[BATCH];
    double normal[3][BATCH], arm[3][BATCH], reach[3][BATCH]; /* see Side */
    double weight[BATCH];     /* of the right cell, when interpolating */
    double closeness[BATCH];  /* 1 / the distance between the centres, along the normal */
    double per_radius[BATCH]; /* zero unless axisymmetric */

    /* Set after each kinetic step. */
    double area[BATCH];                              /* through which F acts */
    double viscosity[BATCH], viscosity_slope[BATCH]; /* mu = viscosity + slope * (T - this T) */
    double T[BATCH];
    double slowness[BATCH]; /* 1 / the speed that scales SLAU's pressure term */
    double order[BATCH];    /* 1 for second order, falling to 0 in thin cells */
    double chi[BATCH];
    double continuum[BATCH];           /* 1 where the gas is dense, falling to 0 */
    double carried[STATE_SIZE][BATCH]; /* the half step's Flux for a unit flow of mass */

    double shock[BATCH]; /* as add_flows last found it, for linearise */
} FaceBatch;

typedef struct {
    const Model *model;
    Index count; /* of batches */
    FaceBatch *batches;
} FaceTable;

typedef enum {
    FLUX_NSF,   /* F: SLAU, with Newton's and Fourier's laws */
    FLUX_FROZEN /* -F + (1 - chi) F_paper, but for the kinetic stress and heat flux */
} FluxKind;

/* d(flow out of a cell) / d(its unknowns): a square of unknown_count, stored by columns. */
typedef struct {
    float at[STATE_SIZE * STATE_SIZE];
} Coupling;

/* The relative change of the state by which Jacobians are differenced. */
#define NUDGE 1e-7

typedef struct {
    void (*differentiate)(const Domain *piece, int dimension, const GasState *gas,
                          Gradient *gradients);

    /* Adds the flow through each face to the outflow of its cells. */
    void (*add_flows)(const FaceTable *table, FluxKind kind, const GasState *gas,
                      const Gradient *gradients, Flux *outflows);

    /* Of the first-order form of F, for each face's two cells. Velocities are in units of `speed`.
     */
    void (*linearise)(const Model *model, const FaceBatch *batch, const GasState *gas, double speed,
                      Coupling couplings[BATCH][2]);
} FluxKernel;

#endif
