/*
 * The synthetic equations on a rank's piece. They are Eq. (25), the balances of Eq. (7) with the
 * constitutive laws of Eq. (24). The flux through a face is
 *
 *     F(W) - F(W_half) + chi F_kinetic + (1 - chi) F_paper,
 *
 * where F is the Navier-Stokes-Fourier flux and F_paper is SLAU at W_half with the kinetic stress
 * and heat flux: with chi = 0, the paper's higher-order terms. Only the first term changes in the
 * inner loop: it is face_flux in kernel/fluxes.c. The rest is frozen_flux in freeze.c, and that
 * kernel's FLUX_FROZEN.
 */
#ifndef GSIS_EQUATIONS_H
#define GSIS_EQUATIONS_H

#include "gsis-solve/boundary/faces.h"
#include "gsis-solve/problem/problem.h"
#include "gsis-solve/synthetic/block_matrix.h"
#include "gsis-solve/synthetic/departure.h"
#include "gsis-solve/synthetic/fluxes.h"
#include "gsis-solve/synthetic/increment.h"
#include "libgsis/gas/collision.h"

/* What the sources of a cell need, set after each kinetic step. */
typedef struct {
    Regime regime;
    double viscosity; /* bounded */
    ExchangeRates exchange;
} CellTerms;

typedef struct {
    const Model *model;
    const Domain *piece;
    const Halo *halo;
    const Facts *facts;
    const Boundary *boundary;
    const FluxKernel *kernel;
    const BlockKernel *block_kernel;
    bool blended;
    Index face_count;
    SidePlace *faces; /* the interior faces of the piece, in the order of the table */
    FaceTable table;
    Flux *frozen; /* the part of each cell's net outflow that the inner loop does not change */
    CellTerms *cells;
    Baseline *baselines;
    Gradient *gradients; /* of the state last given */
} Equations;

/* The caller sets the fields up to `blended`. */
void equations_start(Equations *equations);
void equations_release(Equations *equations);
double equations_bytes(const Sizes *sizes);

/* Collective. Updates the halo of `gas`, and the gradients. */
void equations_differentiate(const Equations *equations, GasState *gas);

/* Collective. The net outflow of each cell; `residuals` has room for the halo. */
void equations_residual(const Equations *equations, GasState *gas, Flux *residuals);

/* Minus the volume sources of a cell: the exchange with the internal modes, the force and the hoop
 * stress. */
Flux cell_sink(const Equations *equations, Index cell, const GasState *gas,
               const Gradient *gradient);

/*
 * Takes the higher-order terms and the boundary fluxes from a kinetic step. The gradients and the
 * regimes must be that step's, and `better` its better_departure.
 */
void equations_freeze(const Equations *equations, const HalfStep *half, const Departure *better);

/* At a boundary face, for the state whose gradients the equations hold. */
NearbyGas equations_nearby_gas(const Equations *equations, Index face, const GasState *gas);
FaceFlow equations_boundary_flow(const Equations *equations, Index face, const GasState *gas);

#endif
