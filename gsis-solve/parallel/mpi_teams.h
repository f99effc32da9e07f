/* What the files that speak MPI or PETSc share. */
#ifndef GSIS_MPI_TEAMS_H
#define GSIS_MPI_TEAMS_H

#include "gsis-solve/parallel/ranks.h"

#include <petscsys.h>

MPI_Comm team_communicator(Team team);

/* `size` bytes, a multiple of 4, as a datatype that lives until ranks_finish. */
MPI_Datatype item_type(size_t size);

#endif
