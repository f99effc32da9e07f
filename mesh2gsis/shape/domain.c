#include "mesh2gsis/shape/domain.h"

#include "mesh2gsis/shape/mend.h"

#include <stdlib.h>

/* A flat body counts as this thick, of its extent, so that the ellipsoid round it is blunt. */
static const double LEAST_THICKNESS = 0.2;

/* Enough for a smooth ellipse and ellipsoid, which are then remeshed like any shape. */
enum { ELLIPSE_POINTS = 720, OCTANT_HALVINGS = 4 };

static void add_octant(Surface *surface, Vec3 a, Vec3 b, Vec3 c, int halvings)
{
    if (halvings == 0) {
        const Index first = surface_add_point(surface, a);
        const Index second = surface_add_point(surface, b);
        surface_add_facet(surface,
                          (Facet){{first, second, surface_add_point(surface, c)}, PART_FAR, false});
        return;
    }
    const Vec3 ab = vec3_unit(vec3_add(a, b));
    const Vec3 bc = vec3_unit(vec3_add(b, c));
    const Vec3 ca = vec3_unit(vec3_add(c, a));
    add_octant(surface, a, ab, ca, halvings - 1);
    add_octant(surface, ab, b, bc, halvings - 1);
    add_octant(surface, ca, bc, c, halvings - 1);
    add_octant(surface, ab, bc, ca, halvings - 1);
}

static void add_unit_sphere(Surface *surface)
{
    for (int octant = 0; octant < 8; octant++) {
        const Vec3 x = vec3(octant % 2 ? -1 : 1, 0, 0);
        const Vec3 y = vec3(0, octant / 2 % 2 ? -1 : 1, 0);
        const Vec3 z = vec3(0, 0, octant / 4 ? -1 : 1);
        const bool outward = x.x * y.y * z.z > 0;
        add_octant(surface, x, outward ? z : y, outward ? y : z, OCTANT_HALVINGS);
    }
    surface_tidy(surface);
}

static void add_unit_circle(Surface *surface)
{
    for (int k = 0; k < ELLIPSE_POINTS; k++) {
        const double angle = 2 * M_PI * k / ELLIPSE_POINTS;
        surface_add_point(surface, vec3(cos(angle), sin(angle), 0));
        surface_add_segment(surface, k, (k + 1) % ELLIPSE_POINTS, PART_FAR);
    }
}

Surface far_surface(const Surface *body, double distance, bool axis)
{
    const Vec3Range box = vec3_range(body->points, (size_t)body->point_count);
    Vec3 centre = point_between(box.low, box.high, 0.5);
    centre.y = axis ? 0 : centre.y;
    Vec3 radii;
    for (int d = 0; d < 3; d++)
        radii.at[d] = fmax(box.high.at[d] - centre.at[d], LEAST_THICKNESS * body->extent / 2);
    double stretch = 0;
    for (Index n = 0; n < body->point_count; n++) {
        const Vec3 arm = vec3_sub(body->points[n], centre);
        stretch = fmax(stretch, vec3_norm(vec3(arm.x / radii.x, arm.y / radii.y, arm.z / radii.z)));
    }
    Surface far = {body->name, body->dimension, .extent = body->extent,
                   .tolerance = body->tolerance};
    (body->dimension == 3 ? add_unit_sphere : add_unit_circle)(&far);
    for (Index n = 0; n < far.point_count; n++)
        for (int d = 0; d < 3; d++)
            far.points[n].at[d] =
                centre.at[d] + far.points[n].at[d] * (stretch * radii.at[d] + distance);
    return far;
}

bool rests_on_axis(const Surface *surface)
{
    if (surface->dimension != 2 ||
        vec3_range(surface->points, (size_t)surface->point_count).low.y < -surface->tolerance)
        return false;
    const Hinges hinges = surface_hinges(surface);
    int ends = 0;
    for (Index h = 0; h < hinges.count; h = hinges_end(hinges, h))
        ends += hinges_end(hinges, h) == h + 1 &&
                surface->points[hinges.items[h].low].y <= surface->tolerance;
    free(hinges.items);
    /* A plate that lies along y = 0 has such ends too. */
    return ends >= 2 &&
           vec3_range(surface->points, (size_t)surface->point_count).high.y > surface->tolerance;
}

void surface_add_axis(Surface *surface)
{
    for (Index n = 0; n < surface->point_count; n++)
        if (fabs(surface->points[n].y) <= surface->tolerance)
            surface->points[n].y = 0;
    Index count = 0;
    Facet *facets = surface_take_facets(surface, &count);
    for (Index f = 0; f < count; f++) {
        const Triangle ends = facet_triangle(surface, &facets[f]);
        if (ends.at[0].y <= 0 && ends.at[1].y <= 0)
            continue;
        Index *nodes = facets[f].nodes;
        const int low = ends.at[1].y < ends.at[0].y;
        if (ends.at[low].y < 0) {
            const double share = ends.at[0].y / (ends.at[0].y - ends.at[1].y);
            nodes[low] = surface_add_point(
                surface, vec3(point_between(ends.at[0], ends.at[1], share).x, 0, 0));
        }
        surface_add_segment(surface, nodes[0], nodes[1], facets[f].part);
    }
    free(facets);
    surface_tidy(surface);
    Vec3Range line = vec3_range(NULL, 0);
    for (Index n = 0; n < surface->point_count; n++)
        if (surface->points[n].y == 0)
            vec3_range_add(&line, surface->points[n]);
    if (!(line.high.x > line.low.x))
        return;
    const Index first = surface_add_point(surface, line.low);
    surface_add_segment(surface, first, surface_add_point(surface, line.high), PART_AXIS);
    surface_join_segments(surface);
}

void surface_append(Surface *surface, const Surface *other)
{
    const Index offset = surface->point_count;
    for (Index n = 0; n < other->point_count; n++)
        surface_add_point(surface, other->points[n]);
    for (Index f = 0; f < other->facet_count; f++) {
        Facet facet = other->facets[f];
        for (int k = 0; k < 3; k++)
            facet.nodes[k] += offset;
        surface_add_facet(surface, facet);
    }
}
