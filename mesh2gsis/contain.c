#include "mesh2gsis/contain.h"

#include "libgsis/base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* Shared between the two processes. */
typedef struct {
    bool gmsh_is_running, out_of_memory;
} Progress;
static volatile Progress *child_progress;

void contain_end(void)
{
    child_progress->gmsh_is_running = false;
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

_Noreturn static void follow(pid_t child, const char *name)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            fail(STATUS_SYSTEM, "cannot wait for gmsh: %s", strerror(errno));
    if (WIFEXITED(status) && !child_progress->gmsh_is_running)
        _exit(WEXITSTATUS(status));
    if (WIFEXITED(status))
        fail(STATUS_BAD_INPUT, "%s: gmsh quit before it gave a mesh; a script must not call Exit",
             name);
    if (child_progress->out_of_memory)
        fail(STATUS_SYSTEM, "%s: gmsh ran out of memory; the mesh is too large for this machine",
             name);
    const int signal_number = WTERMSIG(status);
    const bool crashed = signal_number == SIGSEGV || signal_number == SIGABRT ||
                         signal_number == SIGFPE || signal_number == SIGBUS;
    if (crashed && child_progress->gmsh_is_running)
        fail(STATUS_BAD_INPUT,
             "%s: gmsh crashed on it (%s); the file is damaged, or its geometry is unsound", name,
             strsignal(signal_number));
    fail(STATUS_SYSTEM, "%s: the conversion was stopped (%s)%s", name, strsignal(signal_number),
         signal_number == SIGKILL ? ", perhaps for lack of memory" : "");
}

void contain_begin(const char *name)
{
    void *shared =
        mmap(NULL, sizeof(Progress), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        fail(STATUS_SYSTEM, "out of memory");
    child_progress = shared;
    child_progress->gmsh_is_running = true;
    (void)signal(SIGCHLD, SIG_DFL);
    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child < 0)
        fail(STATUS_SYSTEM, "cannot start a process for gmsh: %s", strerror(errno));
    if (child > 0)
        follow(child, name);
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(STATUS_SYSTEM);
    set_fail_handler(end_on_failure);
    (void)sigaction(SIGABRT, &(struct sigaction){.sa_handler = note_abort}, NULL);
    const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (nothing > STDIN_FILENO) {
        (void)dup2(nothing, STDIN_FILENO);
        (void)close(nothing);
    }
}
