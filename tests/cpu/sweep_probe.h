/* Looks inside the sweep, whose headers are for C alone. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "core/job.h"
#include "core/totals.h"

/* For a job of one slab: standing() by rank and then slot, and the totals before the contacts. */
legible_status probe_sweep(const job *j, int *standings, totals *swept);

/* Counts a job's crossings as a score does, and says how many slabs were swept for that. */
legible_status count_swept_slabs(const job *j, int *slabs);

#ifdef __cplusplus
}
#endif
