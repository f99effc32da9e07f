/* The boundary's pieces as surfaces in space, and where a straight flight meets one. */
#ifndef PARTICLES_FACET_H
#define PARTICLES_FACET_H

#include "libgsis/case/case.h"
#include "tests/particles/random.h"

/* An edge drawn out along z, an edge turned about the x axis, or a triangle. */
typedef enum { FACET_STRIP, FACET_RING, FACET_TRIANGLE } FacetShape;

typedef struct {
    FacetShape shape;
    int boundary;          /* its place in the case */
    Vec3 corner, sides[2]; /* an edge has one side; a ring's lies in z = 0 */
    Vec3 duals[2];         /* give the share of each side in a step from the corner */
    Vec3 normal;           /* out of the gas */
    double area;
} Facet;

typedef struct {
    Facet *items;
    int count;
    double volume; /* that they enclose */
    double slack;  /* a length well above round-off, and far below any facet */
} Facets;

typedef struct {
    Vec3 position, velocity;
} Ray;

/* The axis has none. The caller frees `items`. */
Facets facets_of_mesh(const Case *setup, const Mesh *mesh);

/* Of a ring, in x and the radius. */
Vec3Range facet_bounds(const Facet *facet);

/* Uniform over its area; of a ring, in z = 0. */
Vec3 facet_random_point(const Facet *facet, Random *random);

Vec3 facet_normal_at(const Facet *facet, Vec3 point);

/* When the ray leaves the gas through the facet, which may be in the past; or INFINITY. */
double facet_crossing(const Facet *facet, const Ray *ray, double slack);

#endif
