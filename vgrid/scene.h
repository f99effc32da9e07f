/* The boundary of a mesh as a molecule in free flight meets it. Lengths are in metres. */
#ifndef VGRID_SCENE_H
#define VGRID_SCENE_H

#include "libgsis/case/case.h"
#include "libgsis/math/box_tree.h"

typedef struct {
    const Case *setup;
    const Mesh *mesh;
    const MeshFace *faces; /* those of the boundary */
    Index count;
    int *conditions;
    double size; /* the diagonal of the box around the mesh */
    BoxTree *all, *solid;
    Index *solid_faces; /* of the items of `solid` */
} Scene;

Scene scene_make(const Case *setup, const Mesh *mesh);
void scene_free(Scene *scene);

static inline const CaseBoundary *scene_boundary(const Scene *scene, Index face)
{
    return &scene->setup->boundaries[scene->conditions[face]];
}

/* All round the axis if axisymmetric, and for a metre of depth if planar. */
double scene_area(const Scene *scene, Index face);

typedef struct {
    Vec3 point, direction;
    double length; /* flown so far */
    Index face;    /* that ended the flight, or NO_INDEX */
} Flight;

/* Flies from `point` for at most `limit`, turning at mirrors. In 2D it stays in the mesh's plane.
 */
Flight scene_fly(const Scene *scene, Vec3 point, Vec3 direction, double limit);

/* The nearest point of a solid boundary. The distance is infinite if there is none. */
typedef struct {
    Vec3 point;
    double distance;
    Index face;
} Contact;
Contact scene_nearest_solid(const Scene *scene, Vec3 point);

/* An order of points that has no pattern, and owes nothing to the numbering of the mesh. */
double scene_lot(const Scene *scene, Vec3 point);

#endif
