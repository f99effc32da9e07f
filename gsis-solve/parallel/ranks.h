/*
 * The ranks form mesh parts times velocity groups: rank = part * groups + group. In the kinetic
 * stage a rank sweeps its group's velocities over its part. Each part is cut again into one piece
 * for each group, so that everything else is shared among all ranks.
 */
#ifndef GSIS_RANKS_H
#define GSIS_RANKS_H

#include "libgsis/base/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int parts, groups;
} Layout;

typedef enum {
    TEAM_ALL,
    TEAM_PART,  /* the ranks that hold the same mesh part */
    TEAM_GROUP, /* the ranks that sweep the same velocities */
    TEAM_MACHINE,
    TEAM_COUNT
} Team;

/* A second start does nothing. */
void ranks_start(void);
void ranks_finish(void);
void ranks_arrange(Layout layout);

/*
 * Rank 0 works alone between these two calls, which every rank makes. If it fails there, all ranks
 * end in order with its status; any other failure aborts them.
 */
void ranks_begin_solo(void);
void ranks_end_solo(void);

int team_rank(Team team);
int team_size(Team team);

static inline bool is_root(void)
{
    return team_rank(TEAM_ALL) == 0;
}

/* In place, with the result on every rank. */
void team_sum(Team team, double *values, size_t count);
double all_sum(double value);
double all_max(double value);

/* Gives every rank the values of the one with the highest score. */
void all_take_best(double score, double *values, size_t count);

void broadcast(void *data, size_t bytes);

/* Rank 0's array, in new memory on the other ranks. */
void *broadcast_array(void *items, size_t count, size_t size);

/* How a team's ranks divide a run of items: rank r has starts[r] up to starts[r + 1]. */
typedef struct {
    Team team;
    int *starts, *counts;
} Shares;

Shares shares_make(Team team, int own_count);
void shares_free(Shares *shares);
int shares_total(const Shares *shares);
int shares_own_start(const Shares *shares);

/* `whole` is used on the team's first rank only. */
void shares_scatter(const Shares *shares, const void *whole, void *own, size_t size);
void shares_gather(const Shares *shares, const void *own, void *whole, size_t size);

/* `whole` is on every rank. */
void shares_gather_all(const Shares *shares, const void *own, void *whole, size_t size);

/* Sums `whole` over the team. Only the rank's own share of it holds the sum afterwards. */
void shares_sum(const Shares *shares, double *whole, int doubles_per_item);

#endif
