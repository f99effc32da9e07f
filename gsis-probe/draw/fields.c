/* The gas in a plane, with the boundaries and the mesh where the plane cuts them. */
#include "gsis-probe/draw/draw.h"

#include "libgsis/base/memory.h"
#include "libgsis/solution/round_off.h"
#include "libgsis/solution/sampler.h"

#include <stdlib.h>
#include <string.h>

/* `inside` may be NULL, to try every pixel. */
static Table *sample_pixels(const Probe *probe, const Raster *raster, const bool *inside)
{
    Table *pixels = table_new("the picture of a field", raster->width * raster->height);
    const Vec3 nowhere = vec3(NAN, NAN, NAN);
    Sampler *sampler = sampler_new(probe->survey);
    for (size_t pixel = 0; pixel < pixels->rows; pixel++)
        sampler_put_row(sampler, pixels, pixel,
                        !inside || inside[pixel] ? raster_point(raster, pixel) : nowhere);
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

static void keep_in_window(Segments *lines, const Raster *raster)
{
    size_t kept = 0;
    for (size_t k = 0; k < lines->count; k++)
        if (is_in_window(raster, lines->ends[k]))
            memmove(lines->ends[kept++], lines->ends[k], sizeof *lines->ends);
    lines->count = kept;
}

/* The sampler also reaches the curves that flat faces stand for; colours end at the faces. */
static Scene make_scene(const Probe *probe, const Raster *raster, bool with_mesh)
{
    const Survey *survey = probe->survey;
    const Mesh *mesh = survey->mesh;
    if (survey_is_axisymmetric(survey) && raster->is_cut) {
        if (with_mesh)
            fail(STATUS_BAD_INPUT, "an axisymmetric mesh lies in z = 0; --mesh takes no --plane");
        return (Scene){.pixels = sample_pixels(probe, raster, NULL)};
    }
    Scene scene = {0};
    Segments *outline = &scene.layers[LAYER_OUTLINE];
    *outline = cut_faces(survey, raster, mesh->interior_face_count, mesh->face_count);
    bool *inside = pixels_within(outline, raster, survey_is_axisymmetric(survey));
    scene.pixels = sample_pixels(probe, raster, inside);
    free(inside);
    if (with_mesh)
        scene.layers[LAYER_MESH] = cut_faces(survey, raster, 0, mesh->interior_face_count);
    keep_in_window(outline, raster);
    keep_in_window(&scene.layers[LAYER_MESH], raster);
    return scene;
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
        scenes[k] = make_scene(&drawing->probes[k], &raster, drawing->mesh);
        if (drawing->streamlines && flows_in_plane(survey, scenes[k].pixels, &raster))
            add_streamlines(&scenes[k].layers[LAYER_STREAMLINES], &raster, scenes[k].pixels);
    }
    draw_scenes(drawing, chosen, raster, scenes, NULL);
}
