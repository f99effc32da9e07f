/* The stress and heat fluxes of the cells, on their way from the kinetic step to the next target.
 */
#ifndef GSIS_DEPARTURE_H
#define GSIS_DEPARTURE_H

#include "gsis-solve/domain/gradient.h"

/* How rarefied the gas in a cell is. Each share runs from 0 to 1. */
typedef struct {
    double viscosity;
    double thinness;  /* 1 if the cell is much thinner than a mean free path */
    double thickness; /* 1 if it is very many thick */
    double continuum; /* 1 if the mean free path is much shorter than the domain is wide */
} Regime;

/* 1 in cells much thinner than a mean free path, 0 in thick ones. */
static inline double thinness(double mean_free_path, double width)
{
    return 1 / (1 + square(width / mean_free_path));
}

/* 1 where Newton's and Fourier's laws give a small departure, and so hold; else 0. */
double nsf_validity(const GasState *gas, const Departure *nsf);

/* 1 in cells too thick for a Knudsen layer, 0 in thin ones. */
double thickness(double mean_free_path, double width);

Regime regime_of(const Model *model, const Domain *domain, Index cell, const GasState *gas,
                 double span);

/* The best estimate of the true departure at the half step, given the one that made the target. */
Departure better_departure(const Model *model, const Regime *regime, const Departure *old,
                           const Departure *half, const Departure *nsf);

#endif
