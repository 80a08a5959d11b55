/* Pieces of text, compared without regard to the locale. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Limits of every format; docs/formats.md lists them. */
enum { DEEPEST_NESTING = 256, LONGEST_ID = 1 << 16, LONGEST_NUMBER = 1100, LONGEST_ELEMENT = 64 << 20 };

typedef struct {
  const char *at; /* NULL for something absent */
  size_t size;
} slice;

/* The arguments for "%.*s", cut to a length that suits a message. */
#define SHOWN(s) (int)((s).size < 80 ? (s).size : 80), (s).at

static inline slice slice_of(const char *text) {
  return (slice){text, text ? strlen(text) : 0};
}

static inline slice slice_between(const char *begin, const char *end) {
  return (slice){begin, (size_t)(end - begin)};
}

/* What is left after the first `count` bytes. */
static inline slice after(slice s, size_t count) {
  return count ? (slice){s.at + count, s.size - count} : s;
}

/* NULL for something absent, to which C does not let even 0 be added. */
static inline const char *end_of_text(slice s) {
  return after(s, s.size).at;
}

static inline bool starts_with_bytes(slice s, const char *bytes, size_t size) {
  return s.size >= size && memcmp(s.at, bytes, size) == 0;
}

static inline bool same_text(slice a, slice b) {
  return a.size == b.size && (!a.size || (a.at && b.at && memcmp(a.at, b.at, a.size) == 0));
}

/* Where a text first has `wanted`, or NULL. */
static inline const char *find_in(slice text, const char *wanted) {
  for (; text.size; text = after(text, 1))
    if (starts_with_bytes(text, wanted, strlen(wanted))) return text.at;
  return NULL;
}

/* In the same case. */
static inline bool spells(slice s, const char *text) {
  return text && same_text(s, slice_of(text));
}

static inline bool is_space(char c) {
  return c == ' ' || c == '\t' || c == '\n' || c == '\r' || c == '\f';
}

static inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

static inline char lower_case(char c) {
  return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c) {
  return lower_case(c) >= 'a' && lower_case(c) <= 'z';
}

static inline bool is_beyond_ascii(char c) {
  return c & 0x80;
}

static inline bool is_ascii(slice s) {
  unsigned char bits = 0;
  for (size_t i = 0; i < s.size; i++) bits |= (unsigned char)s.at[i];
  return bits < 0x80;
}

static inline const char *skip_space(const char *at) {
  while (is_space(*at)) at++;
  return at;
}

/* Also drops the no-break spaces that spreadsheets leave. */
static inline slice trimmed(slice s) {
  for (;;) {
    if (s.size && is_space(s.at[s.size - 1]))
      s.size--;
    else if (s.size && is_space(s.at[0]))
      s = (slice){s.at + 1, s.size - 1};
    else if (s.size > 1 && s.at[s.size - 2] == '\xC2' && s.at[s.size - 1] == '\xA0')
      s.size -= 2;
    else if (s.size > 1 && s.at[0] == '\xC2' && s.at[1] == '\xA0')
      s = (slice){s.at + 2, s.size - 2};
    else
      return s;
  }
}

/* `prefix` is in lower case. */
static inline bool begins_with(const char *text, const char *prefix) {
  while (*prefix && lower_case(*text) == *prefix) {
    text++;
    prefix++;
  }
  return !*prefix;
}

/* The rank, from 1, of a text among lower-case choices separated by '|', or 0. */
static inline int rank_among(slice s, const char *choices) {
  for (int rank = 1; s.at; rank++) {
    size_t i = 0;
    while (i < s.size && choices[i] && choices[i] != '|' && lower_case(s.at[i]) == choices[i]) i++;
    if (i == s.size && (!choices[i] || choices[i] == '|')) return rank;
    choices = strchr(choices, '|');
    if (!choices) break;
    choices++;
  }
  return 0;
}

static inline bool is_one_of(slice s, const char *choices) {
  return rank_among(s, choices) != 0;
}

enum { LONGEST_NAME = 200 };

/* A heading or a key as it is compared: its letters and digits alone, in lower case. */
static inline slice plain_name(slice name, char plain[LONGEST_NAME + 1]) {
  size_t size = 0;
  for (size_t i = 0; i < name.size && size < LONGEST_NAME; i++)
    if (is_letter(name.at[i]) || is_digit(name.at[i]) || is_beyond_ascii(name.at[i]))
      plain[size++] = lower_case(name.at[i]);
  plain[size] = '\0';
  return (slice){plain, size};
}

/* The same, in room that lasts to the end of the enclosing block. */
#define PLAIN_NAME(name) plain_name(name, (char[LONGEST_NAME + 1]){0})

/* The line that starts at `*at`, which moves to the next. Absent at the end of the text. */
static inline slice next_line(const char **at) {
  if (!**at) return (slice){0};
  const slice line = {*at, strcspn(*at, "\n")};
  *at += line.size + (line.at[line.size] == '\n');
  return line;
}

/* Takes a "quoted phrase" without its quotes, or the text up to a blank, off a line. Absent at its end. */
static inline slice next_word(slice *line) {
  if (line->at) *line = trimmed(*line);
  if (!line->at || !line->size) return (slice){0};
  const bool quoted = line->at[0] == '"';
  size_t end = quoted;
  while (end < line->size && (quoted ? line->at[end] != '"' : !is_space(line->at[end]))) end++;
  const slice token = {line->at + quoted, end - quoted};
  end += end < line->size;
  *line = (slice){line->at + end, line->size - end};
  return token;
}

/* Takes the next run of other characters than these off a text. Empty at its end. */
static inline slice next_token(slice *text, const char *separators) {
  if (!text->size) return *text;
  size_t begin = 0;
  while (begin < text->size && strchr(separators, text->at[begin])) begin++;
  size_t end = begin;
  while (end < text->size && !strchr(separators, text->at[end])) end++;
  const slice token = {text->at + begin, end - begin};
  *text = (slice){text->at + end, text->size - end};
  return token;
}
