/* Small cases, grids and meshes for the tests of the solver. */
#ifndef GSIS_SOLVER_FIXTURES_H
#define GSIS_SOLVER_FIXTURES_H

#include "gsis-solve/velocities/quadrature.h"
#include "libgsis/base/memory.h"
#include "libgsis/case/case.h"
#include "libgsis/gas/state.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

void assert_near(double actual, double expected, double tolerance);
void assert_flux_near(Flux actual, Flux expected, double tolerance);

/* The same sequence in every run. */
double fixture_random(double low, double high);

/* At Kn 0.1 and L = 1. `reference` ends that section, and `rest` the file. */
Case *fixture_case(const char *gas, const char *reference, const char *rest, int dimension);

/* Uniform on [-extent, extent] each way, in reduced units. */
Quadrature fixture_quadrature(int dimension, int points, double extent);

/* The unit square or cube with its inner nodes shaken, and its whole boundary called "all". */
Mesh *fixture_mesh(int dimension, int cells, double shake);

#endif
