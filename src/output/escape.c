#include "output/escape.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct {
  uint32_t code;
  const char *bytes;
  size_t size;
} character;

static character next_character(const char **text) {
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

static bool is_control(uint32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

static void put_character(FILE *out, character c) {
  fwrite(c.bytes, 1, c.size, out);
}

void put_plain(FILE *out, const char *text) {
  while (*text) {
    const character c = next_character(&text);
    if (!is_control(c.code)) put_character(out, c);
  }
}

int plain_width(const char *text) {
  int width = 0;
  while (*text) width += !is_control(next_character(&text).code);
  return width;
}

void put_html(FILE *out, const char *text) {
  while (*text) {
    const character c = next_character(&text);
    if (is_control(c.code))
      fputs("&#xFFFD;", out);
    else if (c.code < 0x80 && strchr("<>&\"'", (int)c.code))
      fprintf(out, "&#%u;", c.code);
    else
      put_character(out, c);
  }
}

void put_json_string(FILE *out, const char *text) {
  fputc('"', out);
  while (*text) {
    const character c = next_character(&text);
    if (c.code == '"' || c.code == '\\') fputc('\\', out);
    if (is_control(c.code))
      fprintf(out, "\\u%04x", c.code);
    else
      put_character(out, c);
  }
  fputc('"', out);
}

/* A signed number, or the "-" of standard input, is no formula. */
static bool looks_like_formula(const char *text) {
  for (const char *at = text; *at; text = at) {
    const uint32_t code = next_character(&at).code;
    if (code != ' ' && !is_control(code)) break;
  }
  if (*text == '+' || *text == '-') return text[1 + strspn(text + 1, "0123456789.")] != '\0';
  return *text == '=' || *text == '@';
}

void put_csv_field(FILE *out, const char *text) {
  const bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
  if (quoted) fputc('"', out);
  if (looks_like_formula(text)) fputc('\'', out);
  while (*text) {
    const character c = next_character(&text);
    if (c.code == '"') fputc('"', out);
    if (!is_control(c.code) || c.code == '\t' || c.code == '\n') put_character(out, c);
  }
  if (quoted) fputc('"', out);
}
