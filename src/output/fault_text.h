/* Describes faults, for the text output, --check and --per-fault. Each function returns false if out of
 * memory.
 */
#pragma once

#include "base/part_names.h"
#include "output/findings.h"
#include "output/result.h"

#define FAULT_COLUMNS "metric,kind1,name1,owner1,relation,kind2,name2,owner2,x,y,estimated"

/* For the functions below, which choose how a text is written. */
part_names names_in(const legible_layout *layout, bool has_own_shapes);

/* Of the result's `fault_count`, into its `first_faults`. */
bool spell_first_faults(result *r, part_names all, const legible_fault *faults);

/* A bit for each metric that counts a fault which rests on an estimate. */
uint64_t metrics_in_doubt(part_names all, const legible_fault *faults, size_t count);

/* Fills in the list's items and texts, which the caller frees whatever this returns. */
bool spell_findings(finding_list *list, part_names all, const legible_fault *faults, size_t count);

/* Each row starts with `file`, unless that is NULL. */
bool write_fault_rows(FILE *out, const char *file, part_names all, const legible_fault *faults, size_t count);
