/*
 * Runs mpirun, with only the options that Open MPI 4 and 5 share, and leaves it nothing to do but
 * start the ranks. Signals go straight to them: mpirun would kill them a second after a SIGINT or
 * SIGTERM. So do messages: mpirun would end the run with the reader of its log.
 */
#include "gsis-solve/launch/mpirun.h"

#include "gsis-solve/launch/environment.h"
#include "gsis-solve/launch/handover.h"
#include "libgsis/base/memory.h"
#include "libgsis/base/output.h"
#include "libgsis/base/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { READ_END, WRITE_END };
enum { NOT_FOUND = 127, KILLED_BY = 128, OPEN_FOLDERS = 8 };

/* One key press can arrive twice, from the terminal and from a parent such as timeout. */
static const double SECONDS_BETWEEN_PRESSES = 1;

static const int PASSED_ON[] = {SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGTSTP, SIGCONT};
enum { PASSED_COUNT = sizeof PASSED_ON / sizeof *PASSED_ON };

static Board *board;
static volatile sig_atomic_t abandoned;

static void signal_ranks(int number)
{
    for (int k = 0; k < MAX_LAUNCHED_RANKS; k++) {
        const pid_t rank = board->running[k];
        if (rank > 0)
            (void)kill(rank, number);
    }
}

static void ask_to_stop(int number)
{
    static double asked;
    struct timespec clock;
    (void)clock_gettime(CLOCK_MONOTONIC, &clock);
    const double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (!board->stop_signal) {
        board->stop_signal = number;
        asked = now;
        signal_ranks(SIGUSR2);
    } else if (number == SIGINT && now - asked > SECONDS_BETWEEN_PRESSES) {
        abandoned = true;
        signal_ranks(SIGKILL);
    }
}

static void pass_on(int number)
{
    const int error = errno;
    if (number == SIGTSTP) {
        signal_ranks(SIGSTOP);
        (void)raise(SIGSTOP);
    } else if (number == SIGUSR1 || number == SIGCONT) {
        signal_ranks(number);
    } else {
        ask_to_stop(number);
    }
    errno = error;
}

/* Its own words go to `remarks`. It holds the log open, so that the log ends after it. */
_Noreturn static void become_mpirun(int ranks, int log, int remarks, pid_t launcher)
{
    (void)setsid();
    (void)prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != launcher)
        _exit(STATUS_SYSTEM);
    (void)dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    (void)dup2(log, STDOUT_FILENO);
    (void)dup2(remarks, STDERR_FILENO);
    const char *count = string_format("%d", ranks);
    const char *program = realpath("/proc/self/exe", NULL);
    /* Unbound, or runs side by side would share the first cores. */
    if (program && user_binds_ranks())
        execlp("mpirun", "mpirun", "--oversubscribe", "-n", count, program, (char *)NULL);
    else if (program)
        execlp("mpirun", "mpirun", "--oversubscribe", "--bind-to", "none", "-n", count, program,
               (char *)NULL);
    complain("cannot run %s: %s", program ? "mpirun" : "its own file", strerror(errno));
    _exit(NOT_FOUND);
}

/* Returns when mpirun and all ranks have ended. A reader that has gone loses only the log. */
static void relay(int log)
{
    char text[PIPE_BUF];
    for (ssize_t size = 0; (size = read(log, text, sizeof text)) > 0;)
        (void)write_all(STDERR_FILENO, text, (size_t)size);
}

static int exit_status(int ranks, int outcome, int remarks)
{
    const int code = WIFEXITED(outcome) ? WEXITSTATUS(outcome) : -1;
    if (board->finished == ranks && (code == 0 || board->stop_signal))
        return board->status;
    if (code >= STATUS_BAD_INPUT && code <= STATUS_SYSTEM && board->running[0])
        return code;
    if (abandoned || (board->stop_signal && code == KILLED_BY + SIGUSR2)) {
        complain("stopped with nothing written");
        return KILLED_BY + board->stop_signal;
    }
    if (WIFSIGNALED(outcome)) {
        complain("mpirun was killed (%s)", strsignal(WTERMSIG(outcome)));
    } else if (code > KILLED_BY && code < KILLED_BY + NSIG) {
        complain("a rank was killed (%s)%s", strsignal(code - KILLED_BY),
                 code == KILLED_BY + SIGKILL ? ", perhaps for lack of memory" : "");
    } else {
        (void)copy_file(STDERR_FILENO, remarks);
        complain(
            "the ranks did not run to the end (status %d); -n needs the mpirun of the Open MPI "
            "that gsis-solve was built with (Debian: openmpi-bin)",
            code);
    }
    return STATUS_SYSTEM;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    (void)remove(path);
    return 0;
}

/* Runs that share Open MPI's usual folder remove it under each other, so each has its own. */
static int run_mpirun(int ranks, const int log[2])
{
    const int remarks = scratch_file();
    char *folder = string_format("%s/gsis-XXXXXX", scratch_folder());
    if (!mkdtemp(folder))
        fail(STATUS_SYSTEM, "cannot make a folder for MPI in %s: %s; set TMPDIR to another",
             scratch_folder(), strerror(errno));
    keep_mpi_files_in(folder);
    (void)signal(SIGCHLD, SIG_DFL);
    const pid_t launcher = getpid();
    const pid_t mpirun = fork();
    if (mpirun == 0)
        become_mpirun(ranks, log[WRITE_END], remarks, launcher);
    if (mpirun < 0)
        complain("cannot start mpirun: %s", strerror(errno));
    (void)close(log[WRITE_END]);
    relay(log[READ_END]);
    int outcome = 0;
    const bool ran = mpirun > 0 && waitpid(mpirun, &outcome, 0) == mpirun;
    (void)nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    free(folder);
    return ran ? exit_status(ranks, outcome, remarks) : STATUS_SYSTEM;
}

static int supervise(int ranks, const int log[2])
{
    struct sigaction action = {.sa_handler = pass_on, .sa_flags = SA_RESTART};
    struct sigaction before[PASSED_COUNT];
    (void)sigfillset(&action.sa_mask);
    for (int k = 0; k < PASSED_COUNT; k++)
        (void)sigaction(PASSED_ON[k], &action, &before[k]);
    const int status = run_mpirun(ranks, log);
    for (int k = 0; k < PASSED_COUNT; k++)
        (void)sigaction(PASSED_ON[k], &before[k], NULL);
    return status;
}

int run_ranks(const Request *request, const Inputs *inputs)
{
    int log[2];
    if (pipe2(log, O_CLOEXEC) != 0)
        fail(STATUS_SYSTEM, "cannot make a pipe: %s", strerror(errno));
    /* Rank 0 replaces a file itself. Any other output waits here, away from mpirun's own pipes. */
    Output *held = output_is_file(request->output) ? NULL : output_open(request->output);
    char *held_path = held ? descriptor_path(getpid(), output_descriptor(held)) : NULL;
    char *log_path = descriptor_path(getpid(), log[READ_END]);
    board = handover_leave(&(Handover){.inputs = *inputs,
                                       .output = held ? held_path : request->output,
                                       .log = log_path,
                                       .argc = request->argc,
                                       .argv = request->argv});
    board->message_width = message_width();

    const int status = supervise(request->ranks, log);
    if (held && (status == STATUS_DONE || status == STATUS_NOT_CONVERGED))
        output_commit(held);
    else if (held)
        output_discard(held);
    free(log_path);
    free(held_path);
    return status;
}
