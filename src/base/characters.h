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

enum { FIRST_SURROGATE = 0xD800, LAST_SURROGATE = 0xDFFF, LAST_CODE_POINT = 0x10FFFF };

/* The bytes of a character that starts with this one, or 0 if none does. */
static inline size_t size_from_first_byte(unsigned char byte) {
  if (byte < 0x80) return 1; /* 0xxxxxxx */
  if (byte < 0xC0) return 0; /* 10xxxxxx */
  if (byte < 0xE0) return 2; /* 110xxxxx */
  if (byte < 0xF0) return 3; /* 1110xxxx */
  if (byte < 0xF8) return 4; /* 11110xxx */
  return 0;
}

/* 10xxxxxx, which carries six bits of the code. */
static inline bool is_continuation_byte(unsigned char byte) {
  return (byte & 0xC0) == 0x80;
}

static inline character next_character(const char **text) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000}; /* by size: a lower code has a shorter form */
  const unsigned char *at = (const unsigned char *)*text;
  const size_t size = size_from_first_byte(*at);
  uint32_t code = size == 1 ? *at : *at & (0x7FU >> size);
  size_t read = 1;
  for (; read < size && is_continuation_byte(at[read]); read++) code = code << 6 | (at[read] & 0x3F);
  *text += read;
  const bool is_surrogate = code >= FIRST_SURROGATE && code <= LAST_SURROGATE;
  const bool valid = read == size && code >= least[size] && code <= LAST_CODE_POINT && !is_surrogate;
  return valid ? (character){code, (const char *)at, size} : (character){0xFFFD, "\xEF\xBF\xBD", 3};
}

/* Whether this is a control character, a line separator, or a character that reorders text. */
static inline bool is_control(uint32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}
