/* How much room the molecules have between the walls. */
#ifndef GSIS_ROOM_H
#define GSIS_ROOM_H

#include "gsis-solve/domain/domain.h"

/* Sets the clearance and the width of each cell of a whole domain, still in the mesh's order. */
void room_measure(Domain *whole, const Mesh *mesh, const Case *setup, double unit);

#endif
