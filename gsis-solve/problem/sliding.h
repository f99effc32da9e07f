/* In a steady flow a wall may only move along itself. */
#ifndef GSIS_SLIDING_H
#define GSIS_SLIDING_H

#include "libgsis/case/case.h"

/* Fails if a wall crosses its own surface by more than its facets explain. */
void require_sliding_walls(const Case *setup, const Mesh *mesh);

#endif
