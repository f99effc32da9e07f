#include "mesh2gsis/common/contain.h"

#include "libgsis/base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* Shared between the two processes. */
typedef struct {
    bool library_is_running, out_of_memory;
} Progress;
static volatile Progress *child_progress;

void contain_end(void)
{
    child_progress->library_is_running = false;
}

static void end_on_failure(Status status)
{
    (void)status;
    contain_end();
}

/* gmsh aborts when memory runs out within its parallel loops. */
static void note_abort(int signal_number)
{
    (void)signal_number;
    child_progress->out_of_memory = errno == ENOMEM;
}

static int wait_for(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            fail(STATUS_SYSTEM, "cannot wait for the mesher: %s", strerror(errno));
    return status;
}

_Noreturn static void follow(pid_t child, const char *library, const char *name)
{
    const int status = wait_for(child);
    if (WIFEXITED(status) && !child_progress->library_is_running)
        _exit(WEXITSTATUS(status));
    if (WIFEXITED(status))
        fail(STATUS_BAD_INPUT, "%s: %s quit before it gave a mesh%s", name, library,
             strcmp(library, "gmsh") == 0 ? "; a script must not call Exit" : "");
    if (child_progress->out_of_memory)
        fail(STATUS_SYSTEM, "%s: %s ran out of memory; the mesh is too large for this machine",
             name, library);
    const int signal_number = WTERMSIG(status);
    if (signal_number == SIGVTALRM)
        fail(STATUS_BAD_INPUT,
             "%s: gmsh makes no headway in covering its faces; export it as STL, and give that",
             name);
    const bool crashed = signal_number == SIGSEGV || signal_number == SIGABRT ||
                         signal_number == SIGFPE || signal_number == SIGBUS;
    if (crashed && child_progress->library_is_running)
        fail(STATUS_BAD_INPUT,
             "%s: %s crashed on it (%s); the file is damaged, or its geometry is unsound", name,
             library, strsignal(signal_number));
    fail(STATUS_SYSTEM, "%s: the conversion was stopped (%s)%s", name, strsignal(signal_number),
         signal_number == SIGKILL ? ", perhaps for lack of memory" : "");
}

static void *shared_memory(size_t size)
{
    void *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        fail(STATUS_SYSTEM, "out of memory");
    return shared;
}

/* As fork does, but the child dies with its parent. */
static pid_t start_child(void)
{
    (void)signal(SIGCHLD, SIG_DFL);
    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child < 0)
        fail(STATUS_SYSTEM, "cannot start a process: %s", strerror(errno));
    if (child == 0) {
        (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent)
            _exit(STATUS_SYSTEM);
    }
    return child;
}

void contain_limit(double seconds)
{
    (void)setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = (time_t)seconds}, NULL);
}

void contain_silence(int descriptor)
{
    const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    if (nothing >= 0 && nothing != descriptor) {
        (void)dup2(nothing, descriptor);
        (void)close(nothing);
    }
}

void contain_begin(const char *name)
{
    contain_library("gmsh", name);
}

void contain_library(const char *library, const char *name)
{
    child_progress = shared_memory(sizeof(Progress));
    child_progress->library_is_running = true;
    const pid_t child = start_child();
    if (child > 0)
        follow(child, library, name);
    set_fail_handler(end_on_failure);
    (void)sigaction(SIGABRT, &(struct sigaction){.sa_handler = note_abort}, NULL);
    contain_silence(STDIN_FILENO);
}

static void end_trial(Status status)
{
    _exit((int)status);
}

bool contain_trial(void (*work)(void *data), void *data, size_t size)
{
    char *shared = shared_memory(size + 1); /* the last byte tells that the work came to its end */
    const pid_t child = start_child();
    if (child == 0) {
        set_fail_handler(end_trial);
        contain_silence(STDOUT_FILENO);
        contain_silence(STDERR_FILENO);
        work(data);
        memcpy(shared, data, size);
        shared[size] = true;
        end_trial(STATUS_DONE);
    }
    (void)wait_for(child);
    const bool done = shared[size];
    if (done)
        memcpy(data, shared, size);
    (void)munmap(shared, size + 1);
    return done;
}
