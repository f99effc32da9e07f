/* A tree of boxes over the facets, which finds the first that a flight meets. */
#ifndef PARTICLES_TREE_H
#define PARTICLES_TREE_H

#include "tests/particles/facet.h"

typedef struct Tree Tree;

typedef struct {
    const Facet *facet; /* NULL if the ray has slipped out of the mesh */
    double time;
} Hit;

/* Sorts the facets, which must outlive the tree. */
Tree *tree_new(Facets *facets);
void tree_free(Tree *tree);

Hit tree_first_hit(const Tree *tree, const Ray *ray);

#endif
