#include "mesh2gsis/shape/shape.h"

#include "libgsis/base/memory.h"
#include "mesh2gsis/common/gmsh_model.h"
#include "mesh2gsis/shape/domain.h"
#include "mesh2gsis/shape/fill.h"
#include "mesh2gsis/shape/mend.h"
#include "mesh2gsis/shape/read.h"
#include "mesh2gsis/shape/remesh.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The defaults, by dimension. They give a cheap first mesh. */
static const struct {
    double facets; /* on the body, if it were flat */
    double across; /* the fewest cells along its extent, however folded it is */
    double growth; /* of the cells, for each unit of distance from it */
    double far;    /* in its extents */
} DEFAULTS[] = {[2] = {80, 16, 0.2, 2}, [3] = {600, 6, 0.35, 1}};

/* More facets on the body would take hours, and give more cells than any run could hold. */
static const double MAX_BODY_FACETS = 2e6;

/* A stream's speed over the most probable thermal speed. */
static const double ORBITAL_SPEED_RATIO = 8;

/* A change of area beyond this share earns a warning. */
static const double AREA_DOUBT = 0.02;

double shape_read(Surface *surface, const Source *source, Words settings)
{
    *surface = (Surface){.name = source->name};
    if (source->format == FORMAT_STL)
        stl_read(surface, source->bytes);
    else if (source->format == FORMAT_OBJ)
        obj_read(surface, source->bytes);
    else if (source->format == FORMAT_SPARTA)
        sparta_read(surface, source->bytes);
    else
        return cad_read(surface, source, settings);
    model_start(source->name, NULL);
    return 0;
}

static bool is_taken(const Surface *surface, const char *name)
{
    int part = 0;
    while (part < surface->part_count && strcmp(surface->parts[part], name) != 0)
        part++;
    return part < surface->part_count;
}

/* A lone part and one with no name are "wall", and none takes the name of a boundary of ours. */
static void name_parts(Surface *surface, ShapeRequest request)
{
    bool *wetted = NEW(bool, surface->part_count);
    int count = 0;
    for (const Facet *facet = surface->facets; facet < surface->facets + surface->facet_count;
         facet++)
        if (facet->part >= 0 && !wetted[facet->part]) {
            wetted[facet->part] = true;
            count++;
        }
    for (int part = 0; part < surface->part_count; part++) {
        const char *old = wetted[part] ? surface->parts[part] : "";
        const bool ours = (!request.inside && strcasecmp(old, "far") == 0) ||
                          (request.axis && strcasecmp(old, "axis") == 0);
        if (!wetted[part] || (count > 1 && *old && !ours))
            continue;
        char *name = count > 1 && ours ? string_format("%s_part", old) : string_copy("wall");
        while (count > 1 && is_taken(surface, name)) {
            char *longer = string_format("%s_", name);
            free(name);
            name = longer;
        }
        free(surface->parts[part]);
        surface->parts[part] = name;
    }
    free(wetted);
}

/*
 * The molecules that a collisionless stream brings to a facet, as the area that would take as many
 * head on. It is the mean of the two senses of the stream, and has no regard to shadows.
 */
static double swept_area(double area, double projected)
{
    const double s = ORBITAL_SPEED_RATIO * fabs(projected) / area;
    return area * (exp(-s * s) / sqrt(M_PI) + s * erf(s)) / (2 * ORBITAL_SPEED_RATIO);
}

/* Of the body: its area, and that which it sweeps along each axis. */
typedef struct {
    double whole;
    Vec3 swept;
    Index facets;
} Areas;

static Areas body_areas(const Surface *surface)
{
    Areas areas = {0};
    for (const Facet *facet = surface->facets; facet < surface->facets + surface->facet_count;
         facet++) {
        if (facet->part < 0)
            continue;
        const Vec3 area = vec3_scale(1 + facet->sheet, facet_area(surface, facet));
        areas.whole += vec3_norm(area);
        for (int d = 0; d < 3 && vec3_norm(area) > 0; d++)
            areas.swept.at[d] += swept_area(vec3_norm(area), area.at[d]);
        areas.facets++;
    }
    return areas;
}

static void report_areas(const Surface *surface, Areas before)
{
    const Areas after = body_areas(surface);
    const double change = after.whole / before.whole - 1;
    double frontal = 0;
    for (int d = 0; d < surface->dimension; d++) {
        const double share = after.swept.at[d] / before.swept.at[d] - 1;
        frontal = fabs(share) > fabs(frontal) ? share : frontal;
    }
    progress(
        "%s: %d facets become %d; the area changes by %+.2f%%, the frontal area by at most %+.2f%%",
        surface->name, before.facets, after.facets, 100 * change, 100 * frontal);
    if (fmax(fabs(change), fabs(frontal)) > AREA_DOUBT)
        warning("%s: the cells are too coarse for its details, and change an area by %+.1f%%; "
                "--refine 2 keeps more",
                surface->name, 100 * (fabs(change) > fabs(frontal) ? change : frontal));
}

/*
 * Details of about the tolerance's size can be cut wrongly. That shows as a clash, or as a leak
 * into a body that was closed, and seldom happens at another tolerance too.
 */
static void cut_and_keep(Surface *surface, GasSide side, bool open)
{
    static const double TOLERANCES[] = {1, 0.1, 3, 0.01, 1e-4};
    const size_t tries = sizeof TOLERANCES / sizeof *TOLERANCES;
    const double tolerance = surface->tolerance;
    Surface whole = {.name = surface->name};
    surface_append(&whole, surface);
    bool sound = false;
    for (size_t k = 0; k < tries && !sound; k++) {
        surface->point_count = surface->facet_count = 0;
        surface_append(surface, &whole);
        surface->tolerance = tolerance * TOLERANCES[k];
        surface_cut(surface);
        surface_keep_wetted(surface, side);
        Vec3 place;
        sound = !surface_find_clash(surface, &place) &&
                (open || !surface_find_opening(surface, &place));
    }
    surface->tolerance = tolerance;
    surface_free(&whole);
}

/* Leaves what the gas touches, with the far boundary and the axis if it is in 2D. */
static void find_gas(Surface *surface, ShapeRequest request)
{
    const bool enclosed = surface->dimension == 2 && !request.inside;
    if (enclosed) {
        Surface far = far_surface(surface, request.far * surface->extent, request.axis);
        surface_append(surface, &far);
        surface_free(&far);
    }
    if (request.axis)
        surface_add_axis(surface);
    Vec3 opening;
    const bool open = surface_find_opening(surface, &opening);
    const GasSide side = enclosed ? GAS_WITHIN_FAR : GAS_OUTSIDE;
    if (surface->facet_count > 0)
        cut_and_keep(surface, request.inside ? GAS_INSIDE : side, open);
    if (body_areas(surface).facets == 0 && request.inside && open)
        fail(STATUS_BAD_INPUT,
             "%s has no inside: it is open at %s; close it there, with a named part for each port",
             surface->name, position_text(opening, surface->dimension).text);
    if (body_areas(surface).facets == 0)
        fail(STATUS_BAD_INPUT, "%s has no %s", surface->name,
             request.axis ? "part above the axis, y = 0, that gas could touch"
                          : "surface that gas could touch");
    if (surface_find_opening(surface, &opening))
        warning("%s has a free edge at %s, so gas is on both sides of it there", surface->name,
                position_text(opening, surface->dimension).text);
}

static void check_sound(const Surface *surface, const char *advice)
{
    Vec3 place;
    if (surface_find_clash(surface, &place))
        fail(STATUS_BAD_INPUT, "%s: the surface runs into itself at %s; %s", surface->name,
             position_text(place, surface->dimension).text, advice);
}

/* The size at which a flat body of this area would have so many facets. */
static double size_for(const Surface *surface, double facets)
{
    const double area = body_areas(surface).whole;
    return surface->dimension == 2 ? area / facets : sqrt(area / facets / (sqrt(3) / 4));
}

/* Away from the body the cells grow from the size that its facets have, or are to have. */
static void grow_from_body(const Surface *surface, SizeField *sizes, double size)
{
    for (const Facet *facet = surface->facets; facet < surface->facets + surface->facet_count;
         facet++) {
        const Triangle corners = facet_triangle(surface, facet);
        double longest = 0;
        for (int k = 0; k < 3; k++)
            longest = fmax(longest, distance_between(corners.at[k], corners.at[(k + 1) % 3]));
        const int count = size > 0 ? (int)ceil(longest / size) : 1;
        for (int k = 0; k < count && facet->part >= 0; k++)
            sizes_add(sizes,
                      size > 0 ? point_between(corners.at[0], corners.at[1], (k + 0.5) / count)
                               : facet_centre(surface, facet),
                      size > 0 ? size : longest, 0);
    }
    sizes_index(sizes);
}

/* `sizes` has no points yet, and gains those of the body. */
static void remesh(Surface *surface, ShapeRequest request, SizeField *sizes)
{
    const double fineness = request.adapted ? 1 : fmax(1, sqrt(request.refine));
    const Areas before = body_areas(surface);
    if (surface->dimension == 3) {
        remesh_triangles(surface,
                         request.adapted ? request.adapted : &(SizeField){.largest = request.size},
                         fineness);
    } else {
        if (!request.adapted)
            grow_from_body(surface, sizes, request.size);
        remesh_segments(surface, sizes, fineness);
    }
    report_areas(surface, before);
    grow_from_body(surface, sizes, 0);
    if (surface->dimension == 3 && !request.inside) {
        Surface far = far_surface(surface, request.far * surface->extent, false);
        remesh_triangles(&far, sizes, 1);
        surface_append(surface, &far);
        surface_free(&far);
    }
}

void shape_mesh(Surface *surface, ShapeRequest request, MeshDraft *draft)
{
    const int dimension = surface->dimension;
    if (request.axis && dimension == 3)
        fail(STATUS_BAD_INPUT, "--axis is for an outline in 2D, and %s is in 3D", surface->name);
    surface_mend(surface);
    request.axis |= rests_on_axis(surface);
    request.far = (request.far > 0 ? request.far : 1) * DEFAULTS[dimension].far;
    find_gas(surface, request);
    check_sound(surface, "part or unite the faces there in the program that made it");
    name_parts(surface, request);
    if (request.size == 0)
        request.size = fmin(size_for(surface, DEFAULTS[dimension].facets),
                            surface->extent / DEFAULTS[dimension].across);
    request.size /= request.refine;
    if (!request.adapted && request.size < size_for(surface, MAX_BODY_FACETS))
        fail(STATUS_BAD_INPUT,
             "%s: cells of %g in its unit would put over %.0f facets on a body %g long; "
             "give a larger --size, which is in metres, and check --scale",
             surface->name, request.size, MAX_BODY_FACETS, surface->extent);
    SizeField sizes = {request.adapted ? request.adapted->growth
                                       : DEFAULTS[dimension].growth / request.refine,
                       INFINITY, .bound = request.adapted};
    remesh(surface, request, &sizes);
    check_sound(surface, "the cells are too large for the gap there, so give a smaller --size");
    surface_fill(surface, &sizes, draft);
    sizes_free(&sizes);
    surface_free(surface);
}
