/* CAD models and scripts of a body: gmsh covers their faces with small facets. */
#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "mesh2gsis/common/contain.h"
#include "mesh2gsis/common/gmsh_model.h"
#include "mesh2gsis/script/geo.h"
#include "mesh2gsis/shape/read.h"

#include <gmshc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Facets round a full circle, which then keeps its length to 0.07%. */
enum { CIRCLE_FACETS = 48 };

/* Of the model's diagonal. The first bounds what small fillets cost. */
static const double SMALLEST_FACET = 3e-3;
static const double LARGEST_FACET = 0.05;

/* gmsh can work for ever on a damaged face. Sound models take a tenth of these times or less. */
static const double PATIENCE = 60;
static const double PATIENCE_PER_BYTE = 1e-4;

/* The unit in which OpenCASCADE hands over a STEP or IGES model, in metres. */
static const double MILLIMETRE = 1e-3;

static void import(const Source *source, bool sew)
{
    const char *kind = source->format == FORMAT_STEP ? "step" : "iges";
    const int file = scratch_file_holding(source->bytes.data, source->bytes.size);
    char *path = descriptor_path(getpid(), file);
    Tags shapes = {0};
    int error = 0;
    model_start(source->name, NULL);
    model_set_option("Geometry.OCCSewFaces", sew);
    /* OpenCASCADE prints its own statistics. */
    contain_silence(STDOUT_FILENO);
    gmshModelOccImportShapes(path, &shapes.items, &shapes.count, false,
                             source->format == FORMAT_BREP ? "brep" : kind, &error);
    if (!error)
        gmshModelOccSynchronize(&error);
    if (error || model_geometry_dimension() < 1)
        fail(STATUS_BAD_INPUT, "%s: gmsh reads no shape from it; it is truncated or damaged",
             source->name);
    gmshFree(shapes.items);
    free(path);
    (void)close(file);
}

/* The last part of a label such as Shapes/satellite/panel; NULL if it has none. Free it. */
static char *label_of(int dimension, int entity)
{
    char *path = NULL;
    int error = 0;
    gmshModelGetEntityName(dimension, entity, &path, &error);
    model_check(error);
    const char *slash = strrchr(path, '/');
    const char *last = slash ? slash + 1 : path;
    const bool made_up = !*last || strstr(last, "Open CASCADE") || strcmp(last, "SOLID") == 0 ||
                         strcmp(last, "FACE") == 0 || strcmp(last, "NONE") == 0;
    char *label = made_up ? NULL : text_decode(model_name(), (Bytes){(char *)last, strlen(last)});
    gmshFree(path);
    return label;
}

/* A group's name or a label: of the entity itself, or else of the solid that it bounds. */
static char *name_of(int dimension, int entity)
{
    Tags groups = {0};
    Tags above = {0};
    Tags below = {0};
    int error = 0;
    gmshModelGetPhysicalGroupsForEntity(dimension, entity, &groups.items, &groups.count, &error);
    model_check(error);
    gmshModelGetAdjacencies(dimension, entity, &above.items, &above.count, &below.items,
                            &below.count, &error);
    model_check(error);
    char *name = groups.count > 0 ? model_group_name(dimension, groups.items[0])
                                  : label_of(dimension, entity);
    if (!name && above.count > 0)
        name = name_of(dimension + 1, above.items[0]);
    gmshFree(below.items);
    gmshFree(above.items);
    gmshFree(groups.items);
    return name;
}

static void add_facets(Surface *surface, int entity, int corners)
{
    size_t count = 0;
    Vec3 *points = model_corners(corners, entity, &count);
    char *name = name_of(surface->dimension - 1, entity);
    const int part = surface_part(surface, name ? name : "");
    for (size_t first = 0; first < count; first += (size_t)corners) {
        Index nodes[4];
        for (int k = 0; k < corners; k++) {
            const Vec3 at = points[first + (size_t)k];
            nodes[k] = surface_add_point(surface, vec3(at.x, at.y, corners > 2 ? at.z : 0));
        }
        if (corners == 2)
            surface_add_segment(surface, nodes[0], nodes[1], part);
        else
            surface_add_polygon(surface, nodes, corners, part);
    }
    free(name);
    gmshFree(points);
}

/*
 * Gives solids that touch or overlap common faces. Otherwise a bolt and its hole would each get
 * facets of their own, which cross everywhere. The pieces of a solid keep its name.
 */
static void imprint_solids(void)
{
    const Tags solids = model_entities(3);
    if (solids.count < 2) {
        gmshFree(solids.items);
        return;
    }
    int *pairs = NEW(int, 2 * solids.count);
    char **names = NEW(char *, solids.count);
    for (size_t k = 0; k < solids.count; k++) {
        pairs[2 * k] = 3;
        pairs[2 * k + 1] = solids.items[k];
        names[k] = name_of(3, solids.items[k]);
    }
    Tags all = {0};
    int **pieces = NULL;
    size_t *counts = NULL;
    size_t lists = 0;
    int error = 0;
    gmshModelOccFragment(pairs, 2, pairs + 2, 2 * solids.count - 2, &all.items, &all.count, &pieces,
                         &counts, &lists, -1, true, true, &error);
    if (!error)
        gmshModelOccSynchronize(&error);
    for (size_t k = 0; k < lists; k++) {
        for (size_t p = 1; p < counts[k] && !error; p += 2)
            gmshModelSetEntityName(3, pieces[k][p], names[k] ? names[k] : "", &error);
        gmshFree(pieces[k]);
    }
    model_check(error);
    for (size_t k = 0; k < solids.count; k++)
        free(names[k]);
    free(names);
    free(pairs);
    gmshFree(counts);
    gmshFree(pieces);
    gmshFree(all.items);
    gmshFree(solids.items);
}

static void tessellate(Surface *surface)
{
    Vec3 low;
    Vec3 high;
    int error = 0;
    if (model_geometry_dimension() < 1)
        fail(STATUS_BAD_INPUT, "%s makes no curve, surface or volume", surface->name);
    gmshModelGetBoundingBox(-1, -1, &low.x, &low.y, &low.z, &high.x, &high.y, &high.z, &error);
    model_check(error);
    const double diagonal = distance_between(low, high);
    /* OpenCASCADE pads its boxes by 1e-7 each way. */
    const bool flat = fmax(high.z, -low.z) <= 1e-6 * diagonal + 2e-7;
    surface->dimension = flat && model_geometry_dimension() < 3 ? 2 : 3;
    const int finer = surface->dimension == 2 ? 10 : 1;
    model_follow_sizes(NULL);
    model_set_option("Mesh.MeshSizeFromCurvature", CIRCLE_FACETS * finer);
    model_set_option("Mesh.MeshSizeMin", SMALLEST_FACET * diagonal / finer);
    model_set_option("Mesh.MeshSizeMax", LARGEST_FACET * diagonal);
    if (model_mesh_dimension() < surface->dimension - 1)
        model_mesh(surface->dimension - 1);
    const Tags entities = model_entities(surface->dimension - 1);
    for (size_t k = 0; k < entities.count; k++)
        for (int corners = surface->dimension; corners <= 2 * surface->dimension - 2; corners++)
            add_facets(surface, entities.items[k], corners);
    gmshFree(entities.items);
}

/* A way to prepare a model. Each of its steps helps most models, and spoils some. */
typedef struct {
    const Source *source;
    bool sew; /* joins the loose faces of IGES, whose common edges may be divided differently */
    bool imprint;
} Recipe;

static void follow_recipe(Surface *surface, const Recipe *recipe)
{
    contain_limit(PATIENCE + PATIENCE_PER_BYTE * (double)recipe->source->bytes.size);
    import(recipe->source, recipe->sew);
    if (recipe->imprint)
        imprint_solids();
    tessellate(surface);
    contain_limit(0);
}

static void try_recipe(void *data)
{
    const Recipe *recipe = data;
    follow_recipe(&(Surface){.name = recipe->source->name}, recipe);
}

double cad_read(Surface *surface, const Source *source, Words settings)
{
    if (source->format == FORMAT_GEO) {
        geo_run(source, settings, 1);
        tessellate(surface);
    } else {
        Recipe recipe = {source, source->format == FORMAT_IGES, true};
        if (!contain_trial(try_recipe, &recipe, sizeof recipe))
            recipe = (Recipe){.source = source};
        follow_recipe(surface, &recipe);
    }
    const bool has_unit = source->format == FORMAT_STEP || source->format == FORMAT_IGES;
    const double unit = has_unit ? cad_unit(source) : 0;
    const double factor = has_unit ? MILLIMETRE / unit : model_option("Mesh.ScalingFactor");
    for (Index n = 0; n < surface->point_count; n++)
        surface->points[n] = vec3_scale(factor, surface->points[n]);
    model_clear();
    return unit;
}
