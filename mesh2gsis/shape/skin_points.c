/* The steps of remeshing that move points. */
#include "mesh2gsis/shape/skin.h"

#include "libgsis/math/dense.h"

/* In radians. A point slides only along a ridge this straight, and so does not leave it. */
static const double STRAIGHT = 1e-4;

/* Keeps a point from sliding far to gain little, where its facets are nearly in one plane. */
static const double DAMPING = 0.03;

static void move_point(Skin *skin, Change *change, Index point, Vec3 position, double quality_share)
{
    if (distance_between(position, skin->surface->points[point]) < skin->surface->tolerance)
        return;
    change->moved = point;
    change->position = position;
    change->least_quality = quality_share * skin_quality(skin, change);
    (void)skin_change(skin, change);
}

/* The middle of a patch, laid onto the plane of the nearest sample. */
static Vec3 patch_middle(const Skin *skin, const Change *change)
{
    Vec3 middle = vec3(0, 0, 0);
    double total = 0;
    for (int k = 0; k < change->count; k++) {
        const double area = vec3_norm(facet_area(skin->surface, &change->facets[k]));
        total += area;
        middle =
            point_between(middle, facet_centre(skin->surface, &change->facets[k]), area / total);
    }
    const Sample *nearest = NULL;
    double least = INFINITY;
    for (int k = 0; k < change->count; k++)
        for (Index s = skin->first_sample[change->slots[k]]; s != NO_INDEX;
             s = skin->samples[s].next) {
            const Sample *sample = &skin->samples[s];
            if (sample->area > 0 && !sample->lost &&
                distance_between(sample->point, middle) < least) {
                least = distance_between(sample->point, middle);
                nearest = sample;
            }
        }
    return nearest ? vec3_add(nearest->point,
                              vec3_across(vec3_sub(middle, nearest->point), nearest->normal))
                   : middle;
}

void skin_relax(Skin *skin)
{
    const Vec3 *points = skin->surface->points;
    Change change;
    for (Index n = 0; n < skin->surface->point_count; n++) {
        if (!skin_patch(skin, n, &change))
            continue;
        const Ridges ridges = skin_ridges(skin, n);
        const int count = ridges.seams + ridges.creases;
        if (count == 0)
            move_point(skin, &change, n, patch_middle(skin, &change), 1);
        else if (count == 2 && ridges.seams != 1 && ridges_turn(skin, n, &ridges) < STRAIGHT)
            move_point(skin, &change, n,
                       point_between(points[ridges.ends[0]], points[ridges.ends[1]], 0.5), 1);
    }
}

/* Adds the pull of a facet's samples on one of its corners, each by that corner's weight there. */
static void add_pull(const Skin *skin, Index f, Index point, DenseSystem *system)
{
    const Facet *facet = &skin->surface->facets[f];
    const Triangle triangle = facet_triangle(skin->surface, facet);
    const Vec3 area = triangle_area(&triangle);
    const Vec3 normal = direction_of(area);
    for (Index s = skin->first_sample[f]; s != NO_INDEX; s = skin->samples[s].next) {
        const Sample *sample = &skin->samples[s];
        if (sample->area == 0 || sample->lost)
            continue;
        Triangle rest = triangle;
        rest.at[facet_corner(facet, point)] = triangle_nearest(&triangle, sample->point);
        const double weight = sample->area * vec3_norm(triangle_area(&rest)) / vec3_norm(area);
        const double height = vec3_dot(vec3_sub(sample->point, triangle.at[0]), normal);
        for (int i = 0; i < 3; i++) {
            system->right[i] += weight * height * normal.at[i];
            for (int j = 0; j < 3; j++)
                system->matrix[i][j] += weight * (normal.at[i] * normal.at[j] + (i == j) * DAMPING);
        }
    }
}

void skin_fit(Skin *skin)
{
    Change change;
    for (Index n = 0; n < skin->surface->point_count; n++) {
        if (!skin_patch(skin, n, &change))
            continue;
        DenseSystem system = {.size = 3};
        for (int k = 0; k < change.count; k++)
            add_pull(skin, change.slots[k], n, &system);
        dense_solve(&system);
        const Vec3 step = vec3(system.right[0], system.right[1], system.right[2]);
        move_point(skin, &change, n, vec3_add(skin->surface->points[n], step), 0.5);
    }
}

void skin_repay_seams(Skin *skin)
{
    const Vec3 *points = skin->surface->points;
    Change change;
    for (Index n = 0; n < skin->surface->point_count; n++) {
        if (!skin_patch(skin, n, &change))
            continue;
        const Ridges ridges = skin_ridges(skin, n);
        if (ridges.seams != 2 || ridges.creases > 0 || !ridges.flat)
            continue;
        Vec3 owed = skin->vertices[n].owed;
        for (int k = 0; k < 2; k++) {
            const Index f = skin_edge(skin, n, ridges.ends[k]).facets[0];
            owed = vec3_across(owed,
                               direction_of(facet_area(skin->surface, &skin->surface->facets[f])));
        }
        const double chord = distance_between(points[ridges.ends[0]], points[ridges.ends[1]]);
        move_point(skin, &change, n, vec3_step(points[n], 2 / chord, owed), 0.5);
    }
}
