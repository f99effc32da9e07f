/*
 * Runs mpirun and watches it. Signals go straight to the ranks: mpirun would kill them a second
 * after a SIGINT or SIGTERM, before they have written their state, so it is kept out of their way.
 */
#include "gsis-solve/launch/mpirun.h"

#include "gsis-solve/launch/handover.h"
#include "libgsis/base/memory.h"
#include "libgsis/base/output.h"
#include "libgsis/base/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { READ_END, WRITE_END };
enum { KILLED_BY = 128, OPEN_FOLDERS = 8 };

/* One key press can arrive in_double, from the terminal and from a parent such as timeout. */
static const double SECONDS_BETWEEN_PRESSES = 1;

typedef struct {
    pid_t mpirun;
    int lifeline[2], reports[2], signals;
    int rank_count, started, finished;
    pid_t *ranks;
    int status;      /* the worst that a rank has reported */
    int stop_signal; /* the first that asked the run to stop, or 0 */
    double stop_time;
    bool abandoned;
} Job;

static void check_call(bool done, const char *what)
{
    if (!done)
        fail(STATUS_SYSTEM, "cannot %s: %s", what, strerror(errno));
}

static void watched_signals(sigset_t *signals)
{
    const int numbers[] = {SIGCHLD, SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGTSTP, SIGCONT};
    (void)sigemptyset(signals);
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        (void)sigaddset(signals, numbers[k]);
}

_Noreturn static void become_mpirun(const Job *job, const char *program, pid_t launcher)
{
    (void)setsid();
    (void)prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != launcher)
        _exit(STATUS_SYSTEM);
    sigset_t none;
    (void)sigemptyset(&none);
    (void)sigprocmask(SIG_SETMASK, &none, NULL);
    (void)dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    (void)dup2(STDERR_FILENO, STDOUT_FILENO);
    execlp("mpirun", "mpirun", "-q", "--stdin", "none", "--oversubscribe", "-n",
           string_format("%d", job->rank_count), program, (char *)NULL);
    complain("cannot run mpirun: %s; -n needs Open MPI's (Debian: openmpi-bin)", strerror(errno));
    _exit(STATUS_SYSTEM);
}

static void signal_ranks(const Job *job, int number)
{
    for (int k = 0; k < job->started; k++)
        if (job->ranks[k] > 0)
            (void)kill(job->ranks[k], number);
}

static void read_reports(Job *job)
{
    RankReport report;
    while (read(job->reports[READ_END], &report, sizeof report) == sizeof report) {
        if (report.status == RANK_STARTED && job->started < job->rank_count) {
            job->ranks[job->started++] = report.process;
            if (job->stop_signal)
                (void)kill(report.process, SIGUSR2);
        } else if (report.status != RANK_STARTED) {
            job->finished++;
            job->status = report.status > job->status ? report.status : job->status;
            for (int k = 0; k < job->started; k++)
                job->ranks[k] = job->ranks[k] == report.process ? 0 : job->ranks[k];
        }
    }
}

static void ask_to_stop(Job *job, int number)
{
    struct timespec clock;
    (void)clock_gettime(CLOCK_MONOTONIC, &clock);
    const double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (!job->stop_signal) {
        job->stop_signal = number;
        job->stop_time = now;
        signal_ranks(job, SIGUSR2);
    } else if (number == SIGINT && now - job->stop_time > SECONDS_BETWEEN_PRESSES) {
        job->abandoned = true;
        signal_ranks(job, SIGKILL);
    }
}

static void read_signals(Job *job)
{
    struct signalfd_siginfo info;
    while (read(job->signals, &info, sizeof info) == sizeof info) {
        const int number = (int)info.ssi_signo;
        if (number == SIGTSTP) {
            signal_ranks(job, SIGSTOP);
            (void)raise(SIGSTOP);
        } else if (number == SIGUSR1 || number == SIGCONT) {
            signal_ranks(job, number);
        } else if (number != SIGCHLD) {
            ask_to_stop(job, number);
        }
    }
}

/* Returns mpirun's wait status. */
static int watch(Job *job)
{
    struct pollfd sources[] = {{job->reports[READ_END], POLLIN, 0}, {job->signals, POLLIN, 0}};
    int outcome = 0;
    while (waitpid(job->mpirun, &outcome, WNOHANG) == 0) {
        (void)poll(sources, 2, -1);
        read_reports(job);
        read_signals(job);
    }
    read_reports(job);
    /* Ranks that have outlived mpirun are our children now, and die with the lifeline. */
    (void)close(job->lifeline[WRITE_END]);
    for (int k = 0; k < job->started; k++)
        if (job->ranks[k] > 0)
            (void)waitpid(job->ranks[k], NULL, 0);
    return outcome;
}

static int exit_status(const Job *job, int outcome)
{
    const int code = WIFEXITED(outcome) ? WEXITSTATUS(outcome) : -1;
    if (job->finished == job->rank_count && (code == 0 || job->stop_signal))
        return job->status;
    if (code >= STATUS_BAD_INPUT && code <= STATUS_SYSTEM)
        return code;
    if (job->abandoned || (job->stop_signal && code == KILLED_BY + SIGUSR2)) {
        complain("stopped with nothing written");
        return KILLED_BY + job->stop_signal;
    }
    if (WIFSIGNALED(outcome))
        complain("mpirun was killed (%s)", strsignal(WTERMSIG(outcome)));
    else if (code > KILLED_BY && code < KILLED_BY + NSIG)
        complain("a rank was killed (%s)%s", strsignal(code - KILLED_BY),
                 code == KILLED_BY + SIGKILL ? ", perhaps for lack of memory" : "");
    else
        complain("mpirun failed with status %d; to see why, run mpirun -n %d gsis-solve on files",
                 code, job->rank_count);
    return STATUS_SYSTEM;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    (void)remove(path);
    return 0;
}

/*
 * Runs that share Open MPI's usual folder remove it under each other. mpirun removes this one
 * itself unless it is killed, and then we do, with the ranks' shared memory in it.
 */
static char *make_session_folder(void)
{
    char *folder = string_format("%s/gsis-XXXXXX", scratch_folder());
    if (!mkdtemp(folder))
        fail(STATUS_SYSTEM, "cannot make a folder for MPI in %s: %s; set TMPDIR to another",
             scratch_folder(), strerror(errno));
    (void)setenv("OMPI_MCA_orte_top_session_dir", folder, false);
    (void)setenv("OMPI_MCA_btl_vader_backing_directory", folder, false);
    return folder;
}

static int supervise(Job *job)
{
    char *program = realpath("/proc/self/exe", NULL);
    check_call(program != NULL, "find the program's own file");
    sigset_t signals;
    sigset_t before;
    watched_signals(&signals);
    (void)signal(SIGCHLD, SIG_DFL);
    (void)sigprocmask(SIG_BLOCK, &signals, &before);
    job->signals = signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
    check_call(job->signals >= 0, "watch for signals");
    (void)prctl(PR_SET_CHILD_SUBREAPER, 1);

    char *folder = make_session_folder();
    const pid_t launcher = getpid();
    job->mpirun = fork();
    if (job->mpirun == 0)
        become_mpirun(job, program, launcher);
    if (job->mpirun < 0)
        complain("cannot start mpirun: %s", strerror(errno));
    const int status = job->mpirun > 0 ? exit_status(job, watch(job)) : STATUS_SYSTEM;
    (void)nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    (void)sigprocmask(SIG_SETMASK, &before, NULL);
    free(folder);
    free(program);
    return status;
}

int run_ranks(const Request *request, const Inputs *inputs)
{
    Job job = {.rank_count = request->ranks, .ranks = NEW(pid_t, request->ranks)};
    check_call(pipe2(job.lifeline, O_CLOEXEC) == 0 &&
                   pipe2(job.reports, O_CLOEXEC | O_NONBLOCK) == 0,
               "make a pipe");
    /* Rank 0 replaces a file itself. Any other output waits here, away from mpirun's own pipes. */
    Output *relay = output_is_file(request->output) ? NULL : output_open(request->output);
    char *relay_path = relay ? descriptor_path(getpid(), output_descriptor(relay)) : NULL;
    char *lifeline = descriptor_path(getpid(), job.lifeline[READ_END]);
    char *reports = descriptor_path(getpid(), job.reports[WRITE_END]);
    handover_leave(&(Handover){.inputs = *inputs,
                               .output = relay ? relay_path : request->output,
                               .lifeline = lifeline,
                               .reports = reports,
                               .argc = request->argc,
                               .argv = request->argv});

    const int status = supervise(&job);
    if (relay && (status == STATUS_DONE || status == STATUS_NOT_CONVERGED))
        output_commit(relay);
    else if (relay)
        output_discard(relay);
    free(reports);
    free(lifeline);
    free(relay_path);
    free(job.ranks);
    return status;
}
