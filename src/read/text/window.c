#include "read/text/window.h"

#include <stdlib.h>

enum { WINDOW = 1 << 20, FIRST_RUN = 1 << 16, LONGEST_TOKEN = 1 << 30, USUALLY_KEPT = 4096 };

void lg_set_read_error(const window *w, const char *format, ...) {
  char cause[MESSAGE_SIZE];
  FORMAT_INTO(cause, w->log, format);
  if (w->at)
    lg_set_error(w->log, "line %zu: %s", lg_line_number(w, w->at), cause);
  else
    lg_set_error(w->log, "%s", cause);
}

static size_t count_lines(const char *text, size_t size) {
  enum { BLOCK = 192 }; /* whole vectors, and few enough bytes for a char to count */
  size_t lines = 0;
  for (size_t begin = 0; begin < size; begin += BLOCK) {
    unsigned char few = 0; /* narrow, so that the loop has the widest vectors */
    for (size_t i = begin, end = MIN(begin + BLOCK, size); i < end; i++)
      few = (unsigned char)(few + (text[i] == '\n'));
    lines += few;
  }
  return lines;
}

static slice held_text(const window *w) {
  return after(contents_of(&w->held), w->start);
}

/* Decides how much of the window to show. */
static void frame(window *w) {
  char *text = w->held.bytes + w->start;
  size_t size = held_text(w).size;
  w->more = !w->source.ended || w->ahead.is_read;
  while (w->whole_lines && w->more && size > 0 && text[size - 1] != '\n') size--;
  w->text = text;
  w->size = size;
  w->hidden = text[size];
  text[size] = '\0';
}

static void unframe(window *w) {
  w->held.bytes[w->start + w->size] = w->hidden;
}

legible_status lg_open_window(window *w, const char *path, const slice *memory, size_t run_size,
                              messages *log) {
  *w = (window){.log = log, .run_size = run_size ? run_size : WINDOW, .is_binary = true};
  TRY(lg_open_source(&w->source, path, memory, w->log));
  /* Most files are small, and a small block is much cheaper to get than a large one. */
  const size_t first = MIN(w->run_size, FIRST_RUN);
  TRY(lg_read_bytes(&w->source, &w->held, first));
  if (!w->source.ended) TRY(lg_read_bytes(&w->source, &w->held, w->run_size - first));
  frame(w);
  return LEGIBLE_OK;
}

legible_status lg_begin_text(window *w, const char *encoding) {
  w->is_binary = false;
  TRY(lg_open_decoder(&w->decoder, contents_of(&w->held), encoding, w->log));
  TRY(lg_decode(&w->decoder, &w->held, 0, w->source.ended));
  w->line_ends = count_lines(w->held.bytes, w->held.size);
  frame(w);
  return LEGIBLE_OK;
}

void lg_close_window(window *w) {
  lg_close_decoder(&w->decoder);
  lg_close_source(&w->source);
  free(w->held.bytes);
  free(w->ahead.text.bytes);
}

size_t lg_line_number(const window *w, const char *at) {
  const size_t before = (size_t)(at - w->text);
  const bool past_last = before && before == w->size && !w->more && at[-1] == '\n';
  const size_t later = count_lines(at, held_text(w).size - before) + (w->hidden == '\n');
  return w->line_ends - later + !past_last;
}

static legible_status read_run(window *w, buffer *to, size_t count, size_t *line_ends) {
  const size_t start = to->size;
  TRY(lg_read_bytes(&w->source, to, count));
  if (w->is_binary) return LEGIBLE_OK;
  TRY(lg_decode(&w->decoder, to, start, w->source.ended));
  *line_ends += count_lines(to->bytes + start, to->size - start);
  return LEGIBLE_OK;
}

void lg_read_ahead(window *w) {
  if (w->ahead.is_read || !w->more) return;
  w->ahead.text.size = w->ahead.start = MIN(w->run_size, USUALLY_KEPT);
  w->ahead.line_ends = 0;
  w->ahead.status = read_run(w, &w->ahead.text, w->run_size, &w->ahead.line_ends);
  w->ahead.is_read = true;
}

static void drop_passed_text(window *w) {
  const slice kept = held_text(w);
  memmove(w->held.bytes, kept.at, kept.size);
  w->held.size = kept.size;
  w->start = 0;
}

/* Copies the little that is kept, where that fits, and not the run that was read ahead. */
static legible_status join_run_ahead(window *w) {
  const slice kept = held_text(w);
  const buffer next = w->ahead.text;
  w->ahead.is_read = false;
  TRY(w->ahead.status);
  w->line_ends += w->ahead.line_ends;
  if (kept.size > w->ahead.start) {
    drop_passed_text(w);
    return append(&w->held, next.bytes + w->ahead.start, next.size - w->ahead.start);
  }
  w->start = w->ahead.start - kept.size;
  memcpy(next.bytes + w->start, kept.at, kept.size);
  w->ahead.text = w->held;
  w->held = next;
  return LEGIBLE_OK;
}

static legible_status extend(window *w) {
  if (held_text(w).size > LONGEST_TOKEN) return REFUSE_IN(w, "a line or a string is over the limit of 1 GiB");
  if (w->ahead.is_read) return join_run_ahead(w);
  drop_passed_text(w);
  return read_run(w, &w->held, MAX(w->run_size, w->held.size), &w->line_ends);
}

legible_status lg_slide(window *w, const char **at) {
  INVARIANT(*at >= w->text && *at <= w->text + w->size);
  INVARIANT(w->text == held_text(w).at && w->size <= held_text(w).size);
  const size_t passed = (size_t)(*at - w->text), kept = w->size - passed;
  const size_t error_offset = w->at && w->at > *at ? (size_t)(w->at - *at) : 0;
  unframe(w);
  w->bytes_passed += passed;
  w->start += passed;
  w->at = NULL;
  do {
    TRY(extend(w));
    frame(w);
    if (w->size <= kept) unframe(w);
  } while (w->size <= kept && w->more);
  INVARIANT(w->text[w->size] == '\0');
  *at = w->text;
  w->at = w->is_binary ? NULL : w->text + error_offset;
  return LEGIBLE_OK;
}

legible_status lg_rewind(window *w, const char *encoding) {
  INVARIANT(can_rewind(w) && !w->whole_lines);
  w->at = NULL;
  if (!w->bytes_passed) return LEGIBLE_OK;
  lg_close_decoder(&w->decoder);
  w->decoder = (decoder){0};
  w->held.size = w->start = 0;
  w->ahead.is_read = false;
  w->bytes_passed = 0;
  TRY(lg_rewind_source(&w->source));
  TRY(lg_read_bytes(&w->source, &w->held, w->run_size));
  return lg_begin_text(w, encoding);
}

legible_status lg_use_whole_lines(window *w) {
  unframe(w);
  w->whole_lines = true;
  frame(w);
  w->line = w->text;
  return w->size == 0 && w->more ? lg_slide(w, &w->line) : LEGIBLE_OK;
}

legible_status lg_next_line(window *w, slice *line) {
  INVARIANT(w->whole_lines && w->line >= w->text && w->line <= w->text + w->size);
  if (!*w->line && w->more) TRY(lg_slide(w, &w->line));
  w->at = w->line;
  *line = next_line(&w->line);
  return LEGIBLE_OK;
}
