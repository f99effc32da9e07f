#include "libgsis/base/scratch.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COPY_SIZE = 1 << 16, UNTESTED_SIZE = 1 << 24 };

/* A file would take the number of a closed standard stream, and messages would go into it. */
__attribute__((constructor)) static void occupy_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
            return;
}

void fail_on_file(const char *verb, const char *name, int error)
{
    const bool bad_path = error == ENOENT || error == ENOTDIR || error == EISDIR ||
                          error == EACCES || error == ELOOP || error == ENAMETOOLONG ||
                          error == EPERM || error == EROFS;
    fail(bad_path ? STATUS_BAD_INPUT : STATUS_SYSTEM, "cannot %s %s: %s", verb, name,
         strerror(error));
}

void expect_write_errors(void)
{
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
}

const char *scratch_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && access(folder, W_OK | X_OK) == 0 ? folder : "/tmp";
}

int scratch_file(void)
{
    expect_write_errors();
    int file = open(scratch_folder(), O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        file = memfd_create("gsis", MFD_CLOEXEC);
    if (file < 0)
        fail(STATUS_SYSTEM, "cannot make a temporary file: %s", strerror(errno));
    return file;
}

static void write_scratch(int file, const void *data, size_t size)
{
    const int error = write_all(file, data, size);
    if (error)
        fail(STATUS_SYSTEM, "cannot write a temporary file in %s: %s; set TMPDIR to another folder",
             scratch_folder(), strerror(error));
}

int scratch_file_holding(const void *data, size_t size)
{
    const int file = scratch_file();
    write_scratch(file, data, size);
    return file;
}

char *descriptor_path(long process, int descriptor)
{
    return string_format("/proc/%ld/fd/%d", process, descriptor);
}

bool path_is_descriptor(const char *path)
{
    static const char *const prefixes[] = {"/dev/fd/", "/dev/std", "/proc/"};
    for (size_t k = 0; k < sizeof prefixes / sizeof *prefixes; k++)
        if (strncmp(path, prefixes[k], strlen(prefixes[k])) == 0)
            return true;
    return false;
}

int write_all(int descriptor, const void *data, size_t size)
{
    const char *next = data;
    while (size > 0) {
        const ssize_t written = write(descriptor, next, size);
        if (written < 0 && errno != EINTR)
            return errno;
        if (written > 0) {
            next += written;
            size -= (size_t)written;
        }
    }
    return 0;
}

int copy_file(int target, int source)
{
    char buffer[COPY_SIZE];
    for (off_t at = 0;;) {
        const ssize_t count = pread(source, buffer, sizeof buffer, at);
        if (count <= 0)
            return count < 0 ? errno : 0;
        const int error = write_all(target, buffer, (size_t)count);
        if (error)
            return error;
        at += count;
    }
}

static int spool(int source, const char *name, InputTest *test)
{
    const int file = scratch_file();
    char buffer[COPY_SIZE];
    for (bool tested = false;;) {
        if (!tested && lseek(file, 0, SEEK_CUR) > UNTESTED_SIZE) {
            if (!test(file))
                fail(STATUS_BAD_INPUT, "%s is not of a kind that %s reads", name, program_name());
            tested = true;
        }
        const ssize_t count = read(source, buffer, sizeof buffer);
        if (count == 0)
            return file;
        if (count > 0)
            write_scratch(file, buffer, (size_t)count);
        else if (errno != EINTR)
            fail_on_file("read", name, errno);
    }
}

int open_seekable(const char *path, InputTest *test)
{
    const char *name = text_source_name(path);
    const int source = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                              : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (source < 0 || fstat(source, &status) != 0)
        fail_on_file("read", name, errno);
    if (S_ISREG(status.st_mode))
        return source;
    /* A device may never end, so it counts as empty. */
    const bool device = S_ISCHR(status.st_mode) && !isatty(source);
    const int file = device ? scratch_file() : spool(source, name, test);
    (void)close(source);
    return file;
}
