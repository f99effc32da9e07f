/*
 * Finds which sides of the facets the gas touches, with no trust in their normals. Round a hinge,
 * sides that face each other bound the same space; all that are so linked make a skin. Each shell
 * of facets has one outer skin, and an inner one for each space that it encloses.
 */
#include "mesh2gsis/shape/mend.h"

#include "libgsis/mesh/sets.h"

#include <stdlib.h>

/* Side 2f of facet f is the one that its normal points to, and 2f + 1 its back. */
typedef struct {
    const Surface *surface;
    Index *skins;    /* sets of sides */
    Index *shells;   /* sets of facets */
    double *volumes; /* of the space that a skin faces; negative for an outer one */
    Bounds *boxes;   /* of the skins */
    Index *outer;    /* the outer skin of each shell */
    Index *spaces;   /* for each skin, the inner skin of its space, or NO_INDEX out of doors */
    Index *next;     /* the next side of the same skin, or 0 */
} Layout;

typedef struct {
    double angle;
    Index ahead; /* the side that faces rising angles */
} Spoke;

static int compare_spokes(const void *left, const void *right)
{
    const double a = ((const Spoke *)left)->angle;
    const double b = ((const Spoke *)right)->angle;
    return (a > b) - (a < b);
}

static void link_round_hinge(Layout *layout, const Hinge *hinges, Index count, Spoke *spokes)
{
    const Surface *surface = layout->surface;
    const bool solid = surface->dimension == 3;
    const Vec3 origin = surface->points[hinges->low];
    const Vec3 axis =
        solid ? direction_of(vec3_sub(surface->points[hinges->high], origin)) : vec3(0, 0, 1);
    Vec3 zero = vec3(0, 0, 0);
    for (Index k = 0; k < count; k++) {
        const Index *nodes = surface->facets[hinges[k].facet].nodes;
        const int corner = hinges[k].corner;
        const Index tip = nodes[solid ? (corner + 2) % 3 : 1 - corner];
        const Vec3 arm = vec3_across(vec3_sub(surface->points[tip], origin), axis);
        zero = k == 0 ? arm : zero;
        const bool forward = solid ? nodes[corner] == hinges->low : corner == 0;
        spokes[k] = (Spoke){atan2(vec3_dot(vec3_cross(zero, arm), axis), vec3_dot(zero, arm)),
                            2 * hinges[k].facet + !forward};
        sets_join(layout->shells, hinges->facet, hinges[k].facet);
    }
    qsort(spokes, (size_t)count, sizeof *spokes, compare_spokes);
    for (Index k = 0; k < count; k++)
        sets_join(layout->skins, spokes[k].ahead, spokes[(k + 1) % count].ahead ^ 1);
}

static void link_sides(Layout *layout)
{
    const Hinges hinges = surface_hinges(layout->surface);
    Spoke *spokes = NEW(Spoke, hinges.count);
    for (Index h = 0, end = 0; h < hinges.count; h = end) {
        end = hinges_end(hinges, h);
        link_round_hinge(layout, &hinges.items[h], end - h, spokes);
    }
    free(spokes);
    free(hinges.items);
}

static void measure_skins(Layout *layout)
{
    const Surface *surface = layout->surface;
    for (Index side = 0; side < 2 * surface->facet_count; side++) {
        const Index skin = sets_find(layout->skins, side);
        const Facet *facet = &surface->facets[side / 2];
        const Vec3 arm = vec3_sub(facet_centre(surface, facet), surface->points[0]);
        layout->volumes[skin] +=
            (side % 2 ? 1 : -1) * vec3_dot(arm, facet_area(surface, facet)) / surface->dimension;
        if (skin == side) {
            layout->boxes[skin] = bounds_empty();
        } else {
            layout->next[side] = layout->next[skin];
            layout->next[skin] = side;
        }
        for (int k = 0; k < 3; k++)
            layout->boxes[skin] =
                bounds_include(layout->boxes[skin], surface->points[facet->nodes[k]]);
    }
    for (Index side = 0; side < 2 * surface->facet_count; side++) {
        const Index shell = sets_find(layout->shells, side / 2);
        const Index skin = sets_find(layout->skins, side);
        if (side == 2 * shell || layout->volumes[skin] < layout->volumes[layout->outer[shell]])
            layout->outer[shell] = skin;
    }
}

/* The share of all directions from a point that the front of a facet takes; negative behind it. */
static double share_of_sky(const Surface *surface, const Facet *facet, Vec3 point)
{
    Vec3 arms[3];
    for (int k = 0; k < 3; k++)
        arms[k] = direction_of(vec3_sub(surface->points[facet->nodes[k]], point));
    const Vec3 turn = vec3_cross(arms[0], arms[1]);
    if (surface->dimension == 2)
        return atan2(turn.z, vec3_dot(arms[0], arms[1])) / (2 * M_PI);
    const double cosines =
        vec3_dot(arms[0], arms[1]) + vec3_dot(arms[1], arms[2]) + vec3_dot(arms[2], arms[0]);
    return -atan2(vec3_dot(turn, arms[2]), 1 + cosines) / (2 * M_PI);
}

static bool encloses(const Layout *layout, Index skin, Vec3 point)
{
    if (bounds_distance(&layout->boxes[skin], point) > 0)
        return false;
    double sky = 0;
    Index side = skin;
    do {
        const double share =
            share_of_sky(layout->surface, &layout->surface->facets[side / 2], point);
        sky += side % 2 ? -share : share;
    } while ((side = layout->next[side]) != 0);
    return sky > 0.5;
}

/* An outer skin faces the smallest space of another shell that holds it. */
static void find_spaces(Layout *layout)
{
    const Surface *surface = layout->surface;
    Index *inner = NEW(Index, 2 * surface->facet_count);
    Index count = 0;
    for (Index side = 0; side < 2 * surface->facet_count; side++)
        if (layout->skins[side] == side &&
            layout->outer[sets_find(layout->shells, side / 2)] != side)
            layout->spaces[side] = inner[count++] = side;
    for (Index f = 0; f < surface->facet_count; f++) {
        if (layout->shells[f] != f)
            continue;
        const Vec3 point = facet_centre(surface, &surface->facets[f]);
        Index space = NO_INDEX;
        for (Index k = 0; k < count; k++)
            if (sets_find(layout->shells, inner[k] / 2) != f &&
                (space == NO_INDEX || layout->volumes[inner[k]] < layout->volumes[space]) &&
                encloses(layout, inner[k], point))
                space = inner[k];
        layout->spaces[layout->outer[f]] = space;
    }
    free(inner);
}

static Index space_of(const Layout *layout, Index side)
{
    return layout->spaces[sets_find(layout->skins, side)];
}

/* The shell, of those that stand out of doors, that encloses the most. */
static Index largest_shell(const Layout *layout)
{
    Index largest = NO_INDEX;
    double volume = -INFINITY;
    Index others = 0;
    for (Index f = 0; f < layout->surface->facet_count; f++) {
        if (layout->shells[f] != f || space_of(layout, layout->outer[f]) != NO_INDEX)
            continue;
        if (largest != NO_INDEX)
            others = -layout->volumes[layout->outer[f]] > volume ? largest + 1 : f + 1;
        if (-layout->volumes[layout->outer[f]] > volume) {
            volume = -layout->volumes[layout->outer[f]];
            largest = f;
        }
    }
    const Surface *surface = layout->surface;
    if (others)
        warning(
            "%s: only the largest of several separate shapes is filled; another is at %s",
            surface->name,
            position_text(facet_centre(surface, &surface->facets[others - 1]), surface->dimension)
                .text);
    return largest;
}

/* For each side, whether it touches the gas. The caller frees it. */
static bool *find_wet_sides(const Layout *layout, GasSide gas)
{
    const Surface *surface = layout->surface;
    const Index shell = gas == GAS_INSIDE ? largest_shell(layout) : NO_INDEX;
    Index wanted = NO_INDEX;
    for (Index f = 0; f < surface->facet_count && gas == GAS_WITHIN_FAR; f++)
        if (surface->facets[f].part == PART_FAR)
            wanted = space_of(layout, 2 * f);
    bool *wet = NEW(bool, 2 * surface->facet_count);
    for (Index side = 0; side < 2 * surface->facet_count; side++) {
        const Index space = space_of(layout, side);
        wet[side] = gas == GAS_INSIDE
                        ? space != NO_INDEX && sets_find(layout->shells, space / 2) == shell
                        : space == wanted;
    }
    return wet;
}

/* Joining leaves fins of next to no area where a needle's two long edges became one. */
static void drop_fins(Surface *surface)
{
    Index *sheets = sets_new(surface->facet_count);
    const Hinges hinges = surface_hinges(surface);
    for (Index h = 0, end = 0; h < hinges.count; h = end)
        if ((end = hinges_end(hinges, h)) == h + 2)
            sets_join(sheets, hinges.items[h].facet, hinges.items[h + 1].facet);
    Index count = 0;
    Facet *facets = surface_take_facets(surface, &count);
    double *areas = NEW(double, count);
    for (Index f = 0; f < count; f++)
        areas[sets_find(sheets, f)] += vec3_norm(facet_area(surface, &facets[f]));
    const double least = 2 * surface->tolerance * (surface->dimension == 3 ? surface->extent : 1);
    for (Index f = 0; f < count; f++)
        if (!facets[f].sheet || areas[sets_find(sheets, f)] > least)
            surface_add_facet(surface, facets[f]);
    free(areas);
    free(facets);
    free(hinges.items);
    free(sheets);
}

void surface_keep_wetted(Surface *surface, GasSide side)
{
    Index count = surface->facet_count;
    Layout layout = {surface,
                     sets_new(2 * count),
                     sets_new(count),
                     NEW(double, 2 * count),
                     NEW(Bounds, 2 * count),
                     NEW(Index, count),
                     NEW(Index, 2 * count),
                     NEW(Index, 2 * count)};
    link_sides(&layout);
    measure_skins(&layout);
    find_spaces(&layout);
    bool *wet = find_wet_sides(&layout, side);
    Facet *facets = surface_take_facets(surface, &count);
    for (Index f = 0; f < count; f++) {
        Facet facet = facets[f];
        facet.sheet = wet[2 * f] && wet[2 * f + 1];
        if (!wet[2 * f]) {
            facet.nodes[0] = facets[f].nodes[1];
            facet.nodes[1] = facets[f].nodes[0];
            facet.nodes[2] = facet.nodes[surface->dimension - 1];
        }
        /* Where overlapping parts end in each other, faces lie between two spaces of gas. */
        if (facet.sheet ? space_of(&layout, 2 * f) == space_of(&layout, 2 * f + 1)
                        : wet[2 * f] || wet[2 * f + 1])
            surface_add_facet(surface, facet);
    }
    drop_fins(surface);
    surface_tidy(surface);
    void *arrays[] = {facets,       wet,          layout.skins,  layout.shells, layout.volumes,
                      layout.boxes, layout.outer, layout.spaces, layout.next};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        free(arrays[k]);
}
