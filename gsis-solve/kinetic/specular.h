/*
 * Specular reflection from faces that are no mirror planes of the velocity grid. A patch of faces
 * keeps the shape of what it mirrored in the last step. Each face sends that shape back, scaled,
 * plus a Maxwellian times the polynomial with which it carries the face's mirrored fluxes exactly.
 */
#ifndef GSIS_SPECULAR_H
#define GSIS_SPECULAR_H

#include "gsis-solve/kinetic/kernel.h"

typedef struct Specular Specular;

/* What a mesh part of so many cells and remapped faces allocates. */
double specular_bytes(const Model *model, int velocities, double cells, double faces);

/* The arguments outlive the result. `rule` is the discrete one. */
Specular *specular_new(const TransportPlan *plan, const HalfRange *rule);
void specular_free(Specular *specular);

/* Takes the shapes of the same faces from `other`, which was made on the velocities `grid`. */
void specular_inherit(Specular *specular, const Specular *other, const Quadrature *grid);

/* Before a step. `flow` is that of the mesh part. Collective. */
SpecularWalls specular_reflect(Specular *specular, const Flow *flow);

/* After it: mirrors what has arrived. Collective. */
void specular_collect(Specular *specular);

/* The shapes, which one step hands to the next. They are the same on all ranks of a mesh part. */
size_t specular_state_size(const Specular *specular);
void specular_read(const Specular *specular, double *state);

/* What each number adds to its patch's unit flux, scaled so that their norm is about 1 a face. */
void specular_weigh(const Specular *specular, double *weights);
void specular_write(Specular *specular, const double *state);

#endif
