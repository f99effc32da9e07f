/* Where a picture's plane cuts the mesh: the lines of its faces, and the pixels that they enclose.
 */
#include "gsis-probe/draw/draw.h"

#include "libgsis/base/memory.h"

/* Just inside the gas, since the plane may be a boundary or hold many nodes. */
static double cut_level(const Survey *survey, const Raster *raster)
{
    const Bounds extent = survey_extent(survey);
    const double low = extent.low.at[raster->axes[2]];
    const double high = extent.high.at[raster->axes[2]];
    const double plane = raster->window.low.z;
    return plane + (plane > (low + high) / 2 ? -1e-7 : 1e-7) * (high - low);
}

/* From the lower end, so that the faces on both sides of an edge find the very same point. */
static Vec3 cut_edge(Vec3 below, Vec3 above, double level)
{
    return vec3_step(below, (level - below.z) / (above.z - below.z), vec3_sub(above, below));
}

/* A 2D face is its own line, and a warped one may give two. */
static void cut_face(Segments *lines, const Mesh *mesh, const MeshFace *face, const Raster *raster,
                     double level)
{
    Vec3 ends[2];
    int count = 0;
    for (int k = 0; k < face->node_count; k++) {
        const Vec3 a = raster_project(raster, mesh->nodes[face->nodes[k]]);
        const Vec3 b = raster_project(raster, mesh->nodes[face->nodes[(k + 1) % face->node_count]]);
        if (mesh->dimension == 2)
            ends[count++] = a;
        else if ((a.z < level) != (b.z < level))
            ends[count++] = a.z < level ? cut_edge(a, b, level) : cut_edge(b, a, level);
        if (count == 2) {
            segments_add(lines, ends[0], ends[1]);
            count = 0;
        }
    }
}

Segments cut_faces(const Survey *survey, const Raster *raster, Index first, Index end)
{
    const double level = cut_level(survey, raster);
    Segments lines = {0};
    for (Index f = first; f < end; f++)
        cut_face(&lines, survey->mesh, &survey->mesh->faces[f], raster, level);
    return lines;
}

/* A pixel is inside if an odd number of lines cross its row to the left of it. */
static void fill_row(bool *inside, const Raster *raster, const Segments *outline, double y)
{
    const double left = raster->window.low.x;
    const double step = (raster->window.high.x - left) / (double)raster->width;
    for (size_t k = 0; k < outline->count; k++) {
        const Vec3 a = outline->ends[k][0];
        const Vec3 b = outline->ends[k][1];
        if ((a.y <= y) == (b.y <= y))
            continue;
        const double x = a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
        const double next = fmax(0, ceil((x - left) / step - 0.5));
        if (next < (double)raster->width)
            inside[(size_t)next] = !inside[(size_t)next];
    }
    for (size_t column = 1; column < raster->width; column++)
        inside[column] = inside[column] != inside[column - 1];
}

bool *pixels_within(const Segments *outline, const Raster *raster, bool mirrored)
{
    bool *inside = NEW(bool, raster->width * raster->height);
    for (size_t row = 0; row < raster->height; row++) {
        const size_t first = row * raster->width;
        const double y = raster_project(raster, raster_point(raster, first)).y;
        fill_row(inside + first, raster, outline, mirrored ? fabs(y) : y);
    }
    return inside;
}
