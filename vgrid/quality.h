/* How well a finished grid serves its case. */
#ifndef VGRID_QUALITY_H
#define VGRID_QUALITY_H

#include "vgrid/demand.h"

/* The lowest temperature, in T0, that a grid in units of c0 resolves where the gas is cold. */
double quality_coldest(const VelocityGrid *grid, const Demand *demand);

/* Prints the error of a grid in SI units for the case's main states, and warns of poor ones. */
void quality_report(const VelocityGrid *grid, const Demand *demand, const Case *setup);

#endif
