/* The faults that an earlier check printed, in any of its formats. A fault is known by its line of text. */
#pragma once

#include "output/findings.h"

typedef struct {
  char *line;    /* "FILE: fault" */
  size_t unseen; /* how many such faults have not been found again */
} accepted_fault;

/* Sorted by line, and each line is there once. */
typedef struct {
  accepted_fault *items;
  size_t count;
} baseline;

/* Says what is wrong if it fails. Call free_baseline() whatever it returns. */
bool read_baseline(baseline *b, const char *path);
void free_baseline(const baseline *b);

/* Takes the accepted faults out of the list, and adds to `*gone` those of its file that were not found again.
 * False if out of memory. */
bool drop_accepted(baseline *b, finding_list *list, size_t *gone);

/* "./a.svg" and "a.svg" are one file. */
const char *without_dot_folder(const char *path);
