#include "libgsis/plot/run.h"

#include "libgsis/base/error.h"
#include "libgsis/base/output.h"
#include "libgsis/base/scratch.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* In memory, since gnuplot does not notice a full disk. */
static FILE *memory_file(void)
{
    const int descriptor = memfd_create("gsis-plot", MFD_CLOEXEC);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (!file)
        fail(STATUS_SYSTEM, "cannot prepare the picture: %s", strerror(errno));
    return file;
}

FILE *gnuplot_script_new(void)
{
    expect_write_errors();
    return memory_file();
}

static pid_t start_gnuplot(FILE *script, FILE *picture, FILE *messages)
{
    char name[] = "gnuplot";
    char no_user_settings[] = "--default-settings";
    char source[] = "/dev/stdin"; /* unless it is named, gnuplot reads it byte by byte */
    char *const argv[] = {name, no_user_settings, source, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(picture), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(messages), STDERR_FILENO);

    /* A limit on file size must kill it, or it would leave half a picture and call that done. */
    sigset_t fatal;
    (void)sigemptyset(&fatal);
    (void)sigaddset(&fatal, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &fatal);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

    pid_t child = 0;
    const int error = posix_spawnp(&child, name, &actions, &attributes, argv, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error)
        fail(STATUS_SYSTEM, "--plot needs gnuplot (on Debian, the package gnuplot-nox): %s",
             strerror(error));
    return child;
}

static void copy_stream(FILE *from, FILE *to)
{
    char block[1 << 14];
    rewind(from);
    for (size_t size; (size = fread(block, 1, sizeof block, from)) > 0;)
        fwrite(block, 1, size, to);
}

void gnuplot_run(FILE *script, const char *path)
{
    if (fflush(script) != 0 || ferror(script))
        fail(STATUS_SYSTEM, "cannot prepare the picture: %s", strerror(errno));
    rewind(script);
    FILE *picture = memory_file();
    FILE *messages = memory_file();
    const pid_t child = start_gnuplot(script, picture, messages);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (status != 0 || lseek(fileno(picture), 0, SEEK_END) <= 0) {
        copy_stream(messages, stderr);
        fail(STATUS_SYSTEM, "gnuplot failed to draw %s%s%s", path, WIFSIGNALED(status) ? ": " : "",
             WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "");
    }
    Output *output = output_open(path);
    copy_stream(picture, output_stream(output));
    output_commit(output);
    fclose(messages);
    fclose(picture);
    fclose(script);
}
