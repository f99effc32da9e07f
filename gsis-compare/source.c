/* Recognises an input by its content. */
#include "gsis-compare/compare.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "libgsis/base/text.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const size_t MAX_TEXT_BYTES = (size_t)4 << 30;

static void take_bundle(Source *source, const char *path)
{
    Bundle *bundle = source->bundle = bundle_open(path);
    if (bundle_has(bundle, PART_TABLE)) {
        source->table = table_read(bundle);
        return;
    }
    bundle_require(bundle, PART_SOLUTION);
    source->survey = survey_read(bundle);
    survey_warn_unconverged(source->survey);
}

/* For a bundle that came through a pipe or through gzip. */
static void take_bundle_bytes(Source *source, Bytes bytes)
{
    static char paths[2][64]; /* bundle_alias keeps them */
    static int used;
    const int descriptor = scratch_file_holding(bytes.data, bytes.size);
    char *path = descriptor_path(getpid(), descriptor);
    char *kept = paths[used++ % 2];
    (void)snprintf(kept, sizeof *paths, "%s", path);
    free(path);
    bundle_alias(kept, source->name);
    take_bundle(source, kept); /* the descriptor stays open, so that the path is not used again */
}

/* Zero for a pipe or a device. */
static size_t file_size(const char *path)
{
    struct stat status;
    const bool plain =
        strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
    return plain ? (size_t)status.st_size : 0;
}

static bool is_bundle_file(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    const bool is_bundle = file_is_hdf5(descriptor);
    (void)close(descriptor);
    return is_bundle;
}

static bool has_line_starting(const char *text, const char *start)
{
    const char *found = strcasestr(text, start);
    return found && (found == text || found[-1] == '\n');
}

static void refuse_solver_inputs(const char *name, const char *text)
{
    const bool is_case = has_line_starting(text, "[gas]");
    if (is_case || has_line_starting(text, "$MeshFormat") || has_line_starting(text, "NDIME=") ||
        path_ends_in(name, ".geo"))
        fail(STATUS_BAD_INPUT,
             "%s is a %s file, not a table or a solution; mesh2gsis, vgrid and gsis-solve come "
             "first",
             name, is_case ? "case" : "mesh");
}

static void refuse_binary_data(const char *name, Bytes bytes)
{
    if (is_binary_sparta_dump(bytes))
        fail(STATUS_BAD_INPUT,
             "%s is a binary SPARTA dump, which does not name its columns; SPARTA writes text if "
             "the file's name does not end in .bin",
             name);
    if (strncmp(bytes.data, "#!TDV", 5) == 0 || strncmp(bytes.data, "#!SZPLT", 7) == 0)
        fail(STATUS_BAD_INPUT, "%s is a binary Tecplot file; only Tecplot's text format is read",
             name);
}

Source source_read(const char *path, const Hints *hints)
{
    Source source = {.name = text_source_name(path)};
    if (strcmp(path, "-") == 0 && isatty(STDIN_FILENO))
        fail(STATUS_BAD_INPUT, "nothing to compare with: name a second file, or pipe it in");
    const size_t size = file_size(path);
    if (size > 0 && is_bundle_file(path)) {
        take_bundle(&source, path);
        return source;
    }
    if (size > MAX_TEXT_BYTES)
        fail(STATUS_BAD_INPUT, "%s is larger than the limit of %zu GiB for a table or a dump", path,
             MAX_TEXT_BYTES >> 30);
    const Bytes bytes = bytes_read(path, MAX_TEXT_BYTES);
    if (bytes.size == 0)
        fail(STATUS_BAD_INPUT, "%s is empty", source.name);
    if (bytes_are_hdf5(bytes)) {
        take_bundle_bytes(&source, bytes);
        free(bytes.data);
        return source;
    }
    refuse_binary_data(source.name, bytes);
    char *text = text_decode(source.name, bytes);
    free(bytes.data);
    refuse_solver_inputs(source.name, text);
    source.is_dump = is_sparta_dump(text);
    source.table = source.is_dump ? read_sparta_dump(source.name, text, hints->is_cgs)
                                  : read_text_table(source.name, text, hints);
    free(text);
    return source;
}

void source_free(Source *source)
{
    table_free(source->table);
    survey_free(source->survey);
    bundle_close(source->bundle);
}
