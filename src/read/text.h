/* A file as clean text: unzipped, in UTF-8, with '\n' ending its lines, and with no NUL but the last. */
#pragma once

#include "core/memory.h"
#include "read/slice.h"

typedef struct {
  char *bytes;
  size_t size, capacity;
} buffer;

legible_status lg_append(buffer *b, const char *bytes, size_t size); /* keeps a NUL after them */

/* The raw bytes of a file, or of standard input for "-", unzipped if they are gzip. */
legible_status lg_load(buffer *b, const char *path, messages *log);

/* `encoding` names the code page of a text that does not declare its own, or is NULL. */
legible_status lg_decode(buffer *b, const char *encoding, messages *log);
