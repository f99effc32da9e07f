/* A guess at the temperature of a wall that the case gives no temperature. */
#ifndef VGRID_WALL_ESTIMATE_H
#define VGRID_WALL_ESTIMATE_H

#include "vgrid/outline.h"

/* Temperatures and speeds are in the flow's scales. */
typedef struct {
    double coldest, hottest;
} TemperatureSpan;

/*
 * For a wall in gas that would hold an adiabatic wall within `surroundings`, and passes it at
 * `speed`. The span errs on the wide side.
 */
TemperatureSpan estimate_wall_temperature(const Case *setup, const Outline *outline, int wall,
                                          TemperatureSpan surroundings, double speed);

/* The one temperature at which all the walls together give no heat; 1 if there is none. */
double estimate_balance_temperature(const Case *setup, const Outline *outline);

#endif
