#include "mesh2gsis/gmsh_model.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"

#include <errno.h>
#include <gmshc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_WARNINGS = 5 };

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

static void generate(int dimension)
{
    int error = 0;
    errno = 0;
    gmshModelMeshGenerate(dimension, &error);
    model_check(error);
    read_log();
}

/* From meshed curves: how many cells fill their box, if all are as wide as the longest edge. */
static void check_cell_estimate(int dimension)
{
    enum { LINE_ELEMENT = 1 };
    size_t *tags = NULL;
    double *xyz = NULL;
    double *parameters = NULL;
    size_t count = 0;
    size_t unused = 0;
    int error = 0;
    gmshModelMeshGetNodesByElementType(LINE_ELEMENT, &tags, &count, &xyz, &unused, &parameters,
                                       &unused, -1, false, &error);
    model_check(error);
    const Vec3 *ends = (const Vec3 *)xyz;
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
    gmshFree(parameters);
    gmshFree(xyz);
    gmshFree(tags);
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
        generate(1);
    check_cell_estimate(dimension);
    generate(dimension);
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
