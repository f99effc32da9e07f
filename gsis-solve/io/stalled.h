/* The message for a run that has stalled. */
#ifndef GSIS_STALLED_H
#define GSIS_STALLED_H

#include "gsis-solve/outer/stall.h"

/* Names the cause, the place and what to do. The caller frees it. */
char *stall_explain(const Run *run, const Stall *stall);

#endif
