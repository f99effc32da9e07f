/* The zones of a CGNS file, gathered into one list of nodes and one of elements. */
#ifndef MESH2GSIS_CGNS_ZONE_H
#define MESH2GSIS_CGNS_ZONE_H

#include "libgsis/mesh/draft.h"

#include <cgnslib.h>

enum { CGNS_BASE = 1, CGNS_NAME_SIZE = 1024 };

/* A cell, or else a face of the draft's group `group`. */
typedef struct {
    int group; /* NO_INDEX for a cell */
    int node_count;
    Index nodes[MAX_CELL_NODES];
} CgnsElement;

typedef struct {
    const char *name;
    int file, dimension, zone_count;
    MeshDraft *draft;
    Index node_count;
    Vec3 *nodes;
    size_t element_count;
    CgnsElement *elements;
} CgnsMesh;

typedef struct {
    int number;
    Index first_node, node_count;
    cgsize_t size[9]; /* as cg_zone_read gives it */
} CgnsZone;

/* A boundary condition. A range has two points; a structured zone's point has several indices. */
typedef struct {
    int group;
    bool is_range, on_nodes;
    size_t count;
    cgsize_t *points;
} CgnsCondition;

/* Fails with the library's message. */
void cgns_check(const CgnsMesh *mesh, int status);
void cgns_add_element(CgnsMesh *mesh, CgnsElement element);

int cgns_condition_count(const CgnsMesh *mesh, const CgnsZone *zone);

/* They count from 1. The caller frees the points. */
CgnsCondition cgns_condition(const CgnsMesh *mesh, const CgnsZone *zone, int number);

void cgns_read_structured(CgnsMesh *mesh, const CgnsZone *zone);
void cgns_read_unstructured(CgnsMesh *mesh, const CgnsZone *zone);

#endif
