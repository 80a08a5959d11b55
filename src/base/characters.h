/* Decodes UTF-8 text one character at a time. Invalid bytes become U+FFFD. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint32_t code;
  const char *bytes;
  size_t size;
} character;

static inline character next_character(const char **text) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  const unsigned char *at = (const unsigned char *)*text;
  const size_t size = *at < 0x80 ? 1 : *at < 0xC0 ? 0 : *at < 0xE0 ? 2 : *at < 0xF0 ? 3 : *at < 0xF8 ? 4 : 0;
  uint32_t code = size == 1 ? *at : *at & (0x7FU >> size);
  size_t read = 1;
  for (; read < size && (at[read] & 0xC0) == 0x80; read++) code = code << 6 | (at[read] & 0x3F);
  *text += read;
  const bool valid =
      read == size && code >= least[size] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  return valid ? (character){code, (const char *)at, size} : (character){0xFFFD, "\xEF\xBF\xBD", 3};
}

/* Whether this is a control character, a line separator, or a character that reorders text. */
static inline bool is_control(uint32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}
