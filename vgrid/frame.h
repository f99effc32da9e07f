/* The axes in which a grid is built, so that it mirrors in the mesh's planes and follows its ducts.
 */
#ifndef VGRID_FRAME_H
#define VGRID_FRAME_H

#include "vgrid/sights.h"

/* A wedge of 2 degrees. Thinner ones would need too many directions round their edge. */
enum { MAX_FRAME_PLANES = 90 };

typedef struct {
    Vec3 axis[3]; /* in the mesh's coordinates; each is the nearest to the mesh's own of its name */
    int pole;     /* the axis about which angles are counted, from the next one */
    int planes;   /* mirror planes through the pole, evenly spaced: 2, or a higher even number */
    bool mirror[3]; /* a plane that the grid must mirror in is normal to this axis */
} Frame;

/* The mesh's own axes. */
Frame frame_plain(int pole);

Frame frame_choose(const Scene *scene, const Sights *sights);

/* From the mesh's coordinates to the frame's. A component that is only round-off becomes zero. */
Vec3 frame_into(const Frame *frame, Vec3 vector);
Vec3 frame_out_of(const Frame *frame, Vec3 vector);

bool frame_is_turned(const Frame *frame);

#endif
