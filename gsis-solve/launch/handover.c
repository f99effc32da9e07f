/*
 * The launcher's word to its ranks: the board, then strings that each end in a zero byte. They do
 * not go on the command line, where mpirun would take a word such as ":" for its own.
 */
#include "gsis-solve/launch/handover.h"

#include "gsis-solve/launch/environment.h"
#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "libgsis/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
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

static Bytes map(int file)
{
    const size_t size = (size_t)lseek(file, 0, SEEK_END);
    void *data = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (data == MAP_FAILED)
        fail(STATUS_SYSTEM, "cannot share memory with the ranks: %s", strerror(errno));
    return (Bytes){.data = data, .size = size};
}

Board *handover_leave(const Handover *handover)
{
    Bytes bytes = {.data = NEW(char, sizeof(Board)), .size = sizeof(Board)};
    put(&bytes, handover->log);
    put(&bytes, handover->output);
    put_input(&bytes, handover->inputs.setup);
    put_input(&bytes, handover->inputs.from);
    for (int k = 0; k < handover->inputs.bundle_count; k++)
        put_input(&bytes, handover->inputs.bundles[k]);
    put_input(&bytes, (Input){0});
    for (int k = 0; k < handover->argc; k++)
        put(&bytes, handover->argv[k]);
    const int file = scratch_file_holding(bytes.data, bytes.size);
    char *path = descriptor_path(getpid(), file);
    (void)setenv(VARIABLE, path, true);
    free(path);
    free(bytes.data);
    return (void *)map(file).data;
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

static int open_launcher_file(const char *path, int flags)
{
    const int file = open(path, flags | O_CLOEXEC);
    if (file < 0)
        fail(STATUS_SYSTEM, "a rank has lost its launcher");
    return file;
}

/* A stop that came before the rank was on the board has not reached it. */
static void join(const Handover *handover)
{
    const int log = open_launcher_file(handover->log, O_WRONLY);
    (void)dup2(log, STDOUT_FILENO);
    (void)dup2(log, STDERR_FILENO);
    (void)close(log);
    set_message_width(handover->board->message_width);
    handover->board->running[launched_task().rank] = getpid();
    if (handover->board->stop_signal)
        (void)raise(SIGUSR2);
}

bool handover_take(Handover *handover)
{
    const char *path = getenv(VARIABLE);
    const int rank = launched_task().rank;
    if (!path || rank < 0 || rank >= MAX_LAUNCHED_RANKS)
        return false;
    set_program_name("gsis-solve");
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
    const int file = open_launcher_file(path, O_RDWR);
    const Bytes whole = map(file);
    (void)close(file);
    Bytes rest = {.data = whole.data + sizeof(Board), .size = whole.size - sizeof(Board)};
    *handover = (Handover){.board = (void *)whole.data};
    handover->log = take(&rest);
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
    join(handover);
    return true;
}

/* mpirun takes any code but 0 for a crash, and kills the ranks that are still finishing. */
int handover_finish(Handover *handover, int status)
{
    const int rank = launched_task().rank;
    handover->board->running[rank] = 0;
    if (rank == 0)
        handover->board->status = status;
    handover->board->finished++;
    inputs_free(&handover->inputs);
    free(handover->argv);
    return 0;
}
