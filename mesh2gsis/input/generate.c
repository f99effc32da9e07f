#include "mesh2gsis/input/generate.h"

#include "libgsis/base/error.h"
#include "mesh2gsis/common/gmsh_model.h"
#include "mesh2gsis/script/geo.h"
#include "mesh2gsis/shape/shape.h"

/* Returns the metres in the draft's unit. */
static double mesh_shape(const Job *job, const Source *source, SizeField *sizes, MeshDraft *draft)
{
    Surface surface;
    const double stated = shape_read(&surface, source, job->parameters);
    if (job->scale > 0 && stated > 0 && fabs(job->scale / stated - 1) > 1e-6)
        warning("%s says that its unit is %g m; --scale makes it %g m", source->name, stated,
                job->scale);
    const double fallback = stated > 0 ? stated : 1;
    const double scale = job->scale > 0 ? job->scale : fallback;
    if (sizes)
        sizes_scale(sizes, 1 / scale);
    const ShapeRequest request = {job->inside, job->axis,   job->size / scale,
                                  job->far,    job->refine, sizes};
    shape_mesh(&surface, request, draft);
    return scale;
}

static double mesh_script(const Job *job, const Source *source, SizeField *sizes, MeshDraft *draft)
{
    const double scale = job->scale > 0 ? job->scale : 1;
    geo_run(source, job->parameters, sizes ? 1 : job->refine);
    if (sizes) {
        sizes_scale(sizes, 1 / (scale * model_option("Mesh.ScalingFactor")));
        model_follow_sizes(sizes);
        model_unmesh();
    }
    model_generate();
    model_extract(draft, true);
    return scale;
}

Mesh *finish_in_metres(MeshDraft *draft, double scale)
{
    Mesh *mesh = draft_finish(draft);
    if (scale > 0 && scale != 1)
        mesh_scale(mesh, scale);
    return mesh;
}

Mesh *generate(Job job, const Source *source, SizeField *sizes)
{
    MeshDraft *draft = draft_new(source->name);
    const double scale =
        (job.around || job.inside ? mesh_shape : mesh_script)(&job, source, sizes, draft);
    return finish_in_metres(draft, scale);
}
