/* Carries a solution over to another mesh, to start from. */
#ifndef GSIS_TRANSFER_H
#define GSIS_TRANSFER_H

#include "libgsis/solution/survey.h"

/* Replaces the cells and faces of the survey's solution. Fails if the meshes hardly overlap. */
void transfer_solution(const Survey *from, const Mesh *to);

#endif
