/* The part of a file that a parser sees. */
#include <stdlib.h>

#include "read/formats/batch.h"

enum { WINDOW = 1 << 20, LONGEST_TOKEN = 1 << 30 };

static size_t run_size(const reader *r) {
  return r->layout->window_size ? r->layout->window_size : WINDOW;
}

/* Decides how much of the window to show. */
static void frame(reader *r) {
  size_t size = r->window.size;
  r->more = !r->source.ended;
  while (r->whole_lines && r->more && size > 0 && r->window.bytes[size - 1] != '\n') size--;
  r->text = r->window.bytes;
  r->size = size;
  r->hidden = r->window.bytes[size];
  r->window.bytes[size] = '\0';
}

legible_status lg_open_window(reader *r, const slice *memory) {
  r->is_binary = true;
  TRY(lg_open_source(&r->source, r->path, memory, &r->layout->log));
  /* Most files are small, and a small block is much cheaper to get than a large one. */
  const size_t first = MIN(run_size(r), 1 << 16);
  TRY(lg_read_bytes(&r->source, &r->window, first));
  if (!r->source.ended) TRY(lg_read_bytes(&r->source, &r->window, run_size(r) - first));
  frame(r);
  return LEGIBLE_OK;
}

legible_status lg_begin_text(reader *r) {
  r->is_binary = false;
  TRY(lg_open_decoder(&r->decoder, contents_of(&r->window), r->layout->settings[SET_ENCODING],
                      &r->layout->log));
  TRY(lg_decode(&r->decoder, &r->window, 0, r->source.ended));
  frame(r);
  return LEGIBLE_OK;
}

void lg_close_window(reader *r) {
  lg_free_batches(r->batches);
  lg_close_decoder(&r->decoder);
  lg_close_source(&r->source);
  free(r->window.bytes);
}

static size_t count_lines(const char *text, size_t size) {
  size_t lines = 0;
  for (size_t begin = 0; begin < size; begin += 192) {
    unsigned char few = 0; /* narrow, so that the loop has the widest vectors */
    for (size_t i = begin, end = MIN(begin + 192, size); i < end; i++)
      few = (unsigned char)(few + (text[i] == '\n'));
    lines += few;
  }
  return lines;
}

size_t lg_line_number(const reader *r, const char *at) {
  const size_t before = (size_t)(at - r->text);
  const bool past_last = before && before == r->size && !r->more && at[-1] == '\n';
  return r->lines_passed + count_lines(r->text, before) + !past_last;
}

legible_status lg_slide(reader *r, const char **at) {
  buffer *w = &r->window;
  const size_t passed = (size_t)(*at - r->text), kept = r->size - passed;
  const size_t error_place = r->at && r->at > *at ? (size_t)(r->at - *at) : 0;
  r->lines_passed += count_lines(r->text, passed);
  w->bytes[r->size] = r->hidden;
  memmove(w->bytes, *at, w->size -= passed);
  r->at = NULL;
  do {
    const size_t start = w->size;
    if (start > LONGEST_TOKEN) return REFUSE(r, "a line or a string is over the limit of 1 GiB");
    TRY(lg_read_bytes(&r->source, w, MAX(run_size(r), start)));
    if (!r->is_binary) TRY(lg_decode(&r->decoder, w, start, r->source.ended));
    frame(r);
    if (r->size <= kept) w->bytes[r->size] = r->hidden;
  } while (r->size <= kept && r->more);
  *at = r->text;
  r->at = r->is_binary ? NULL : r->text + error_place;
  return LEGIBLE_OK;
}

legible_status lg_use_whole_lines(reader *r) {
  r->window.bytes[r->size] = r->hidden;
  r->whole_lines = true;
  frame(r);
  const char *at = r->text;
  return r->size == 0 && r->more ? lg_slide(r, &at) : LEGIBLE_OK;
}

legible_status lg_next_line(reader *r, const char **at, slice *line) {
  if (!**at && r->more) TRY(lg_slide(r, at));
  r->at = *at;
  *line = next_line(at);
  return LEGIBLE_OK;
}
