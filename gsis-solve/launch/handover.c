/*
 * The launcher's word to its ranks: a file of strings, each ended by a zero byte. It does not go
 * on the command line, where mpirun would take a word such as ":" for its own.
 */
#include "gsis-solve/launch/handover.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "libgsis/base/text.h"

#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char VARIABLE[] = "GSIS_HANDOVER";

static void put(Bytes *bytes, const char *word)
{
    const size_t size = strlen(word) + 1;
    bytes->data = reallocate(bytes->data, bytes->size + size, 1);
    memcpy(bytes->data + bytes->size, word, size);
    bytes->size += size;
}

static void put_input(Bytes *bytes, Input input)
{
    put(bytes, input.path ? input.path : "");
    put(bytes, input.path ? input.name : "");
}

void handover_leave(const Handover *handover)
{
    Bytes bytes = {0};
    put(&bytes, handover->lifeline);
    put(&bytes, handover->reports);
    put(&bytes, handover->output);
    put_input(&bytes, handover->inputs.setup);
    put_input(&bytes, handover->inputs.from);
    for (int k = 0; k < handover->inputs.bundle_count; k++)
        put_input(&bytes, handover->inputs.bundles[k]);
    put_input(&bytes, (Input){0});
    for (int k = 0; k < handover->argc; k++)
        put(&bytes, handover->argv[k]);
    char *path = descriptor_path(getpid(), scratch_file_holding(bytes.data, bytes.size));
    (void)setenv(VARIABLE, path, true);
    free(path);
    free(bytes.data);
}

/* Past the end, every word is empty. */
static char *take(Bytes *rest)
{
    char *word = rest->data;
    const size_t size = rest->size > 0 ? strnlen(word, rest->size - 1) + 1 : 0;
    rest->data += size;
    rest->size -= size;
    return word;
}

static Input take_input(Bytes *rest)
{
    const char *path = take(rest);
    const char *name = take(rest);
    return (Input){*path ? string_copy(path) : NULL, name};
}

/* The kernel kills this process when the pipe's only writer, the launcher, is gone. */
static void hold_lifeline(const char *path)
{
    const int line = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    char byte = 0;
    if (line < 0 || fcntl(line, F_SETOWN, getpid()) != 0 || fcntl(line, F_SETSIG, SIGKILL) != 0 ||
        fcntl(line, F_SETFL, O_ASYNC | O_NONBLOCK) != 0 || read(line, &byte, 1) == 0)
        fail(STATUS_SYSTEM, "a rank has lost its launcher");
}

static void report(const Handover *handover, int status)
{
    const RankReport message = {getpid(), status};
    const int pipe = open(handover->reports, O_WRONLY | O_CLOEXEC);
    if (pipe < 0 || write_all(pipe, &message, sizeof message) != 0)
        fail(STATUS_SYSTEM, "a rank cannot reach its launcher");
    (void)close(pipe);
}

bool handover_take(Handover *handover)
{
    const char *path = getenv(VARIABLE);
    if (!path)
        return false;
    set_program_name("gsis-solve");
    if (access(path, R_OK) != 0)
        fail(STATUS_SYSTEM, "a rank has lost its launcher");
    Bytes rest = bytes_read(path, SIZE_MAX / 4);
    *handover = (Handover){.storage = rest.data};
    handover->lifeline = take(&rest);
    handover->reports = take(&rest);
    handover->output = take(&rest);
    Inputs *inputs = &handover->inputs;
    inputs->setup = take_input(&rest);
    inputs->from = take_input(&rest);
    inputs->bundles = NEW(Input, rest.size);
    for (Input input = take_input(&rest); input.path; input = take_input(&rest))
        inputs->bundles[inputs->bundle_count++] = input;
    handover->argv = NEW(char *, rest.size + 1);
    while (rest.size > 0)
        handover->argv[handover->argc++] = take(&rest);
    hold_lifeline(handover->lifeline);
    report(handover, RANK_STARTED);
    return true;
}

/* mpirun takes any code but 0 for a crash, and kills the ranks that are still finishing. */
int handover_finish(Handover *handover, int status)
{
    report(handover, status);
    inputs_free(&handover->inputs);
    free(handover->argv);
    free(handover->storage);
    return status == STATUS_SYSTEM ? status : 0;
}
