/* The environment variables of MPI and of batch systems. */
#ifndef GSIS_LAUNCH_ENVIRONMENT_H
#define GSIS_LAUNCH_ENVIRONMENT_H

/* This process's rank if mpirun, srun or the like started it, else -1. */
int foreign_rank(void);

/* Defaults that start MPI quickly on one machine. The user's own settings stay. */
void prepare_one_machine(int ranks);

#endif
