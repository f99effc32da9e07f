#include "gsis-solve/synthetic/aggregate.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* A node would sooner join a pair than form one over a link this much weaker than its best. */
static const double WEAK = 0.25;

void network_sort(Network *network)
{
    size_t *next = NEW(size_t, network->node_count + 1);
    Bond *sorted = NEW(Bond, network->bond_count);
    for (size_t i = 0; i < network->bond_count; i++)
        next[network->bonds[i].from + 1]++;
    for (Index n = 0; n < network->node_count; n++)
        next[n + 1] += next[n];
    for (size_t i = 0; i < network->bond_count; i++)
        sorted[next[network->bonds[i].from]++] = network->bonds[i];
    free(next);
    free(network->bonds);
    network->bonds = sorted;
}

void network_tidy(Network *network)
{
    network_sort(network);
    Bond *sorted = network->bonds;
    size_t count = 0;
    for (size_t i = 0; i < network->bond_count; i++) {
        const Bond bond = sorted[i];
        size_t at = count;
        while (at > 0 && sorted[at - 1].from == bond.from && sorted[at - 1].to != bond.to)
            at--;
        if (at > 0 && sorted[at - 1].from == bond.from)
            sorted[at - 1].strength += bond.strength;
        else if (bond.from != bond.to)
            sorted[count++] = bond;
    }
    network->bond_count = count;
}

void network_pair(Network *network, Index *labels, Index label_count)
{
    Index *pair = NEW(Index, network->node_count);
    for (Index n = 0; n < network->node_count; n++)
        pair[n] = NO_INDEX;
    Index pairs = 0;
    const Bond *bond = network->bonds;
    const Bond *end = bond + network->bond_count;
    for (Index n = 0; n < network->node_count; n++) {
        Bond best = {n, n, 0};
        Bond best_free = best;
        /* The margin keeps round-off from deciding between equal links. */
        for (; bond < end && bond->from == n; bond++) {
            if (bond->strength > 1.001 * best.strength)
                best = *bond;
            if (pair[bond->to] == NO_INDEX && bond->strength > 1.001 * best_free.strength)
                best_free = *bond;
        }
        if (pair[n] != NO_INDEX)
            continue;
        if (best_free.strength >= WEAK * best.strength)
            pair[n] = pair[best_free.to] = pairs++;
        else
            pair[n] = pair[best.to];
    }
    for (size_t i = 0; i < network->bond_count; i++) {
        network->bonds[i].from = pair[network->bonds[i].from];
        network->bonds[i].to = pair[network->bonds[i].to];
    }
    for (Index i = 0; i < label_count; i++)
        labels[i] = pair[labels[i]];
    network->node_count = pairs;
    network_tidy(network);
    free(pair);
}
