/* Whether a flow meets the conditions that its case prescribes. */
#ifndef GSIS_CONDITIONS_H
#define GSIS_CONDITIONS_H

#include "gsis-solve/outer/run.h"

typedef enum {
    FAULT_NONE,
    FAULT_SUCTION,    /* a boundary is to draw more gas than reaches it */
    FAULT_OVERCOOLED, /* a wall takes less heat than it is to, at the grid's lowest temperature */
    FAULT_OVERHEATED, /* a wall is hotter than the grid holds */
    FAULT_TOO_COLD,   /* a boundary emits at the grid's lowest temperature, and not at its own */
    FAULT_COUNT
} Fault;

/* The face at which a condition is missed most, in the solver's units. */
typedef struct {
    Fault fault;
    int boundary; /* of the case */
    Vec3 at;
    double T;
    double asked, found; /* fluxes into the gas, of mass or of heat; or temperatures */
} Unmet;

/* Collective. `half` is the kinetic step that led to `result`. */
Unmet conditions_check(const Run *run, const Flow *half, const Flow *result);

#endif
