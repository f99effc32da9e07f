#include "gsis-solve/launch/inputs.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "libgsis/base/text.h"
#include "libgsis/bundle/bundle.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    bool files_only, took_standard_input;
    bool has_mesh, has_velocities;
} Gathering;

static bool is_plain_file(const char *operand)
{
    struct stat status;
    return strcmp(operand, "-") != 0 && !path_is_descriptor(operand) &&
           (stat(operand, &status) != 0 || S_ISREG(status.st_mode) || S_ISDIR(status.st_mode));
}

/* The copy of a pipe stays open, and so exists, until this process ends. */
static Input open_input(Gathering *gathering, const char *operand, bool *is_bundle)
{
    const bool plain = is_plain_file(operand);
    const char *name = text_source_name(operand);
    if (!plain && gathering->files_only)
        fail(STATUS_BAD_INPUT,
             "under mpirun or srun every input must be a file, and %s is not; in a pipe, use "
             "gsis-solve -n RANKS",
             name);
    if (strcmp(operand, "-") == 0) {
        if (gathering->took_standard_input)
            fail(STATUS_BAD_INPUT, "standard input can give only one of the inputs");
        gathering->took_standard_input = true;
    }
    const int file = open_seekable(operand, file_is_hdf5);
    *is_bundle = file_is_hdf5(file);
    if (!plain)
        return (Input){descriptor_path(getpid(), file), name};
    (void)close(file);
    return (Input){string_copy(operand), name};
}

static bool is_copy(const Input *input)
{
    return input->path && strcmp(input->path, input->name) != 0;
}

static bool is_empty(const Input *input)
{
    struct stat status;
    return stat(input->path, &status) == 0 && status.st_size == 0;
}

const char *input_bundle_path(const Input *input)
{
    if (is_copy(input))
        bundle_alias(input->path, input->name);
    return input->path;
}

static void note_parts(Gathering *gathering, const Input *input)
{
    Bundle *bundle = bundle_peek(input_bundle_path(input));
    gathering->has_mesh = gathering->has_mesh || bundle_has(bundle, PART_MESH);
    gathering->has_velocities = gathering->has_velocities || bundle_has(bundle, PART_VELOCITIES);
    bundle_close(bundle);
}

static bool can_take_standard_input(const Gathering *gathering)
{
    return !gathering->files_only && !gathering->took_standard_input && !isatty(STDIN_FILENO);
}

/* It goes first, so that the bundles which the user named take precedence. */
static void add_standard_input(Gathering *gathering, Inputs *inputs, Input input)
{
    const bool empty = is_empty(&input);
    if (empty && inputs->bundle_count > 0) {
        free(input.path);
        return;
    }
    if (empty)
        fail(STATUS_BAD_INPUT, "standard input is empty, and no bundle is named; mesh2gsis and "
                               "vgrid come first, and make the mesh and the velocities");
    note_parts(gathering, &input);
    memmove(inputs->bundles + 1, inputs->bundles, (size_t)inputs->bundle_count++ * sizeof input);
    inputs->bundles[0] = input;
}

static void complete(Gathering *gathering, Inputs *inputs)
{
    const bool lacking = !inputs->setup.path || !gathering->has_mesh || !gathering->has_velocities;
    if (lacking && can_take_standard_input(gathering)) {
        bool is_bundle = false;
        const Input input = open_input(gathering, "-", &is_bundle);
        if (inputs->setup.path || is_bundle)
            add_standard_input(gathering, inputs, input);
        else
            inputs->setup = input;
    }
    if (!inputs->setup.path || (is_copy(&inputs->setup) && is_empty(&inputs->setup)))
        fail(STATUS_BAD_INPUT, "no case file is given; the usage is gsis-solve CASE [BUNDLE]...");
    const char *how = gathering->files_only ? "name its file" : "name its file or pipe it in";
    if (!gathering->has_mesh)
        fail(STATUS_BAD_INPUT, "the inputs hold no mesh; mesh2gsis comes first: %s", how);
    if (!gathering->has_velocities)
        fail(STATUS_BAD_INPUT, "the inputs hold no velocities; vgrid comes first: %s", how);
}

Inputs inputs_gather(Words operands, const char *from, bool files_only)
{
    if (operands.count == 0)
        fail(STATUS_BAD_INPUT, "no case file is given; see gsis-solve --help");
    Gathering gathering = {.files_only = files_only};
    Inputs inputs = {.bundles = NEW(Input, operands.count + 1)};
    bool is_bundle = false;
    for (int k = 0; k < operands.count; k++) {
        const Input input = open_input(&gathering, operands.items[k], &is_bundle);
        if (!is_bundle && !inputs.setup.path) {
            inputs.setup = input;
        } else {
            note_parts(&gathering, &input);
            inputs.bundles[inputs.bundle_count++] = input;
        }
    }
    if (from)
        inputs.from = open_input(&gathering, from, &is_bundle);
    complete(&gathering, &inputs);
    return inputs;
}

void inputs_free(Inputs *inputs)
{
    for (int k = 0; k < inputs->bundle_count; k++)
        free(inputs->bundles[k].path);
    free(inputs->bundles);
    free(inputs->setup.path);
    free(inputs->from.path);
}
