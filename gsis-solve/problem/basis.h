/* How a sweep comes by the estimate of f whose ratios of face to cell value it uses. */
#ifndef GSIS_BASIS_H
#define GSIS_BASIS_H

#include "gsis-solve/domain/domain.h"

typedef struct {
    bool skewed;      /* many of the mesh's faces are */
    bool from_target; /* the first estimate is the collision target, not a first-order sweep */
    int refinements;  /* second-order sweeps that only improve the estimate */
    bool flat;        /* all ratios are 1: the first-order scheme */
} BasisRecipe;

/*
 * What a whole domain needs for second order. A molecule goes about `flight` without a hit, but
 * with `long_flights` some go much farther, along a duct or in a beam.
 */
BasisRecipe basis_recipe(const Domain *whole, int dimension, double flight, bool long_flights);

#endif
