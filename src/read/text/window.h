/* The part of a file that a parser sees. The window slides along the file, which is never held whole. */
#pragma once

#include "read/text/source.h"

typedef struct {
  const char *text; /* what the parser sees, with a NUL after it */
  size_t size;
  bool more;      /* of the file follows the text */
  const char *at; /* where an error would be, or NULL */

  messages *log;
  size_t run_size; /* bytes that are read at a time */
  source source;
  decoder decoder;
  buffer held; /* from `start` on: the text, and perhaps the start of the next line */
  size_t start;
  bool is_binary, whole_lines;
  char hidden;           /* the byte under the text's NUL */
  const char *line;      /* that lg_next_line() takes next */
  uint64_t bytes_passed; /* before the text */
  size_t line_ends;      /* in all the text that `held` has had */

  /* The next run, if it was read early. There is room before it for what a slide keeps. */
  struct {
    bool is_read;
    legible_status status;
    buffer text;
    size_t start;
    size_t line_ends;
  } ahead;
} window;

/* Records why the file is refused, with the line of `at`, and has the value LEGIBLE_BAD_INPUT. */
#define REFUSE_IN(w, ...) (lg_set_read_error(w, __VA_ARGS__), (legible_status)LEGIBLE_BAD_INPUT)
void lg_set_read_error(const window *w, const char *format, ...) PRINTF_LIKE(2);

/* Shows the file's first bytes as they are. With `memory`, the path is not opened. A `run_size` of 0 is the
 * usual one. Close the window whatever this returns. */
legible_status lg_open_window(window *w, const char *path, const slice *memory, size_t run_size,
                              messages *log);
void lg_close_window(window *w);

/* Makes those bytes, and all later ones, clean text. `encoding` is for a file that declares none, or NULL. */
legible_status lg_begin_text(window *w, const char *encoding);

/* Drops what is before `*at`, and shows more after it: as much again at least, so that a parser that starts
 * an element over each time it runs off the end still takes linear time. Pointers into the text go stale. */
legible_status lg_slide(window *w, const char **at);

/* Reads and decodes the run that the next slide will show. That slide reports any failure. Other threads may
 * use the text meanwhile. */
void lg_read_ahead(window *w);

/* A pipe cannot be read again, unless the window holds all of it. */
static inline bool can_rewind(const window *w) {
  return w->source.start >= 0 || (!w->bytes_passed && !w->more);
}

/* Shows a text from its start again. */
legible_status lg_rewind(window *w, const char *encoding);

/* From now on the window ends where a line does. */
legible_status lg_use_whole_lines(window *w);

/* After that, takes each line in turn. It is absent at the end of the file. */
legible_status lg_next_line(window *w, slice *line);

size_t lg_line_number(const window *w, const char *at);

static inline uint64_t offset_of(const window *w, const char *at) {
  return w->bytes_passed + (uint64_t)(at - w->text);
}

/* Whether a token that ends here might have gone on, or might need the next few bytes to be told apart. */
static inline bool is_near_edge(const window *w, const char *at) {
  return w->more && w->text + w->size - at < 4;
}
