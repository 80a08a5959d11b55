/* Looks inside the sweep, whose headers are for C alone. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "core/job.h"
#include "core/totals.h"

/* For a job of one slab: standing() by rank and then slot, and the totals before the contacts. */
legible_status probe_sweep(const job *j, int *standings, totals *swept);

#ifdef __cplusplus
}
#endif
