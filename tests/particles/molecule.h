/* One molecule: how it enters the gas, and what a boundary does to it. */
#ifndef PARTICLES_MOLECULE_H
#define PARTICLES_MOLECULE_H

#include "tests/particles/tally.h"

typedef struct {
    Ray ray;
    double rotation; /* the mean energy of rotation, over the mass, where it was last emitted */
} Molecule;

/* Fails on a condition that test particles cannot meet. */
void require_linear_conditions(const Case *setup);

bool boundary_is_open(const CaseBoundary *boundary);

/* The chance that a molecule which strikes it is gone. */
double capture_chance(const Case *setup, const CaseBoundary *boundary);

/* The mass that enters through a facet in a second. `area` is that of its whole boundary. */
double facet_inflow(const Case *setup, const Facet *facet, double area);

/* From a random point of the facet. `sums` are those of its boundary. */
Molecule molecule_enter(const Case *setup, const Facet *facet, Sums *sums, Random *random);

/* Of a molecule that has come to the facet. Returns whether it stays in the gas. */
bool molecule_strike(Molecule *molecule, const Case *setup, const Facet *facet, Sums *sums,
                     Random *random);

#endif
