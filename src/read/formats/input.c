#include "read/formats/input.h"

#include <stdlib.h>

#include "base/threads.h"

int lg_reading_threads(const input *in) {
  enum { MOST_THREADS = 1024 };
  uint64_t given = 0;
  if (!lg_parse_count(slice_of(in->settings[SET_THREADS]), &given) || !given) return usable_cores(1);
  return (int)MIN(given, MOST_THREADS);
}

void lg_for_items(const input *in, size_t count, range_visitor *visit, void *data) {
  spread_runs(run_count(count) > 1 ? lg_reading_threads(in) : 1, count, visit, data);
}

void lg_add_doubt(input *in, const char *format, ...) {
  char text[MESSAGE_SIZE];
  FORMAT_INTO(text, &in->log, format);
  if (!in->doubt[0]) memcpy(in->doubt, text, sizeof text);
  lg_add_note(&in->log, "%s", text);
}

legible_status lg_blame(input *in, const char *path) {
  slice text = slice_of(path);
  return keep_in(&in->error_path, &text);
}

legible_status lg_index_records(input *in, uint32_t **table) {
  TAKE(&in->scratch, *table, in->names.count);
  uint32_t *record_of = *table;
  memset(record_of, 0xFF, in->names.count * sizeof *record_of);
  for (uint32_t i = 0; i < in->record_count; i++) record_of[in->records[i].id] = i;
  for (size_t i = 0; i < in->aliases.count; i += 2) {
    const uint32_t *pair = in->aliases.items + i;
    if (record_of[pair[0]] == NONE) record_of[pair[0]] = record_of[pair[1]];
  }
  return LEGIBLE_OK;
}

void lg_trim_input(input *in) {
  lg_free_arena(&in->scratch);
  free(in->records);
  in->records = NULL;
  in->record_count = in->record_capacity = 0;
  empty_list(&in->containers);
  empty_list(&in->members);
  empty_list(&in->aliases);
  if (in->edge_list.is_read) return;
  empty_list(&in->links);
  free(in->lengths);
  in->lengths = NULL;
  in->length_capacity = 0;
  lg_close_names(&in->names);
}

void lg_clear_input(input *in) {
  edge_list *list = &in->edge_list;
  free(list->path.bytes);
  for (size_t i = 0; i < LENGTH(list->other_links); i++) empty_list(&list->other_links[i]);
  empty_list(&list->commented);
  lg_free_arena(&list->head.memory);
  *list = (edge_list){0};
  lg_trim_input(in);
  lg_free_names(&in->names);
}
