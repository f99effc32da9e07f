/* The hot loops are compiled for each instruction set by kernels.mk, and picked at run time. */
#ifndef GSIS_DISPATCH_H
#define GSIS_DISPATCH_H

#include "gsis-solve/kinetic/kernel.h"
#include "gsis-solve/synthetic/block_matrix.h"
#include "gsis-solve/synthetic/fluxes.h"

typedef struct {
    const char *name;
    Transports single, in_double;
    EmissionSummer *sum_emission;
    const FluxKernel *fluxes;
    const BlockKernel *relaxation;
} Kernel;

/* The fastest that this processor runs, or the one that GSIS_KERNEL names. */
Kernel kernel_choose(void);

#endif
