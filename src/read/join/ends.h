/* Which node each end of an edge stands for. */
#pragma once

#include "read/formats/reader.h"

typedef struct {
  reader *reader;
  const uint32_t *links; /* the ends, as names */
  size_t link_count;
  uint32_t *by_id, *by_label; /* the record that each name stands for, or NONE */
  uint32_t *meaning;          /* the same for names that are ends, in the way last tried */
  bool labels_distinct, has_plain_spellings;
} end_matcher;

/* `tables` has room for three numbers a name. */
legible_status lg_index_nodes(end_matcher *m, reader *r, uint32_t *tables);

/* Whether a text could be an end, in any way that the file allows. */
bool lg_could_be_end(end_matcher *m, slice text);

/* Writes the record of each end to the layout's `ends`. */
legible_status lg_match_ends(end_matcher *m);
