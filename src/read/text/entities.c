#include "read/text/entities.h"

enum { FIRST_SURROGATE = 0xD800, LAST_SURROGATE = 0xDFFF, LAST_CODE_POINT = 0x10FFFF };
enum { LONGEST_REFERENCE = sizeof "&#x10FFFF;" - 1 };

/* As UTF-8: a lead byte, and `more` bytes with six bits each. */
static legible_status append_code_point(buffer *to, uint64_t code) {
  static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
  const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  char bytes[4] = {(char)(leads[more] | code >> (6 * more))};
  for (int i = 1; i <= more; i++) bytes[i] = (char)(0x80 | (code >> (6 * (more - i)) & 0x3F));
  return append(to, bytes, (size_t)more + 1);
}

/* The character that "&name;" stands for, or 0. */
static uint64_t entity_code(slice name) {
  const int named = rank_among(name, "amp|quot|lt|gt");
  if (named) return (uint64_t) "&\"<>"[named - 1];
  if (name.size < 2 || name.at[0] != '#') return 0;
  static const char digits[] = "0123456789abcdef";
  const size_t is_hex = lower_case(name.at[1]) == 'x', base = is_hex ? 16 : 10;
  uint64_t code = 0;
  for (size_t i = 1 + is_hex; i < name.size; i++) {
    const char *digit = memchr(digits, lower_case(name.at[i]), base);
    if (!digit) return 0;
    code = code * base + (uint64_t)(digit - digits);
  }
  const bool is_surrogate = code >= FIRST_SURROGATE && code <= LAST_SURROGATE;
  return code <= LAST_CODE_POINT && !is_surrogate ? code : 0;
}

legible_status lg_decode_entities(slice *text, buffer *to) {
  if (!text->size || !memchr(text->at, '&', text->size)) return LEGIBLE_OK;
  to->size = 0;
  for (const char *at = text->at, *end = at + text->size; at < end; at++) {
    const char *stop = *at == '&' ? memchr(at, ';', (size_t)MIN(end - at, LONGEST_REFERENCE)) : NULL;
    const uint64_t code = stop ? entity_code(slice_between(at + 1, stop)) : 0;
    TRY(code ? append_code_point(to, code) : append(to, at, 1));
    if (code) at = stop;
  }
  *text = (slice){to->bytes, to->size};
  return LEGIBLE_OK;
}
