#include "mesh2gsis/common/gmsh_model.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"

#include <errno.h>
#include <gmshc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_WARNINGS = 5 };

/* What gmsh takes for no bound on the size. */
static const double NO_SIZE = 1e22;

static const char *input_name;
static char *loaded_path;
static size_t lines_read;
static int warnings_shown;

const char *model_name(void)
{
    return input_name;
}

/* gmsh starts a message on a script with 'PATH', line N: and we write NAME:N: */
static char *located(const char *message)
{
    const char *mark = "', line ";
    const char *place = message[0] == '\'' ? strstr(message, mark) : NULL;
    if (place) {
        const int length = (int)(place - message - 1);
        const bool ours = strncmp(message + 1, "/proc/", strlen("/proc/")) == 0;
        const char *slash = strrchr(input_name, '/');
        const char *base = slash ? slash + 1 : input_name;
        const size_t size = strlen(base);
        const bool named = (size_t)length >= size && strncmp(place - size, base, size) == 0;
        return ours || named ? string_format("%s:%s", input_name, place + strlen(mark))
                             : string_format("%.*s:%s", length, message + 1, place + strlen(mark));
    }
    const char *path = loaded_path ? strstr(message, loaded_path) : NULL;
    if (path)
        return string_format("%s: gmsh: %.*s%s%s", input_name, (int)(path - message), message,
                             input_name, path + strlen(loaded_path));
    return string_format("%s: gmsh: %s", input_name, message);
}

static const char *after(const char *line, const char *label)
{
    return strncmp(line, label, strlen(label)) == 0 ? line + strlen(label) : NULL;
}

static void pass_on(const char *line)
{
    const char *error = after(line, "Error: ");
    if (error && after(error, "gsis: "))
        fail(STATUS_BAD_INPUT, "%s: %s", input_name, after(error, "gsis: "));
    if (error)
        fail(STATUS_BAD_INPUT, "%s", located(error));
    const char *written = after(line, "Info: Done writing ");
    if (written)
        warning("%s: the script wrote the file %s", input_name, written);
    const char *doubt = after(line, "Warning: ");
    /* Without the ANN library gmsh finds periodic nodes more slowly, and says so each time. */
    if (doubt && !strstr(doubt, "ANN support") && warnings_shown++ < MAX_WARNINGS) {
        char *text = located(doubt);
        warning("%s", text);
        free(text);
    }
}

static void read_log(void)
{
    char **lines = NULL;
    size_t count = 0;
    int error = 0;
    gmshLoggerGet(&lines, &count, &error);
    for (; lines_read < count; lines_read++)
        pass_on(lines[lines_read]);
    for (size_t k = 0; k < count; k++)
        gmshFree(lines[k]);
    gmshFree(lines);
}

void model_check(int error)
{
    if (!error)
        return;
    const bool out_of_memory = errno == ENOMEM;
    if (out_of_memory)
        fail(STATUS_SYSTEM, "%s: gmsh ran out of memory; the mesh is too large for this machine",
             input_name);
    read_log();
    fail(STATUS_BAD_INPUT, "%s: gmsh cannot read it; the file is damaged", input_name);
}

void model_set_option(const char *name, double value)
{
    int error = 0;
    gmshOptionSetNumber(name, value, &error);
    model_check(error);
}

void model_start(const char *name, const char *script)
{
    input_name = name;
    char program[] = "mesh2gsis";
    char option[] = "-setstring";
    char variable[] = "gsis_script";
    char *path = string_copy(script ? script : "");
    char *words[] = {program, option, variable, path, NULL};
    int error = 0;
#if GMSH_API_VERSION_MAJOR > 4 || GMSH_API_VERSION_MINOR >= 9
    gmshInitialize(4, words, false, false, &error);
#else
    gmshInitialize(4, words, false, &error);
#endif
    free(path);
    if (error)
        fail(STATUS_SYSTEM, "cannot start gmsh");
    model_set_option("General.Terminal", 0);
    model_set_option("General.Verbosity", 2);
    /* An exception from within gmsh's parallel loops would abort, so errors are only logged. */
    model_set_option("General.AbortOnError", 1);
    gmshLoggerStart(&error);
    model_check(error);
}

void model_load_file(const char *path)
{
    int error = 0;
    errno = 0;
    gmshMerge(path, &error);
    model_check(error);
    read_log();
}

void model_load(const char *content, size_t size)
{
    const int file = scratch_file_holding(content, size);
    loaded_path = descriptor_path(getpid(), file);
    model_load_file(loaded_path);
    free(loaded_path);
    loaded_path = NULL;
    (void)close(file);
}

double model_option(const char *name)
{
    double value = 0;
    int error = 0;
    gmshOptionGetNumber(name, &value, &error);
    model_check(error);
    return value;
}

Tags model_entities(int dimension)
{
    Tags tags = {0};
    int error = 0;
    gmshModelGetEntities(&tags.items, &tags.count, dimension, &error);
    model_check(error);
    tags.count /= 2;
    for (size_t k = 0; k < tags.count; k++)
        tags.items[k] = tags.items[2 * k + 1];
    return tags;
}

static bool has_elements(int dimension, int entity)
{
    Tags types = {0};
    int error = 0;
    gmshModelMeshGetElementTypes(&types.items, &types.count, dimension, entity, &error);
    model_check(error);
    gmshFree(types.items);
    return types.count > 0;
}

int model_mesh_dimension(void)
{
    int dimension = 3;
    while (dimension >= 0 && !has_elements(dimension, -1))
        dimension--;
    return dimension;
}

void model_mesh(int dimension)
{
    int error = 0;
    errno = 0;
    gmshModelMeshGenerate(dimension, &error);
    model_check(error);
    read_log();
}

Vec3 *model_corners(int corners, int entity, size_t *count)
{
    size_t *tags = NULL;
    double *xyz = NULL;
    double *parameters = NULL;
    size_t unused = 0;
    int error = 0;
    /* gmsh numbers lines, triangles and quadrilaterals 1, 2 and 3. */
    gmshModelMeshGetNodesByElementType(corners - 1, &tags, count, &xyz, &unused, &parameters,
                                       &unused, entity, false, &error);
    model_check(error);
    gmshFree(parameters);
    gmshFree(tags);
    return (Vec3 *)xyz;
}

/* From meshed curves: how many cells fill their box, if all are as wide as the longest edge. */
static void check_cell_estimate(int dimension)
{
    size_t count = 0;
    Vec3 *ends = model_corners(2, -1, &count);
    double longest = 0;
    for (size_t k = 1; k < count; k += 2)
        longest = fmax(longest, vec3_norm(vec3_sub(ends[k], ends[k - 1])));
    const Vec3Range box = vec3_range(ends, count);
    double cells = 1;
    for (int k = 0; k < dimension && longest > 0; k++)
        cells *= fmax(1, (box.high.at[k] - box.low.at[k]) / longest);
    if (cells > MAX_MESH_CELLS)
        fail(STATUS_BAD_INPUT,
             "%s: edges of at most %g would make about %.1g cells, and the limit is %d; use larger "
             "cells",
             input_name, longest, cells, MAX_MESH_CELLS);
    gmshFree(ends);
}

int model_geometry_dimension(void)
{
    int error = 0;
    const int dimension = gmshModelGetDimension(&error);
    model_check(error);
    return dimension;
}

void model_generate(void)
{
    const int dimension = model_geometry_dimension();
    if (dimension < 2)
        fail(STATUS_BAD_INPUT, "%s: the script makes no surface or volume to mesh", input_name);
    if (model_mesh_dimension() == dimension)
        return;
    if (model_mesh_dimension() < 1)
        model_mesh(1);
    check_cell_estimate(dimension);
    model_mesh(dimension);
}

int model_lone_partition(void)
{
    const int dimension = model_mesh_dimension();
    const Tags entities = model_entities(dimension);
    int lone = 0;
    bool several = false;
    for (size_t k = 0; k < entities.count && !several; k++) {
        if (!has_elements(dimension, entities.items[k]))
            continue;
        Tags partitions = {0};
        int error = 0;
        gmshModelGetPartitions(dimension, entities.items[k], &partitions.items, &partitions.count,
                               &error);
        model_check(error);
        if (partitions.count == 1) {
            several = lone != 0 && partitions.items[0] != lone;
            lone = partitions.items[0];
        }
        gmshFree(partitions.items);
    }
    gmshFree(entities.items);
    return several ? 0 : lone;
}

bool model_has_groups(void)
{
    Tags pairs = {0};
    int error = 0;
    gmshModelGetPhysicalGroups(&pairs.items, &pairs.count, -1, &error);
    model_check(error);
    gmshFree(pairs.items);
    return pairs.count > 0;
}

static SizeAnswer *size_answer;

static double pass_question(int dimension, int entity, double x, double y, double z,
#if GMSH_API_VERSION_MAJOR > 4 || GMSH_API_VERSION_MINOR >= 9
                            double size,
#endif
                            void *context)
{
#if GMSH_API_VERSION_MAJOR == 4 && GMSH_API_VERSION_MINOR < 9
    const double size = NO_SIZE;
#endif
    return fmin(size, size_answer(context, dimension, entity, vec3(x, y, z)));
}

void model_ask_sizes(SizeAnswer *answer, void *context)
{
    int error = 0;
    size_answer = answer;
    if (answer)
        gmshModelMeshSetSizeCallback(pass_question, context, &error);
    else
        gmshModelMeshRemoveSizeCallback(&error);
    model_check(error);
}

static double size_in_field(void *field, int dimension, int entity, Vec3 point)
{
    (void)dimension;
    (void)entity;
    return sizes_at(field, point);
}

void model_follow_sizes(const SizeField *sizes)
{
    static const char NO_FIELD[] = "Background Field = -1;\n";
    model_load(NO_FIELD, strlen(NO_FIELD));
    model_set_option("Mesh.MeshSizeFromPoints", 0);
    model_set_option("Mesh.MeshSizeFromCurvature", 0);
    model_set_option("Mesh.MeshSizeExtendFromBoundary", 0);
    model_set_option("Mesh.MeshSizeMin", 0);
    model_set_option("Mesh.MeshSizeMax", NO_SIZE);
    model_set_option("Mesh.MeshSizeFactor", 1);
    model_set_option("Mesh.ElementOrder", 1);
    /* By default gmsh looks up the size a million times along a curve. */
    model_set_option("Mesh.LcIntegrationPrecision", 1e-4);
    model_ask_sizes(sizes ? size_in_field : NULL, (void *)sizes);
}

void model_unmesh(void)
{
    int error = 0;
    gmshModelMeshClear(NULL, 0, &error);
    model_check(error);
    gmshModelMeshRemoveConstraints(NULL, 0, &error);
    model_check(error);
}

void model_clear(void)
{
    int error = 0;
    gmshClear(&error);
    model_check(error);
    model_set_option("Mesh.RecombineAll", 0);
    model_set_option("Mesh.SubdivisionAlgorithm", 0);
}
