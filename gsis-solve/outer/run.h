/* What stays fixed while a run iterates. */
#ifndef GSIS_RUN_H
#define GSIS_RUN_H

#include "gsis-solve/boundary/faces.h"
#include "gsis-solve/outer/dispatch.h"
#include "gsis-solve/parallel/partition.h"
#include "gsis-solve/problem/problem.h"

typedef struct {
    Case *setup;
    Model model;
    Quadrature quadrature;
    Problem problem;
    Kernel kernel;
    Layout layout;
    Partition partition;
    Boundary *boundary;
} Run;

#endif
