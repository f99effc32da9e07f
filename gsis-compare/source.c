/* Recognises an input by its content. */
#include "gsis-compare/compare.h"

#include "gsis-compare/readers.h"
#include "libgsis/memory.h"
#include "libgsis/scratch.h"
#include "libgsis/text.h"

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

static bool is_bundle_file(const char *path)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    const bool is_bundle = file_is_hdf5(descriptor);
    (void)close(descriptor);
    return is_bundle;
}

Source source_open(const char *path, const char *const *expected)
{
    Source source = {.name = text_source_name(path)};
    if (strcmp(path, "-") == 0 && isatty(STDIN_FILENO))
        fail(STATUS_BAD_INPUT, "nothing to compare with: name a second file, or pipe it in");
    if (is_bundle_file(path)) {
        take_bundle(&source, path);
        return source;
    }
    const Bytes bytes = bytes_read(path, MAX_TEXT_BYTES);
    if (bytes.size == 0)
        fail(STATUS_BAD_INPUT, "%s is empty", source.name);
    if (bytes_are_hdf5(bytes)) {
        take_bundle_bytes(&source, bytes);
        free(bytes.data);
        return source;
    }
    char *text = text_decode(source.name, bytes);
    free(bytes.data);
    source.is_dump = is_sparta_dump(text);
    source.table = source.is_dump ? read_sparta_dump(source.name, text)
                                  : read_text_table(source.name, text, expected);
    free(text);
    return source;
}

void source_close(Source *source)
{
    table_free(source->table);
    survey_free(source->survey);
    bundle_close(source->bundle);
}
