#include "read/join/orders.h"

#include "core/matches.h"

/* Lists the distinct ends, gives each its index in that list, and returns their number. */
static size_t list_as_first_seen(end_run run, bool is_by_column, uint32_t *index_of, uint32_t *list) {
  uint32_t count = 0;
  for (size_t turn = 0; turn < run.count; turn++) {
    const uint32_t name = run.names[end_in_turn(turn, run.count / 2, is_by_column)];
    if (index_of[name] != NONE) continue;
    index_of[name] = count;
    list[count] = name;
    count++;
  }
  return count;
}

/* If the ends number the rows from 0 or 1, the numbers that are no ends have rows too. False if they do not.
 */
static bool rank_numbers(const input *in, const uint32_t *ends, size_t count, size_t row_count,
                         uint32_t *row_of) {
  uint64_t least = UINT64_MAX;
  uint64_t greatest = 0;
  uint64_t number;
  for (size_t i = 0; i < count; i++) {
    if (!lg_parse_whole(name_of(&in->names, ends[i]), &number)) return false;
    least = MIN(least, number);
    greatest = MAX(greatest, number);
  }
  const uint64_t first = in->edge_list.has_indices ? in->edge_list.first_index : greatest == row_count;
  if (least < first || greatest >= first + row_count) return false;
  for (size_t i = 0; i < count; i++)
    if (lg_parse_whole(name_of(&in->names, ends[i]), &number))
      row_of[ends[i]] = lg_rank_as_text(number, first, row_count);
  return true;
}

/* Moves an item down a heap until no child's text comes after its own. */
static void sift_down(const names *all, uint32_t *heap, size_t count, size_t at) {
  const uint32_t name = heap[at];
  for (size_t child = 2 * at + 1; child < count; child = 2 * at + 1) {
    if (child + 1 < count && strcmp(text_of(all, heap[child + 1]), text_of(all, heap[child])) > 0) child++;
    if (strcmp(text_of(all, heap[child]), text_of(all, name)) <= 0) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = name;
}

/* By a heap, since qsort() cannot be told where the texts are. This overwrites `ends`. */
static void rank_texts(const names *all, uint32_t *ends, size_t count, uint32_t *row_of) {
  for (size_t at = count / 2; at-- > 0;) sift_down(all, ends, count, at);
  for (size_t last = count; last-- > 0;) {
    row_of[ends[0]] = (uint32_t)last;
    ends[0] = ends[last];
    sift_down(all, ends, last, 0);
  }
}

void lg_find_rows_in_order(const input *in, legible_order order, end_run run, size_t row_count,
                           uint32_t *row_of, uint32_t *scratch) {
  set_all_to_none(row_of, in->names.count);
  const size_t count = list_as_first_seen(run, order == LEGIBLE_ORDER_FIRST_SEEN_BY_COLUMN, row_of, scratch);
  if (order == LEGIBLE_ORDER_AS_TEXT && !rank_numbers(in, scratch, count, row_count, row_of))
    rank_texts(&in->names, scratch, count, row_of);
  for (size_t name = 0; name < in->names.count; name++)
    if (row_of[name] >= row_count) row_of[name] = NONE;
}
