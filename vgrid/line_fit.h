/* Rules along one coordinate that meet its needs with few points. */
#ifndef VGRID_LINE_FIT_H
#define VGRID_LINE_FIT_H

#include "vgrid/line_needs.h"

/* Hermite's rule on a whole line, and Maxwell's on any other, before it is mapped. */
LineRule gauss_rule_for(const LineNeeds *needs, int count);

/* The map that suits the Gauss rule best. Where it can, it keeps the gas at rest exact. */
LineMap fit_gauss_map(const LineNeeds *needs, int count);

/* The fewest points, from `least` on, with which the Gauss rule meets the needs. */
int fit_gauss_count(const LineNeeds *needs, int least);

/*
 * A trapezoidal rule on a smoothly stretched line: fine at each narrow bell, and no coarser
 * than `at_zero` about zero, where a wall makes the distribution jump.
 */
LineRule fit_stretched_rule(const LineNeeds *needs, double at_zero, double refine);

#endif
