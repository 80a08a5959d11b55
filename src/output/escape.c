#include "output/escape.h"

#include <string.h>

#include "base/characters.h"
#include "base/sizes.h"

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

void put_markdown(FILE *out, const char *text) {
  while (*text) {
    const character c = next_character(&text);
    if (is_control(c.code)) continue;
    if (c.code < 0x80 && strchr("\\`*_[]<>|&~$", (int)c.code)) fputc('\\', out);
    put_character(out, c);
  }
}

/* The letters of Latin-1 that its default fonts can build. */
static bool is_in_pdflatex(uint32_t code) {
  enum { ETH = 0xF0, THORN = 0xFE, LOWER_CASE = 0x20 };
  const uint32_t lower = code | LOWER_CASE;
  return code < 0x80 || (code >= 0xC0 && code <= 0xFF && lower != ETH && lower != THORN);
}

static const char *latex_name_of(uint32_t code) {
  static const char *const names[0x80] = {['\\'] = "\\textbackslash",       ['^'] = "\\textasciicircum",
                                          ['~'] = "\\textasciitilde",       ['<'] = "\\textless",
                                          ['>'] = "\\textgreater",          ['|'] = "\\textbar",
                                          ['"'] = "\\ttfamily\\symbol{34}", ['`'] = "\\textasciigrave"};
  return code < LENGTH(names) ? names[code] : NULL;
}

void put_latex(FILE *out, const char *text) {
  while (*text) {
    const character c = next_character(&text);
    if (is_control(c.code)) continue;
    if (!is_in_pdflatex(c.code))
      fprintf(out, "\\ifdefined\\Uchar %.*s\\else{[U+%04X]}\\fi{}", (int)c.size, c.bytes, c.code);
    else if (latex_name_of(c.code))
      fprintf(out, "{%s}", latex_name_of(c.code));
    else if (c.code < 0x80 && strchr("{}$&#_%", (int)c.code))
      fprintf(out, "\\%c", c.code);
    else if (c.code == '[' || c.code == '*' || c.code == '(' || (c.code == '-' && *text == '-'))
      fprintf(out, "{}%c{}", c.code); /* or it would belong to the command before it, or make a dash */
    else
      put_character(out, c);
  }
}
