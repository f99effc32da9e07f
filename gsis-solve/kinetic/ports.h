/* The sides of a mesh part through which a sweep cannot look at an upwind cell. */
#ifndef GSIS_PORTS_H
#define GSIS_PORTS_H

#include "gsis-solve/parallel/halo.h"
#include "gsis-solve/problem/problem.h"

/* What enters, besides the Maxwellian that a boundary emits. */
typedef enum {
    PORT_PLAIN,    /* nothing */
    PORT_MIRROR,   /* what the mirrored block took out, in this step */
    PORT_PERIODIC, /* what left through the joined side, in this step */
    PORT_REMAP,    /* the reflection of what arrived in the last step, moved onto the grid */
    PORT_CUT,      /* what another mesh part sends */
} PortKind;

typedef struct {
    SidePlace place;
    PortKind kind;
    int plane;
    double specular; /* the reflected share */
    Index number;    /* among the linked (mirror and periodic), the remapped or the cut ports */
    Index source;    /* the number of the linked port whose outflow comes in here */
} Port;

/* The domain's boundary faces come first, in their order. Cuts come last. */
typedef struct {
    Index count, linked_count, remap_count, cut_count;
    Port *ports;
    Halo *cuts; /* fetches, for each cut port, the item of the port that faces it */
} Ports;

/* Collective. There is one reflection for each boundary of the case. */
Ports ports_make(const Domain *part, const Planes *planes, const Reflection *reflections);
void ports_free(Ports *ports);

#endif
