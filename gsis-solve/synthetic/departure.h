/* The stress and heat fluxes of the cells, on their way from the kinetic step to the next target.
 */
#ifndef GSIS_DEPARTURE_H
#define GSIS_DEPARTURE_H

#include "gsis-solve/domain/gradient.h"

/* How rarefied the gas in a cell is. Each share runs from 0 to 1. */
typedef struct {
    double viscosity;
    double thinness;  /* 1 if the cell is much thinner than a mean free path */
    double paths;     /* its least width, in mean free paths */
    double thickness; /* see nsf_share; the caller sets it */
    double continuum; /* 1 if the mean free path is much shorter than the domain is wide */
} Regime;

/* 1 in cells much thinner than a mean free path, 0 in thick ones. */
static inline double thinness(double mean_free_path, double width)
{
    return 1 / (1 + square(width / mean_free_path));
}

/*
 * The share of a cell's fluxes that Newton's and Fourier's laws give: 1 if it is too thick for a
 * Knudsen layer and they give a small departure. A `trust` above 1 widens both limits.
 */
double nsf_share(const GasState *gas, const Departure *nsf, double width_in_paths, double trust);

Regime regime_of(const Model *model, const Domain *domain, Index cell, const GasState *gas,
                 double span);

/* The best estimate of the true departure at the half step, given the one that made the target. */
Departure better_departure(const Model *model, const Regime *regime, const Departure *old,
                           const Departure *half, const Departure *nsf);

#endif
