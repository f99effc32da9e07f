/* The length on which a flow's Knudsen number is best taken, found from the geometry alone. */
#ifndef GSIS_MESH_WIDTH_H
#define GSIS_MESH_WIDTH_H

#include "libgsis/case/case.h"

/*
 * The least of the size of a body, the size of an opening, and the width of the passage between
 * the walls: a cylinder's diameter, a slit's width, a cavity's side. It is a rough measure, and
 * comes out less on coarse cells. Infinite if the domain has no such feature.
 */
double mesh_flow_width(const Mesh *mesh, const Case *setup);

/*
 * From each cell's centre to the nearest boundary that scatters molecules back; infinite if there
 * is none. The caller frees the result.
 */
double *mesh_clearances(const Mesh *mesh, const Case *setup);

#endif
