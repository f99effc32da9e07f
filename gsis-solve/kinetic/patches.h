/* Groups of wall faces that lie close together and face nearly the same way. */
#ifndef GSIS_PATCHES_H
#define GSIS_PATCHES_H

#include "gsis-solve/domain/domain.h"

/* Patch p has the faces from starts[p] to starts[p + 1]. The first is its most central. */
typedef struct {
    Index count;
    Index *starts, *faces;
} Patches;

/* Takes over `faces`, which are boundary faces of the domain. Makes at most `most` patches. */
Patches patches_make(const Domain *domain, Index *faces, Index face_count, Index most);
void patches_free(Patches *patches);

#endif
