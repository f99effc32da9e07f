/* What the root rank reads, and keeps for writing the result. */
#ifndef GSIS_SOURCES_H
#define GSIS_SOURCES_H

#include "gsis-solve/accuracy/forerunner.h"
#include "gsis-solve/launch/launch.h"
#include "gsis-solve/outer/run.h"
#include "libgsis/solution/solution.h"

typedef struct {
    int bundle_count;
    Bundle **bundles;
    const Bundle *mesh_source, *grid_source;
    VelocityGrid *grid;

    /* Of the mesh only this much stays. Faces are numbered from the first boundary face. */
    uint64_t fingerprint;
    Index cell_count, face_count;
    int boundary_count;
    MeshBoundary *boundaries;

    Solution *earlier; /* from --checkpoint or --from, or NULL */
    Reference earlier_units;
    Forerunner *forerunner; /* the same, if it is a coarser solution of this flow; or NULL */
    bool resuming;
} Sources;

/* On the root: reads and checks everything, and fills in the run up to its kernel. */
Sources sources_read(const Request *request, Run *run, Domain *whole);
void sources_free(Sources *sources);

/* Collective: gives the other ranks the run as far as the root has it, layout included. */
void run_share(Run *run);

#endif
