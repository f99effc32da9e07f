#include "gsis-solve/io/saving.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/output.h"
#include "libgsis/base/scratch.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const Record *record;
    const char *path;
    Bundle *bundle;
} Saving;

static void write_bundle(void *context)
{
    Saving *saving = context;
    const Record *record = saving->record;
    Bundle *bundle = saving->bundle = bundle_create(saving->path);
    bundle_copy_part(bundle, record->sources->mesh_source, PART_MESH);
    bundle_copy_part(bundle, record->sources->grid_source, PART_VELOCITIES);
    bundle_record_command(bundle, record->request->argc, record->request->argv);
    solution_write(bundle, &record->solution);
    bundle_commit(bundle);
}

/* NULL, or what went wrong; the room that the unfinished file took is then free again. */
static const char *try_to_save(const Record *record, const char *path)
{
    Saving saving = {record, path, NULL};
    const char *fault = attempt(write_bundle, &saving);
    if (fault)
        bundle_close(saving.bundle);
    return fault;
}

void save_checkpoint(const Record *record)
{
    static bool failing;
    const char *fault = try_to_save(record, record->request->checkpoint);
    if (fault && !failing)
        warning("no checkpoint after iteration %d: %s; the run goes on, and will try again",
                record->solution.iterations, fault);
    if (!fault && failing)
        progress("the checkpoint is saved again, after iteration %d", record->solution.iterations);
    failing = fault != NULL;
}

/* The path of the copy, or NULL. */
static char *rescue(const Record *record)
{
    char *path = string_format("%s/gsis-result-XXXXXX.hdf", scratch_folder());
    const int file = mkstemps(path, strlen(".hdf"));
    if (file >= 0) {
        (void)close(file);
        if (!try_to_save(record, path))
            return path;
        (void)unlink(path);
    }
    free(path);
    return NULL;
}

void save_result(const Record *record)
{
    const char *fault = try_to_save(record, record->request->output);
    if (!fault)
        return;
    const char *cause = string_copy(fault);
    const char *copy = output_is_file(record->request->output) ? rescue(record) : NULL;
    if (copy)
        fail(STATUS_SYSTEM, "%s; the result is in %s instead", cause, copy);
    fail(STATUS_SYSTEM, "%s", cause);
}
