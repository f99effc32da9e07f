/* Fetches items that other ranks own. */
#ifndef GSIS_HALO_H
#define GSIS_HALO_H

#include "gsis-solve/domain/domain.h"
#include "gsis-solve/parallel/ranks.h"

typedef struct Halo Halo;

/* The team's ranks own `own_count` items each, numbered on from rank to rank. Collective. */
Halo *halo_new(Team team, Index own_count, const Index *wanted, Index wanted_count);
void halo_free(Halo *halo);

/* Fills `fetched` with the wanted items, in their order. Collective. */
void halo_fetch(const Halo *halo, const void *own, void *fetched, size_t size);

/* The same for one array in which the halo follows the owned items. */
void halo_update(const Halo *halo, void *items, size_t size);

#endif
