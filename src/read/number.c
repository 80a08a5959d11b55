#include "read/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

bool lg_parse_count(slice text, uint64_t *value) {
  *value = 0;
  for (size_t i = 0; i < text.size; i++) {
    if (!is_digit(text.at[i])) return false;
    *value = *value * 10 + (uint64_t)(text.at[i] - '0');
  }
  return text.size > 0 && text.size < 20;
}

/* Takes a sign, which may be U+2212, off the text. True if it was a minus. */
static bool take_sign(slice *text) {
  const bool typeset = text->size >= 3 && memcmp(text->at, "\xE2\x88\x92", 3) == 0;
  const bool minus = typeset || (text->size && text->at[0] == '-');
  const size_t size = typeset ? 3 : minus || (text->size && text->at[0] == '+');
  if (size) *text = (slice){text->at + size, text->size - size};
  return minus;
}

/* whole / 10^places, for up to 27 places. The quotient has 64 bits or more, and its last says whether
 * anything was left over, so that converting it rounds as the exact value would. */
static double exact_quotient(uint64_t whole, int places) {
  __extension__ typedef unsigned __int128 unsigned_wide;
  uint64_t divisor = 1;
  for (uint64_t power = 5, left = (uint64_t)places; left; left /= 2, power *= power)
    divisor *= left % 2 ? power : 1;
  const int shift = 64 + __builtin_clzll(whole);
  const unsigned_wide dividend = (unsigned_wide)whole << shift, quotient = dividend / divisor;
  return ldexp((double)(quotient | (quotient * divisor != dividend)), -shift - places);
}

/* digits * 10^exponent. With no decimal mark to read, strtod() does not depend on the locale. */
static double scaled(char *digits, size_t count, long exponent) {
  while (count > 1 && *digits == '0') digits++, count--;
  uint64_t whole;
  if (exponent <= 0 && exponent >= -27 && lg_parse_count((slice){digits, count}, &whole))
    return exponent && whole ? exact_quotient(whole, (int)-exponent) : (double)whole;
  snprintf(digits + count, 24, "e%ld", exponent);
  return strtod(digits, NULL);
}

bool lg_parse_real(slice text, double *value) {
  if (text.size == 0 || text.size > LONGEST_NUMBER) return false;
  const double sign = take_sign(&text) ? -1 : 1;
  char digits[LONGEST_NUMBER + 24];
  size_t count = 0, i = 0;
  long exponent = 0;
  for (bool fraction = false; i < text.size; i++) {
    if (is_digit(text.at[i])) {
      digits[count++] = text.at[i];
      exponent -= fraction;
    } else if (text.at[i] == '.' && !fraction) {
      fraction = true;
    } else {
      break;
    }
  }
  if (count == 0) {
    *value = is_one_of(text, "nan") ? NAN : sign * INFINITY;
    return is_one_of(text, "nan|inf|infinity");
  }
  if (i < text.size) {
    slice power = {text.at + i + 1, text.size - i - 1};
    const long power_sign = take_sign(&power) ? -1 : 1;
    uint64_t size;
    if (!is_one_of((slice){text.at + i, 1}, "e|d") || !lg_parse_count(power, &size)) return false;
    exponent += power_sign * (long)(size < 100000 ? size : 100000);
  }
  *value = sign * scaled(digits, count, exponent);
  return true;
}

/* The length of a separator of digit groups: `mark`, an apostrophe, or some kind of space. */
static size_t separator_size(const char *at, const char *end, char mark) {
  if (*at == mark || *at == '\'' || *at == ' ') return 1;
  if (end - at >= 2 && memcmp(at, "\xC2\xA0", 2) == 0) return 2;
  return end - at >= 3 && (memcmp(at, "\xE2\x80\xAF", 3) == 0 || memcmp(at, "\xE2\x80\x99", 3) == 0) ? 3 : 0;
}

/* Groups must be of three digits, after a first of one to three that does not start with 0. */
static bool parse_with_mark(slice text, char mark, double *value) {
  char plain[LONGEST_NUMBER];
  const double sign = take_sign(&text) ? -1 : 1;
  const char *at = text.at, *end = at + text.size;
  size_t size = 0, groups = 0, run = 0;
  while (at < end) {
    const size_t separator = separator_size(at, end, mark == '.' ? ',' : '.');
    if (separator && (groups++ ? run != 3 : run < 1 || run > 3 || *text.at == '0')) return false;
    if (!separator && !is_digit(*at)) break;
    if (!separator) plain[size++] = *at;
    run = separator ? 0 : run + 1;
    at += separator ? separator : 1;
  }
  if ((groups && run != 3) || (size == 0 && at < end && (*at == '-' || *at == '+'))) return false;
  for (; at < end; at++) {
    if (*at == '.' && mark != '.') return false;
    plain[size++] = (char)(*at == mark ? '.' : *at);
  }
  if (!lg_parse_real((slice){plain, size}, value)) return false;
  *value *= sign;
  return true;
}

bool lg_parse_written(slice text, decimal_mark given, double *value, decimal_mark *shown) {
  *shown = NO_MARK;
  if (text.size == 0 || text.size > LONGEST_NUMBER) return false;
  if (given != NO_MARK) return parse_with_mark(text, given == POINT ? '.' : ',', value);

  /* The usual case: a plain number whose point, if any, is not where one between groups could be. */
  const char *point = memchr(text.at, '.', text.size);
  const size_t after = point ? (size_t)(text.at + text.size - point) - 1 : 0;
  if ((after < 3 || (after > 3 && is_digit(point[4]))) && lg_parse_real(text, value)) {
    *shown = point ? POINT : NO_MARK;
    return true;
  }
  double with_comma;
  const bool point_fits = parse_with_mark(text, '.', value),
             comma_fits = parse_with_mark(text, ',', &with_comma);
  if (point_fits != comma_fits)
    *shown = point_fits ? POINT : COMMA;
  else if (memchr(text.at, ',', text.size))
    *shown = DOUBTFUL_COMMA;
  else if (memchr(text.at, '.', text.size))
    *shown = DOUBTFUL_POINT;
  if (comma_fits && (*shown == COMMA || *shown == DOUBTFUL_COMMA)) *value = with_comma;
  return point_fits || comma_fits;
}
