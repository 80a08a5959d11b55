#include "output/escape.h"

#include <string.h>

#include "base/characters.h"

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
  const char *end = text;
  while (*end >= '0' && *end <= '9') end++;
  if (!*end) { /* as the ids of most large graphs are */
    fputs(text, out);
    return;
  }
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
