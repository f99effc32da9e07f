/* The memory that a run will take: the sum of what its modules foretell. */
#ifndef GSIS_FOOTPRINT_H
#define GSIS_FOOTPRINT_H

#include "gsis-solve/kinetic/kinetic.h"
#include "gsis-solve/outer/run.h"

typedef struct {
    Sizes whole;
    Workload in_single, in_double;
} Census;

typedef struct {
    Layout layout;
    bool in_double;
    Storage storage;
} Choices;

/* Bytes at the peak. The root also reads the mesh and writes the result. */
typedef struct {
    double rank, root;
} Footprint;

Census census_of(const Run *run, const Domain *whole);
Footprint footprint_of(const Run *run, const Census *census, Choices choices);

static inline const Workload *workload_for(const Census *census, Choices choices)
{
    return choices.in_double ? &census->in_double : &census->in_single;
}

#endif
