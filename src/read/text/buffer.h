/* A growable array of bytes. */
#pragma once

#include "core/memory.h"
#include "read/text/slice.h"

typedef struct {
  char *bytes;
  size_t size, capacity;
} buffer;

/* Keeps a NUL after the bytes. */
static inline legible_status append(buffer *b, const char *bytes, size_t size) {
  RESERVE(b->bytes, b->capacity, b->size + size + 1);
  if (!b->bytes) return LEGIBLE_NO_MEMORY; /* that sum wrapped round */
  if (size) memcpy(b->bytes + b->size, bytes, size);
  b->size += size;
  b->bytes[b->size] = '\0';
  return LEGIBLE_OK;
}

static inline slice contents_of(const buffer *b) {
  return (slice){b->bytes, b->size};
}

/* Replaces a buffer's contents by three texts, one after another. */
static inline legible_status join_in(buffer *b, slice first, const char *middle, slice last) {
  b->size = 0;
  TRY(append(b, first.at, first.size));
  TRY(append(b, middle, strlen(middle)));
  return append(b, last.at, last.size);
}

/* Points a slice at a copy of its text, which lasts until the buffer is next used. */
static inline legible_status keep_in(buffer *b, slice *text) {
  b->size = 0;
  TRY(append(b, text->at, text->size));
  *text = contents_of(b);
  return LEGIBLE_OK;
}
