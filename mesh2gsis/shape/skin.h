/*
 * A triangulated surface that can be changed a few facets at a time. It carries samples of its
 * first form, and refuses a change that strays from them or makes the surface touch itself.
 */
#ifndef MESH2GSIS_SHAPE_SKIN_H
#define MESH2GSIS_SHAPE_SKIN_H

#include "mesh2gsis/common/sizes.h"
#include "mesh2gsis/shape/surface.h"

typedef struct {
    Vec3 point, normal;
    double area; /* 0 for a corner of the first facets, which has no normal or part either */
    int part;
    double distance; /* from the facet that carries it */
    bool lost;       /* that facet does not stand for it: it is of a detail that has gone */
    Index next;      /* on the same facet, or NO_INDEX */
} Sample;

typedef struct {
    int count;
    Index *facets;
    double size;
    bool sharp; /* it began on a crease */
    Vec3 owed;  /* the area that straightening a seam has cut off near it, pointing outwards */
} Vertex;

typedef struct {
    Index sample, facet;
    double distance;
    bool lost;
} Move;

typedef struct {
    Surface *surface; /* a facet that has gone has NO_INDEX for its first node */
    Vertex *vertices;
    Sample *samples;
    Index *first_sample; /* of each facet */
    double least_cosine; /* between the normals of a sample and a facet that stands for it */
    BoxTree *tree;
    FoundItems near;
    Move *moves;
} Skin;

enum { MAX_PATCH = 48 };

/* New contents for some facets. With `moved` set, that point goes to `position`. */
typedef struct {
    int count;
    Index slots[MAX_PATCH];
    Facet facets[MAX_PATCH];
    Index moved;
    Vec3 position;
    double size;          /* of the cells there */
    double least_quality; /* of the new facets */
    double area_change;   /* the most that is allowed */
} Change;

/* In radians: facets that turn by more at an edge make a crease. */
#define CREASE_ANGLE (30 * M_PI / 180)

Skin skin_new(Surface *surface, const SizeField *sizes, double fineness);

/* Leaves the surface tidy. */
void skin_finish(Skin *skin);

/* To be called now and then: changes make the search for neighbours slow. */
void skin_index(Skin *skin);

/* Makes the change if it is sound. */
bool skin_change(Skin *skin, const Change *change);

/* Starts a change of the facets round a point; false if they are too many. */
bool skin_patch(const Skin *skin, Index point, Change *change);

/* The lowest quality of the facets that a change would replace. */
double skin_quality(const Skin *skin, const Change *change);

/* The place of a point among a facet's corners, or -1. */
static inline int facet_corner(const Facet *facet, Index point)
{
    int k = 2;
    while (k >= 0 && facet->nodes[k] != point)
        k--;
    return k;
}

typedef struct {
    int count;       /* of its facets */
    Index facets[2]; /* the first two, and their corners off the edge */
    Index tips[2];
    bool seam; /* a rim, a junction of three or more facets, or a border between parts */
    bool crease;
} Edge;

Edge skin_edge(const Skin *skin, Index a, Index b);

/* The steps of remeshing. Each goes once over the surface, and returns how much it has changed. */
Index skin_collapse_edges(Skin *skin);
Index skin_flip_edges(Skin *skin);
void skin_relax(Skin *skin);

/* Moves the points off the surface, so that the facets cut through it and keep its volume. */
void skin_fit(Skin *skin);
void skin_repay_seams(Skin *skin);

/* The edges of a point that it may not leave. */
typedef struct {
    int seams, creases;
    Index ends[2]; /* of the first two seams or, if there is none, creases */
    bool flat;     /* no seam is a crease too */
} Ridges;

Ridges skin_ridges(const Skin *skin, Index point);

/* The angle by which two ridges turn at their point. */
double ridges_turn(const Skin *skin, Index point, const Ridges *ridges);

#endif
