#include "gsis-solve/launch/environment.h"

#include "libgsis/base/memory.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static long number_in(const char *variable)
{
    const char *text = getenv(variable);
    return text ? strtol(text, NULL, 10) : -1;
}

int foreign_rank(void)
{
    if (getenv("OMPI_COMM_WORLD_RANK"))
        return (int)number_in("OMPI_COMM_WORLD_RANK");
    /* A batch script, or a shell from srun --pty, has Slurm's variables too, but is one task. */
    if (getenv("SLURM_JOB_ID") && number_in("SLURM_STEP_NUM_TASKS") > 1)
        return (int)number_in("SLURM_PROCID");
    if (getenv("SLURM_JOB_ID") && !getenv("PMI_FD"))
        return -1;
    return (int)number_in(getenv("PMIX_RANK") ? "PMIX_RANK" : "PMI_RANK");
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

/* Unbound, or runs side by side would share the first cores; and off a batch job's other nodes. */
static const Default SEVERAL_RANKS[] = {
    {"OMPI_ALLOW_RUN_AS_ROOT", "1"},
    {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
    {"OMPI_MCA_hwloc_base_binding_policy", "none"},
    {"OMPI_MCA_mpi_yield_when_idle", "1"},
    {"OMPI_MCA_ras", "^slurm,gridengine,tm,lsf"},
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
    limit_loaded_blas();
    set_defaults(QUIET_LIBRARIES);
    set_defaults(ranks > 1 ? SEVERAL_RANKS : ONE_RANK);
    if (!user_has_mpi_settings())
        set_defaults(QUICK_MPI);
}
