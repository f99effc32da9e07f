/* The environment variables of MPI and of batch systems. */
#ifndef GSIS_LAUNCH_ENVIRONMENT_H
#define GSIS_LAUNCH_ENVIRONMENT_H

#include <stdbool.h>

/* What mpirun, srun or the like has told a process. */
typedef struct {
    int rank;       /* -1 if it is alone: in a shell, a batch script or a step of one task */
    int count;      /* of all tasks; below 1 if the launcher does not say */
    bool connected; /* whether the launcher offers MPI a way to the others */
} Task;

Task launched_task(void);

/* Defaults that start MPI quickly on one machine. The user's own settings stay. */
void prepare_one_machine(int ranks);

/* For mpirun's own files and the ranks' shared memory. */
void keep_mpi_files_in(const char *folder);

bool user_binds_ranks(void);

#endif
