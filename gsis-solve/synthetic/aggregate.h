/* Merges cells into aggregates, along their strongest links. */
#ifndef GSIS_AGGREGATE_H
#define GSIS_AGGREGATE_H

#include "libgsis/mesh/mesh.h"

typedef struct {
    Index from, to;
    double strength;
} Bond;

/* Bonds are listed both ways. */
typedef struct {
    Index node_count;
    size_t bond_count;
    Bond *bonds;
} Network;

/* By the nodes that the bonds lead from. */
void network_sort(Network *network);

/* Sorts the bonds, sums those between the same nodes and drops those from a node to itself. */
void network_tidy(Network *network);

/* Pairs the nodes and makes the network of the pairs. Each of `labels` follows its node. */
void network_pair(Network *network, Index *labels, Index label_count);

#endif
