#include "libgsis/base/output.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777 };

struct Output {
    char *path;   /* NULL for standard output */
    char *target; /* the file to replace, links followed; NULL for a stream */
    bool beside;  /* whether `file` lies in the target's folder and needs only a name */
    int file;
    FILE *stream;
};

static int standard_output = STDOUT_FILENO;

static bool is_standard(const char *path)
{
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           strcmp(path, "/dev/fd/1") == 0;
}

void output_reserve_standard(void)
{
    if (standard_output != STDOUT_FILENO)
        return;
    (void)fflush(stdout);
    standard_output = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    (void)dup2(STDERR_FILENO, STDOUT_FILENO);
}

bool output_is_file(const char *path)
{
    struct stat status;
    return !is_standard(path) && !path_is_descriptor(path) &&
           (stat(path, &status) != 0 || S_ISREG(status.st_mode));
}

bool output_is_terminal(const char *path)
{
    if (is_standard(path))
        return isatty(standard_output);
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISCHR(status.st_mode))
        return false;
    const int device = open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (device < 0)
        return false;
    const bool terminal = isatty(device);
    (void)close(device);
    return terminal;
}

/* The path of `name` in the folder that holds `path`. */
static char *sibling(const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    return string_format("%.*s%s", slash ? (int)(slash + 1 - path) : 0, path, name);
}

static char *follow_links(const char *path)
{
    char *target = string_copy(path);
    char link[PATH_MAX];
    for (int k = 0; k < MAX_LINKS; k++) {
        const ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            break;
        link[length] = '\0';
        char *next = link[0] == '/' ? string_copy(link) : sibling(target, link);
        free(target);
        target = next;
    }
    return target;
}

/* 0 or an errno value. */
static int obstacle(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0) {
        if (S_ISDIR(status.st_mode))
            return EISDIR;
        if (access(path, W_OK) != 0)
            return errno;
    } else if (errno != ENOENT || path_is_descriptor(path)) {
        return errno;
    }
    if (!output_is_file(path))
        return 0;
    char *target = follow_links(path);
    char *folder = sibling(target, ".");
    const int error = access(folder, W_OK | X_OK) == 0 ? 0 : errno;
    free(folder);
    free(target);
    return error;
}

void output_check(const char *path)
{
    if (is_standard(path)) {
        const int flags = fcntl(standard_output, F_GETFL);
        if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY)
            fail(STATUS_SYSTEM, "cannot write to standard output: it is closed");
        return;
    }
    const int error = obstacle(path);
    if (error)
        fail_on_file("write", path, error);
}

void output_spare_input(const char *path, const char *input)
{
    struct stat target;
    struct stat source;
    if (output_is_file(path) && stat(path, &target) == 0 && stat(input, &source) == 0 &&
        target.st_dev == source.st_dev && target.st_ino == source.st_ino)
        fail(STATUS_BAD_INPUT, "writing %s would destroy the input; choose another name", path);
}

Output *output_open(const char *path)
{
    output_check(path);
    expect_write_errors();
    Output *output = NEW(Output, 1);
    output->path = is_standard(path) ? NULL : string_copy(path);
    if (output_is_file(path)) {
        output->target = follow_links(path);
        char *folder = sibling(output->target, ".");
        output->file = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, NEW_FILE_MODE);
        output->beside = output->file >= 0;
        free(folder);
    }
    if (!output->beside)
        output->file = scratch_file();
    return output;
}

static const char *output_name(const Output *output)
{
    return output->path ? output->path : "standard output";
}

void output_fail(const Output *output, int error)
{
    if (output->beside)
        fail(STATUS_SYSTEM, "cannot write %s: %s", output->path, strerror(error));
    fail(STATUS_SYSTEM, "cannot write a temporary file in %s for %s: %s", scratch_folder(),
         output_name(output), strerror(error));
}

FILE *output_stream(Output *output)
{
    if (!output->stream)
        output->stream = fdopen(output->file, "w");
    if (!output->stream)
        output_fail(output, errno);
    return output->stream;
}

int output_descriptor(const Output *output)
{
    return output->file;
}

static int send_to_stream(const Output *output)
{
    if (!output->path)
        return copy_file(standard_output, output->file);
    const int stream = open(output->path, O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
    if (stream < 0)
        return errno;
    const int error = copy_file(stream, output->file);
    return close(stream) != 0 && !error ? errno : error;
}

/* A file that replaces another takes its permissions, and must be on the disk first. */
static int prepare_to_replace(int file, const char *target)
{
    struct stat old;
    if (stat(target, &old) != 0)
        return 0;
    (void)fchmod(file, old.st_mode & PERMISSION_BITS);
    return fdatasync(file) != 0 && errno != EINVAL ? errno : 0;
}

static bool link_as(const Output *output, const char *name)
{
    char *path = descriptor_path(getpid(), output->file);
    const bool linked = linkat(AT_FDCWD, path, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    free(path);
    return linked;
}

/* For file systems, such as NFS, that have no nameless files. */
static int copy_as(const Output *output, const char *name)
{
    (void)unlink(name);
    const int copy = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
    if (copy < 0)
        return errno;
    int error = copy_file(copy, output->file);
    if (!error)
        error = prepare_to_replace(copy, output->target);
    return close(copy) != 0 && !error ? errno : error;
}

static int replace_target(const Output *output)
{
    if (output->beside && link_as(output, output->target))
        return 0;
    int error = output->beside ? prepare_to_replace(output->file, output->target) : 0;
    if (error)
        return error;
    char *name = string_format(".gsis-%ld", (long)getpid());
    char *temporary = sibling(output->target, name);

    /* Signals wait for as long as the temporary name exists. */
    sigset_t all;
    sigset_t before;
    (void)sigfillset(&all);
    (void)sigprocmask(SIG_BLOCK, &all, &before);
    if (!output->beside || !link_as(output, temporary))
        error = copy_as(output, temporary);
    if (!error && rename(temporary, output->target) != 0)
        error = errno;
    if (error)
        (void)unlink(temporary);
    (void)sigprocmask(SIG_SETMASK, &before, NULL);

    free(temporary);
    free(name);
    return error;
}

void output_commit(Output *output)
{
    if (output->stream && (fflush(output->stream) != 0 || ferror(output->stream)))
        output_fail(output, errno ? errno : EIO);
    const int error = output->target ? replace_target(output) : send_to_stream(output);
    if (error)
        fail(STATUS_SYSTEM, "cannot write %s%s: %s", output->target ? "" : "to ",
             output_name(output), strerror(error));
    output_discard(output);
}

void output_discard(Output *output)
{
    if (output->stream)
        (void)fclose(output->stream);
    else
        (void)close(output->file);
    free(output->path);
    free(output->target);
    free(output);
}
