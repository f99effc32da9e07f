#include "gsis-solve/parallel/halo.h"

#include "gsis-solve/parallel/mpi_teams.h"
#include "libgsis/base/memory.h"

#include <petscsf.h>

struct Halo {
    PetscSF forest; /* NULL in a team of one */
    Index own_count;
};

Halo *halo_new(Team team, Index own_count, const Index *wanted, Index wanted_count)
{
    Halo *halo = NEW(Halo, 1);
    halo->own_count = own_count;
    if (team_size(team) == 1)
        return halo;
    Shares shares = shares_make(team, own_count);
    PetscSFNode *sources = NEW(PetscSFNode, wanted_count);
    for (Index i = 0; i < wanted_count; i++) {
        const int rank = indices_find(shares.starts, team_size(team), wanted[i] + 1) - 1;
        sources[i] = (PetscSFNode){.rank = rank, .index = wanted[i] - shares.starts[rank]};
    }
    PetscSFCreate(team_communicator(team), &halo->forest);
    PetscSFSetGraph(halo->forest, own_count, wanted_count, NULL, PETSC_COPY_VALUES, sources,
                    PETSC_COPY_VALUES);
    PetscSFSetUp(halo->forest);
    free(sources);
    shares_free(&shares);
    return halo;
}

void halo_free(Halo *halo)
{
    PetscSFDestroy(&halo->forest);
    free(halo);
}

void halo_fetch(const Halo *halo, const void *own, void *fetched, size_t size)
{
    if (!halo->forest)
        return;
    PetscSFBcastBegin(halo->forest, item_type(size), own, fetched, MPI_REPLACE);
    PetscSFBcastEnd(halo->forest, item_type(size), own, fetched, MPI_REPLACE);
}

void halo_update(const Halo *halo, void *items, size_t size)
{
    halo_fetch(halo, items, (char *)items + (size_t)halo->own_count * size, size);
}
