/* A file as a stream: of bytes, unzipped, and then of clean text. Neither is ever held whole. */
#pragma once

#include <iconv.h>

#include "read/text/buffer.h"
#include "read/text/inflater.h"

typedef struct {
  messages *log;
  int file; /* or -1, for bytes in memory */
  bool owns_file;
  slice memory;
  int64_t start; /* the offset in the file, or -1 if it cannot be read again */
  buffer packed; /* read, and not yet handed on or unzipped */
  size_t packed_used;
  bool is_all_read; /* of the packed bytes */
  bool between_members, ended;
  inflater *zip;            /* NULL unless it is gzip */
  uint64_t read_size, size; /* so far, before and after unzipping */
} source;

/* "-" is standard input. With `memory`, the path is not opened. Close the source whatever this returns. */
legible_status lg_open_source(source *s, const char *path, const slice *memory, messages *log);
void lg_close_source(source *s);

/* Goes back to the first byte. `start` must not be -1. */
legible_status lg_rewind_source(source *s);

/* Appends `count` bytes. If there are fewer, it appends those and the source has `ended`. */
legible_status lg_read_bytes(source *s, buffer *to, size_t count);

/* Clean text is UTF-8, has no NUL, and ends its lines with '\n' alone. */
typedef struct {
  messages *log;
  char encoding[48]; /* what `converter` is for, or empty for UTF-8 */
  iconv_t converter;
  buffer unconverted, unfinished; /* the starts of characters and line ends that the next bytes complete */
  bool has_begun, has_utf8;
  bool guessed; /* that some bytes are Windows-1252 */
} decoder;

/* `start` is the file's first bytes. `encoding` is for a text that does not mark its own, or NULL. */
legible_status lg_open_decoder(decoder *d, slice start, const char *encoding, messages *log);
void lg_close_decoder(decoder *d);

/* Turns the bytes of `text` from `start` on into clean text. */
legible_status lg_decode(decoder *d, buffer *text, size_t start, bool is_last);
