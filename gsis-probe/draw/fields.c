/* The gas in a plane, with the boundaries and the mesh where the plane cuts them. */
#include "gsis-probe/draw/draw.h"

#include "libgsis/base/memory.h"
#include "libgsis/solution/round_off.h"
#include "libgsis/solution/sampler.h"

static Table *sample_pixels(const Probe *probe, const Raster *raster)
{
    Table *pixels = table_new("the picture of a field", raster->width * raster->height);
    Sampler *sampler = sampler_new(probe->survey);
    for (size_t pixel = 0; pixel < pixels->rows; pixel++)
        sampler_put_row(sampler, pixels, pixel, raster_point(raster, pixel));
    sampler_free(sampler);
    if (isinf(colour_scale(table_require(pixels, "rho")->numbers, pixels->rows).low))
        fail(STATUS_BAD_INPUT, "the picture's plane and window hold none of the gas of %s",
             probe->survey->name);
    if (probe->reduced)
        survey_reduce(probe->survey, pixels);
    return pixels;
}

static bool is_in_window(const Raster *raster, const Vec3 *ends)
{
    for (int d = 0; d < 2; d++)
        if (fmax(ends[0].at[d], ends[1].at[d]) < raster->window.low.at[d] ||
            fmin(ends[0].at[d], ends[1].at[d]) > raster->window.high.at[d])
            return false;
    return true;
}

/* False if the face does not cross the plane at `level`. A 2D face is its own line. */
static bool cut_face(const Mesh *mesh, const MeshFace *face, const Raster *raster, double level,
                     Vec3 *ends)
{
    int count = 0;
    for (int k = 0; k < face->node_count && count < 2; k++) {
        const Vec3 a = raster_project(raster, mesh->nodes[face->nodes[k]]);
        const Vec3 b = raster_project(raster, mesh->nodes[face->nodes[(k + 1) % face->node_count]]);
        if (mesh->dimension == 2)
            ends[count++] = a;
        else if ((a.z < level) != (b.z < level))
            ends[count++] = vec3_step(a, (level - a.z) / (b.z - a.z), vec3_sub(b, a));
    }
    return count == 2;
}

static void add_faces(Scene *scene, const Survey *survey, const Raster *raster, bool with_mesh)
{
    const Mesh *mesh = survey->mesh;
    if (survey_is_axisymmetric(survey) && raster->is_cut) {
        if (with_mesh)
            fail(STATUS_BAD_INPUT, "an axisymmetric mesh lies in z = 0; --mesh takes no --plane");
        return;
    }
    /* Just inside the gas, since the plane may be a boundary or hold many nodes. */
    const Bounds extent = survey_extent(survey);
    const double low = extent.low.at[raster->axes[2]];
    const double high = extent.high.at[raster->axes[2]];
    const double plane = raster->window.low.z;
    const double level = plane + (plane > (low + high) / 2 ? -1e-7 : 1e-7) * (high - low);
    for (Index f = with_mesh ? 0 : mesh->interior_face_count; f < mesh->face_count; f++) {
        Vec3 ends[2];
        if (cut_face(mesh, &mesh->faces[f], raster, level, ends) && is_in_window(raster, ends))
            segments_add(&scene->layers[f < mesh->interior_face_count ? LAYER_MESH : LAYER_OUTLINE],
                         ends[0], ends[1]);
    }
}

static bool flows_in_plane(const Survey *survey, const Table *pixels, const Raster *raster)
{
    const VectorColumns velocity = table_find_vector(pixels, "u", "");
    for (int d = 0; d < 2; d++) {
        const Column *component = velocity.at[raster->axes[d]];
        const ColourScale range = colour_scale(component->numbers, pixels->rows);
        if (fmax(-range.low, range.high) > survey_round_off(survey, pixels, component))
            return true;
    }
    warning("%s has no streamlines: its gas does not move in this plane", survey->name);
    return false;
}

void draw_fields(const Drawing *drawing, const Table *chosen)
{
    const Survey *first = drawing->probes->survey;
    Bounds extent = survey_extent(first);
    if (survey_is_axisymmetric(first) && drawing->request->plane) {
        extent.high.z = extent.high.y;
        extent.low.y = extent.low.z = -extent.high.y;
    }
    const Raster raster = raster_new(drawing->request, extent);
    Scene *scenes = NEW(Scene, drawing->count);
    for (int k = 0; k < drawing->count; k++) {
        const Survey *survey = drawing->probes[k].survey;
        add_faces(&scenes[k], survey, &raster, drawing->mesh);
        scenes[k].pixels = sample_pixels(&drawing->probes[k], &raster);
        if (drawing->streamlines && flows_in_plane(survey, scenes[k].pixels, &raster))
            add_streamlines(&scenes[k].layers[LAYER_STREAMLINES], &raster, scenes[k].pixels);
    }
    draw_scenes(drawing, chosen, raster, scenes, NULL);
}
