/* Makes the grid that a case asks for, and chooses all that it leaves open. */
#ifndef VGRID_BUILD_H
#define VGRID_BUILD_H

#include "vgrid/demand.h"

/* In SI units. Fails on a [velocities] section that does not suit the dimension. */
VelocityGrid *build_velocity_grid(const Case *setup, const Demand *demand);

#endif
