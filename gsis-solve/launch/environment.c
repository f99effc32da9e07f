#include "gsis-solve/launch/environment.h"

#include "libgsis/base/memory.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int number_in(const char *variable)
{
    const char *text = getenv(variable);
    return text ? (int)strtol(text, NULL, 10) : -1;
}

/* srun --pty gives a shell the variables of all its tasks, and the shell hands them down. */
static bool is_slurm_task(void)
{
    const bool from_shell = getenv("SLURM_PTY_PORT") && number_in("SLURM_TASK_PID") != getpid();
    return getenv("SLURM_JOB_ID") && number_in("SLURM_STEP_NUM_TASKS") > 1 && !from_shell;
}

Task launched_task(void)
{
    const Task alone = {.rank = -1};
    if (getenv("OMPI_COMM_WORLD_RANK"))
        return (Task){number_in("OMPI_COMM_WORLD_RANK"), number_in("OMPI_COMM_WORLD_SIZE"), true};
    if (getenv("SLURM_PTY_PORT") && !is_slurm_task())
        return alone;
    if (getenv("PMI_RANK") && number_in("PMI_SIZE") != 1)
        return (Task){number_in("PMI_RANK"), number_in("PMI_SIZE"), true};
    if (is_slurm_task())
        return (Task){number_in("SLURM_PROCID"), number_in("SLURM_STEP_NUM_TASKS"),
                      getenv("PMIX_RANK") != NULL};
    if (getenv("PMIX_RANK") && !getenv("SLURM_JOB_ID"))
        return (Task){number_in("PMIX_RANK"), -1, true};
    return alone;
}

static bool has_prefix(const char *entry, const char *prefix)
{
    return strncmp(entry, prefix, strlen(prefix)) == 0;
}

/* PMIx's settings and the place of its installation are the user's. */
static bool is_of_launcher(const char *entry)
{
    return has_prefix(entry, "SLURM_") || has_prefix(entry, "PMI_") ||
           (has_prefix(entry, "PMIX_") && !has_prefix(entry, "PMIX_MCA_") &&
            !has_prefix(entry, "PMIX_INSTALL_") && !has_prefix(entry, "PMIX_PREFIX"));
}

/* With these, MPI would look for the other tasks of a step, or start ranks on other nodes. */
static void forget_launcher(void)
{
    for (size_t k = 0; environ[k];) {
        if (!is_of_launcher(environ[k]) || !strchr(environ[k], '=')) {
            k++;
            continue;
        }
        char *name = string_format("%.*s", (int)strcspn(environ[k], "="), environ[k]);
        (void)unsetenv(name);
        free(name);
    }
}

typedef struct {
    const char *name, *value;
} Default;

/* Probing for networks, graphics cards and the like takes ten times as long as the rest of
 * MPI_Init. */
static const Default QUICK_MPI[] = {
    {"OMPI_MCA_pml", "ob1"},
    {"OMPI_MCA_btl", "self,vader"},
    {"OMPI_MCA_osc", "sm,rdma"},
    {"OMPI_MCA_coll", "basic,libnbc,self,tuned"},
    {"OMPI_MCA_btl_vader_single_copy_mechanism", "none"},
    {"OMPI_MCA_odls_base_sigkill_timeout", "0"},
    {0},
};

static const Default QUIET_LIBRARIES[] = {
    {"HWLOC_COMPONENTS", "-gl,-opencl,-pci,-linuxio,-x86"},
    {"HWLOC_PLUGINS_PATH", ""},
    {"OMP_NUM_THREADS", "1"},
    {"OPENBLAS_NUM_THREADS", "1"},
    {0},
};

/* No daemon, and no folder under /tmp that a killed run would leave. */
static const Default ONE_RANK[] = {
    {"OMPI_MCA_ess_singleton_isolated", "1"},
    {"OMPI_MCA_orte_create_session_dirs", "0"},
    {0},
};

/* Open MPI 4 and 5 each pass over the other's names: OMPI_MCA_ras and PRTE_MCA_ras are one key. */
static const Default SEVERAL_RANKS[] = {
    {"OMPI_ALLOW_RUN_AS_ROOT", "1"},
    {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
    {"OMPI_MCA_mpi_yield_when_idle", "1"},
    {"OMPI_MCA_ras", "^slurm,gridengine,tm,pbs,lsf"},
    {"PRTE_MCA_ras", "^slurm,gridengine,tm,pbs,lsf"},
    {0},
};

static void set_defaults(const Default *defaults)
{
    for (; defaults->name; defaults++)
        (void)setenv(defaults->name, defaults->value, false);
}

/* The environment would override this file. */
static bool user_has_mpi_settings(void)
{
    const char *home = getenv("HOME");
    char *path = string_format("%s/.openmpi/mca-params.conf", home ? home : "");
    const bool found = access(path, R_OK) == 0;
    free(path);
    return found;
}

/* OpenBLAS read its variables before main. */
static void limit_loaded_blas(void)
{
    void (*set_threads)(int) = NULL;
    const void *symbol = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
    memcpy(&set_threads, &symbol, sizeof set_threads);
    if (set_threads && !getenv("OPENBLAS_NUM_THREADS") && !getenv("OMP_NUM_THREADS"))
        set_threads(1);
}

void prepare_one_machine(int ranks)
{
    forget_launcher();
    limit_loaded_blas();
    set_defaults(QUIET_LIBRARIES);
    set_defaults(ranks > 1 ? SEVERAL_RANKS : ONE_RANK);
    if (!user_has_mpi_settings())
        set_defaults(QUICK_MPI);
}

void keep_mpi_files_in(const char *folder)
{
    set_defaults((Default[]){{"OMPI_MCA_orte_top_session_dir", folder},
                             {"PRTE_MCA_prte_tmpdir_base", folder},
                             {"OMPI_MCA_btl_vader_backing_directory", folder},
                             {0}});
}

bool user_binds_ranks(void)
{
    return getenv("OMPI_MCA_hwloc_base_binding_policy") ||
           getenv("PRTE_MCA_hwloc_default_binding_policy");
}
