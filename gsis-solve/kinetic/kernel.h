/* The transport kernel. One source is compiled for each precision and instruction set. */
#ifndef GSIS_KERNEL_H
#define GSIS_KERNEL_H

#include "gsis-solve/domain/flow.h"
#include "gsis-solve/kinetic/ports.h"
#include "gsis-solve/kinetic/schedule.h"
#include "gsis-solve/kinetic/tally.h"

enum { LOOP_BASIS = 48 }; /* vectors of the values at the linked ports, to close a loop */

/* It outlives the kernel's workspace. */
typedef struct {
    const Model *model;
    const Domain *domain;
    const Halo *halo;
    const Quadrature *quadrature;
    Blocks blocks;
    Schedule *schedules;
    Ports ports;
    double span;
    bool keep_distribution;
    bool several_parts;
    BasisRecipe basis;
    bool loops;   /* ports feed back into the sweep that fed them */
    bool overlap; /* see overlap.h */
} TransportPlan;

/* Enough of the Maxwellian M to carry what a narrow shape cannot. From 0.001 to 0.1 it does as
 * well. */
#define SPECULAR_BROADENING 0.02

/* constant + linear . c + quadratic c^2, where c is the velocity in a Maxwellian's frame. */
typedef struct {
    double constant;
    Vec3 linear;
    double quadratic;
    double internal[MAX_MODES]; /* in place of that, for the energy of each mode */
} SpecularFactor;

/*
 * A face of specular.h sends back
 *
 *     scale shape + factor (shape + SPECULAR_BROADENING M) + beam_factor beam.
 */
typedef struct {
    double scale;
    SpecularFactor factor;
    Maxwellian beam; /* of unit density, or of none */
    SpecularFactor beam_factor;
} SpecularFace;

typedef struct {
    Index count;
    const Index *ports;
    SpecularFace *faces;
    Vec3 normal;
    Maxwellian maxwellian; /* M, of unit flux */
    /* [velocity][field]: the shape where v . normal < 0. Elsewhere a step adds what arrives. */
    double *values;
} SpecularPatch;

typedef struct {
    Index count;
    const SpecularPatch *patches;
} SpecularWalls;

/* What a wall of libgsis/boundary/lobe.h sends back in place of its emission: factor times gas. */
typedef struct {
    Maxwellian gas; /* of unit density, or of none */
    SpecularFactor factor;
} Lobe;

typedef struct {
    const GasState *gas;
    const Departure *departure;
    const GasState *half; /* what the last step found, before the correction made `gas` of it */
    const FaceFlow *faces;
    SpecularWalls walls;
    double tolerance;  /* for the loops through mirror and periodic ports */
    double *tallies;   /* tally_size for each cell; zero on entry */
    bool frozen;       /* a stored distribution stays as it is */
    const Lobe *lobes; /* for each boundary face, or NULL */
} TransportStep;

typedef struct Workspace Workspace;

typedef struct {
    Workspace *(*make)(const TransportPlan *plan);
    void (*step)(Workspace *work, const TransportStep *step);
    void (*release)(Workspace *work);

    /* What `make` takes for a mesh part, if a sweep makes so many visits to a cell. */
    double (*bytes)(const TransportPlan *plan, const Sizes *part, double visits);
} Transport;

/* The builds of one precision. Double has no wide one: its narrow rows are as long. */
typedef struct {
    const Transport *narrow, *wide;
} Transports;

#endif
