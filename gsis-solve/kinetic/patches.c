#include "gsis-solve/kinetic/patches.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

enum { COORDINATES = 6 };

/*
 * A face's normal, and its position. What arrives at a face changes over the width of its passage,
 * or the size of the body, which is the unit of length; that counts as much as a turn of a radian.
 */
static double coordinate(const Domain *domain, Index face, int which, double length)
{
    const Side *side = boundary_side(domain, face);
    const Cell *cell = &domain->cells[domain->boundary[face].cell];
    if (which < 3)
        return side->normal.at[which];
    return (cell->centre.at[which - 3] + side->arm.at[which - 3]) / length;
}

typedef struct {
    Index start, count;
    double length;
    double mean[COORDINATES];
    double spread; /* the sum of the squared deviations of the widest coordinate */
    int widest;
} Group;

static Group group_of(const Domain *domain, const Index *faces, Index start, Index count)
{
    Group group = {start, count, .length = 0};
    for (Index i = start; i < start + count; i++)
        group.length += smaller(domain->cells[domain->boundary[faces[i]].cell].width, 1) / count;
    for (int d = 0; d < COORDINATES; d++) {
        double spread = 0;
        for (Index i = start; i < start + count; i++)
            group.mean[d] += coordinate(domain, faces[i], d, group.length) / count;
        for (Index i = start; i < start + count; i++)
            spread += square(coordinate(domain, faces[i], d, group.length) - group.mean[d]);
        if (count > 1 && spread > group.spread) {
            group.spread = spread;
            group.widest = d;
        }
    }
    return group;
}

static void swap(Index *a, Index *b)
{
    const Index kept = *a;
    *a = *b;
    *b = kept;
}

/* Moves the faces below the mean of the widest coordinate to the front, and counts them. */
static Index divide(const Domain *domain, Index *faces, const Group *group)
{
    Index below = 0;
    for (Index i = group->start; i < group->start + group->count; i++)
        if (coordinate(domain, faces[i], group->widest, group->length) < group->mean[group->widest])
            swap(&faces[i], &faces[group->start + below++]);
    return below == 0 || below == group->count ? group->count / 2 : below;
}

static void put_centre_first(const Domain *domain, Index *faces, const Group *group)
{
    double least = HUGE_VAL;
    for (Index i = group->start; i < group->start + group->count; i++) {
        double distance = 0;
        for (int d = 0; d < 3; d++)
            distance += square(coordinate(domain, faces[i], d, 1) - group->mean[d]);
        if (distance < least) {
            least = distance;
            swap(&faces[i], &faces[group->start]);
        }
    }
}

static int by_start(const void *a, const void *b)
{
    return ((const Group *)a)->start - ((const Group *)b)->start;
}

/* Splits the group that is most spread out, again and again. */
static Index split_groups(const Domain *domain, Index *faces, Index face_count, Index most,
                          Group *groups)
{
    Index count = 0;
    for (groups[count++] = group_of(domain, faces, 0, face_count); count < most; count++) {
        Group *worst = groups;
        for (Group *group = groups; group < groups + count; group++)
            worst = group->spread > worst->spread ? group : worst;
        if (worst->spread == 0)
            break;
        const Index below = divide(domain, faces, worst);
        groups[count] = group_of(domain, faces, worst->start + below, worst->count - below);
        *worst = group_of(domain, faces, worst->start, below);
    }
    qsort(groups, (size_t)count, sizeof *groups, by_start);
    return count;
}

Patches patches_make(const Domain *domain, Index *faces, Index face_count, Index most)
{
    Patches patches = {face_count, NEW(Index, (most < face_count ? most : face_count) + 1), faces};
    if (most >= face_count) {
        for (Index p = 0; p <= face_count; p++)
            patches.starts[p] = p;
        return patches;
    }
    Group *groups = NEW(Group, most);
    patches.count = split_groups(domain, faces, face_count, most, groups);
    for (Index p = 0; p < patches.count; p++) {
        put_centre_first(domain, faces, &groups[p]);
        patches.starts[p + 1] = groups[p].start + groups[p].count;
    }
    free(groups);
    return patches;
}

void patches_free(Patches *patches)
{
    free(patches->starts);
    free(patches->faces);
}
