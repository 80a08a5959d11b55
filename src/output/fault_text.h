/* Describes faults, for the text output and for --per-fault. Each function returns false if out of memory.
 */
#pragma once

#include "base/part_names.h"
#include "output/result.h"

#define FAULT_COLUMNS "metric,kind1,name1,owner1,relation,kind2,name2,owner2,x,y,estimated"

/* Of the result's `fault_count`, into its `first_faults`. */
bool spell_first_faults(result *r, const legible_layout *layout, const legible_fault *faults);

/* Each row starts with `file`, unless that is NULL. */
bool write_fault_rows(FILE *out, const char *file, const legible_layout *layout, const legible_fault *faults,
                      size_t count);
