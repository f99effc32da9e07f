/* Pairs the faces of periodic boundaries. */
#ifndef GSIS_PERIODIC_H
#define GSIS_PERIODIC_H

#include "libgsis/case/case.h"

/*
 * For each boundary face, the face of the mesh that it joins, or NO_INDEX. Fails unless every
 * periodic face has an image that is a translation of it. The caller frees the result.
 */
Index *periodic_images(const Mesh *mesh, const Case *setup, const int *conditions);

#endif
