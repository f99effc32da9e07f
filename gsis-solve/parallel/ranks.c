#include "gsis-solve/parallel/mpi_teams.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_ITEM_TYPES = 64, LONGEST_MESSAGE = 1 << 20 };

static MPI_Comm teams[TEAM_COUNT];
static bool solo;
static struct {
    size_t size;
    MPI_Datatype type;
} item_types[MAX_ITEM_TYPES];
static int item_type_count;

static void end_all_ranks(Status status)
{
    set_fail_handler(NULL);
    if (!solo && team_size(TEAM_ALL) > 1)
        MPI_Abort(MPI_COMM_WORLD, (int)status);
    broadcast(&status, sizeof status);
    MPI_Finalize();
}

/* Every PETSc error ends the run, so no caller needs to look at what PETSc returns. */
static PetscErrorCode on_petsc_error(MPI_Comm comm, int line, const char *function,
                                     const char *file, PetscErrorCode code, PetscErrorType type,
                                     const char *message, void *context)
{
    (void)comm, (void)line, (void)file, (void)type, (void)context;
    fail(STATUS_SYSTEM, "%sPETSc failed in %s: %s", code == PETSC_ERR_MEM ? "out of memory: " : "",
         function, message ? message : "");
}

void ranks_start(void)
{
    int started = 0;
    MPI_Initialized(&started);
    if (started)
        return;
    MPI_Init(NULL, NULL);
    for (int team = 0; team < TEAM_COUNT; team++)
        teams[team] = MPI_COMM_WORLD;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL,
                        &teams[TEAM_MACHINE]);
    set_fail_handler(end_all_ranks);
    PetscOptionsSetValue(NULL, "-no_signal_handler", NULL);
    PetscOptionsSetValue(NULL, "-skip_petscrc", NULL);
    if (PetscInitializeNoArguments())
        fail(STATUS_SYSTEM, "PETSc did not start; check PETSC_OPTIONS");
    /* Or newer versions list it at the end, as an option that nobody used. */
    PetscOptionsClearValue(NULL, "-skip_petscrc");
    PetscPushErrorHandler(on_petsc_error, NULL);
}

void ranks_finish(void)
{
    set_fail_handler(NULL);
    PetscPopErrorHandler();
    PetscFinalize();
    while (item_type_count > 0)
        MPI_Type_free(&item_types[--item_type_count].type);
    for (int team = 0; team < TEAM_COUNT; team++)
        if (teams[team] != MPI_COMM_WORLD)
            MPI_Comm_free(&teams[team]);
    MPI_Finalize();
}

void ranks_arrange(Layout layout)
{
    const int rank = team_rank(TEAM_ALL);
    MPI_Comm_split(MPI_COMM_WORLD, rank / layout.groups, rank, &teams[TEAM_PART]);
    MPI_Comm_split(MPI_COMM_WORLD, rank % layout.groups, rank, &teams[TEAM_GROUP]);
}

void ranks_begin_solo(void)
{
    solo = is_root();
}

void ranks_end_solo(void)
{
    Status status = STATUS_DONE;
    broadcast(&status, sizeof status);
    solo = false;
    if (status != STATUS_DONE) {
        MPI_Finalize();
        exit((int)status);
    }
}

MPI_Comm team_communicator(Team team)
{
    return teams[team];
}

MPI_Datatype item_type(size_t size)
{
    for (int i = 0; i < item_type_count; i++)
        if (item_types[i].size == size)
            return item_types[i].type;
    if (item_type_count == MAX_ITEM_TYPES || size % sizeof(int) != 0)
        fail(STATUS_SYSTEM, "cannot make an MPI type of %zu bytes", size);
    MPI_Datatype *type = &item_types[item_type_count].type;
    item_types[item_type_count++].size = size;
    MPI_Type_contiguous((int)(size / sizeof(int)), MPI_INT, type);
    MPI_Type_commit(type);
    return *type;
}

int team_rank(Team team)
{
    int rank = 0;
    MPI_Comm_rank(teams[team], &rank);
    return rank;
}

int team_size(Team team)
{
    int size = 0;
    MPI_Comm_size(teams[team], &size);
    return size;
}

static int message_length(size_t remaining)
{
    return remaining < LONGEST_MESSAGE ? (int)remaining : LONGEST_MESSAGE;
}

void team_sum(Team team, double *values, size_t count)
{
    for (size_t done = 0; done < count; done += LONGEST_MESSAGE)
        MPI_Allreduce(MPI_IN_PLACE, values + done, message_length(count - done), MPI_DOUBLE,
                      MPI_SUM, teams[team]);
}

double all_sum(double value)
{
    team_sum(TEAM_ALL, &value, 1);
    return value;
}

double all_max(double value)
{
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return value;
}

void all_take_best(double score, double *values, size_t count)
{
    const int rank = team_rank(TEAM_ALL);
    if (all_max(all_max(score) == score ? rank : -1) != rank)
        memset(values, 0, count * sizeof *values);
    team_sum(TEAM_ALL, values, count);
}

void broadcast(void *data, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += LONGEST_MESSAGE)
        MPI_Bcast((char *)data + done, message_length(bytes - done), MPI_BYTE, 0, MPI_COMM_WORLD);
}

void *broadcast_array(void *items, size_t count, size_t size)
{
    void *copy = is_root() ? items : allocate(count, size);
    broadcast(copy, count * size);
    return copy;
}

Shares shares_make(Team team, int own_count)
{
    const int size = team_size(team);
    const Shares shares = {team, NEW(int, size + 1), NEW(int, size)};
    MPI_Allgather(&own_count, 1, MPI_INT, shares.counts, 1, MPI_INT, teams[team]);
    for (int rank = 0; rank < size; rank++)
        shares.starts[rank + 1] = shares.starts[rank] + shares.counts[rank];
    return shares;
}

void shares_free(Shares *shares)
{
    free(shares->starts);
    free(shares->counts);
}

int shares_total(const Shares *shares)
{
    return shares->starts[team_size(shares->team)];
}

int shares_own_start(const Shares *shares)
{
    return shares->starts[team_rank(shares->team)];
}

static int own_count(const Shares *shares)
{
    return shares->counts[team_rank(shares->team)];
}

void shares_scatter(const Shares *shares, const void *whole, void *own, size_t size)
{
    MPI_Scatterv(whole, shares->counts, shares->starts, item_type(size), own, own_count(shares),
                 item_type(size), 0, teams[shares->team]);
}

void shares_gather(const Shares *shares, const void *own, void *whole, size_t size)
{
    MPI_Gatherv(own, own_count(shares), item_type(size), whole, shares->counts, shares->starts,
                item_type(size), 0, teams[shares->team]);
}

void shares_gather_all(const Shares *shares, const void *own, void *whole, size_t size)
{
    MPI_Allgatherv(own, own_count(shares), item_type(size), whole, shares->counts, shares->starts,
                   item_type(size), teams[shares->team]);
}

void shares_sum(const Shares *shares, double *whole, int doubles_per_item)
{
    const int size = team_size(shares->team);
    const int me = team_rank(shares->team);
    for (int rank = 0; size > 1 && rank < size; rank++) {
        double *share = whole + (size_t)shares->starts[rank] * (size_t)doubles_per_item;
        const size_t count = (size_t)shares->counts[rank] * (size_t)doubles_per_item;
        for (size_t done = 0; done < count; done += LONGEST_MESSAGE)
            MPI_Reduce(rank == me ? MPI_IN_PLACE : share + done, share + done,
                       message_length(count - done), MPI_DOUBLE, MPI_SUM, rank,
                       teams[shares->team]);
    }
}
