#include "read/text/number.h"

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
  if (typeset)
    *text = after(*text, 3);
  else if (minus || (text->size && text->at[0] == '+'))
    *text = after(*text, 1);
  return minus;
}

__extension__ typedef unsigned __int128 unsigned_wide;

enum { MOST_DECIMALS = 27, MOST_DIGITS = 19 }; /* 5^27 and 10^19 fit in 64 bits */
enum { HUGE_EXPONENT = 100000 };               /* with this or any greater, a number is 0 or infinite */
enum { EXPONENT_ROOM = 24 };

/* Each power of five, and the top 64 bits of its reciprocal, rounded down. */
#define POWER(p) \
  { p, (uint64_t)((((unsigned_wide)1 << (127 - __builtin_clzll(p))) - 1) / (p)) }
#define POWERS(p) POWER(p), POWER(5 * (p)), POWER(25 * (p)), POWER(125 * (p))
#define SIXTEEN_POWERS(p) POWERS(p), POWERS(625 * (p)), POWERS(390625 * (p)), POWERS(244140625 * (p))
static const struct {
  uint64_t value, reciprocal;
} fives[MOST_DECIMALS + 1] = {SIXTEEN_POWERS(UINT64_C(1)), POWERS(UINT64_C(152587890625)),
                              POWERS(UINT64_C(95367431640625)), POWERS(UINT64_C(59604644775390625))};

static double power_of_two(int exponent) {
  const uint64_t bits = (uint64_t)(1023 + exponent) << 52;
  double power;
  memcpy(&power, &bits, sizeof power);
  return power;
}

/* whole / 10^decimals, correctly rounded. */
static double decimal_fraction(uint64_t whole, int decimals) {
  if (whole == 0 || decimals == 0) return (double)whole;
  const uint64_t divisor = fives[decimals].value;
  const int zeros = __builtin_clzll(whole);
  /* The true quotient is between `low` and low + 2. If both round alike, so does it. */
  const int64_t low = (int64_t)((unsigned_wide)(whole << zeros) * fives[decimals].reciprocal >> 66);
  if ((double)low == (double)(low + 2))
    return (double)low * power_of_two(__builtin_clzll(divisor) - 61 - zeros - decimals);

  /* This quotient has 64 bits or more, and its last says whether anything was left over. */
  const unsigned_wide dividend = (unsigned_wide)whole << (64 + zeros), quotient = dividend / divisor;
  return (double)(quotient | (quotient * divisor != dividend)) * power_of_two(-64 - zeros - decimals);
}

const char *lg_scan_real(const char *at, const char *end, double *value) {
  const bool minus = at < end && *at == '-';
  if (minus) at++;
  const char *first = at, *point = NULL;
  uint64_t whole = 0;
  at = scan_digits(at, end, &whole);
  if (at == first) return NULL;
  if (at < end && *at == '.') {
    point = at;
    at = scan_digits(point + 1, end, &whole);
  }
  long decimals = point ? at - point - 1 : 0;
  while (at - first > MOST_DIGITS && (*first == '0' || *first == '.')) first++;
  if (at - first - (point && point >= first) > MOST_DIGITS) return NULL;
  if (end - at >= 4 && lower_case(*at) == 'e' && (at[1] == '-' || at[1] == '+') && is_digit(at[2]) &&
      is_digit(at[3])) {
    decimals += (at[1] == '-' ? 1 : -1) * (10 * (at[2] - '0') + (at[3] - '0'));
    at += 4;
  }
  if (decimals < 0 || decimals > MOST_DECIMALS) return NULL;
  *value = (minus ? -1 : 1) * decimal_fraction(whole, (int)decimals);
  return at;
}

bool lg_parse_real(slice text, double *value) {
  if (text.size == 0 || text.size > LONGEST_NUMBER) return false;
  if (lg_scan_real(text.at, text.at + text.size, value) == text.at + text.size) return true;
  const double sign = take_sign(&text) ? -1 : 1;
  const bool hex = text.size > 2 && begins_with(text.at, "0x");
  char digits[LONGEST_NUMBER + EXPONENT_ROOM];
  const size_t prefix = hex ? 2 : 0;
  size_t count = prefix, i = prefix;
  long exponent = 0;
  memcpy(digits, "0x", 3);
  for (bool fraction = false; i < text.size; i++) {
    if (is_digit(text.at[i]) || (hex && lower_case(text.at[i]) >= 'a' && lower_case(text.at[i]) <= 'f')) {
      digits[count++] = text.at[i];
      exponent -= fraction * (hex ? 4 : 1);
    } else if (text.at[i] == '.' && !fraction) {
      fraction = true;
    } else {
      break;
    }
  }
  if (count == prefix) {
    *value = is_one_of(text, "nan") ? NAN : sign * INFINITY;
    return is_one_of(text, "nan|inf|infinity");
  }
  if (hex && i == text.size) return false; /* with no exponent, it may be a colour or an id */
  if (i < text.size) {
    slice power = after(text, i + 1);
    const long power_sign = take_sign(&power) ? -1 : 1;
    uint64_t size;
    if (!is_one_of((slice){text.at + i, 1}, hex ? "p" : "e|d") || !lg_parse_count(power, &size)) return false;
    exponent += power_sign * (long)(size < HUGE_EXPONENT ? size : HUGE_EXPONENT);
  }
  /* With no decimal mark to read, strtod() does not depend on the locale. */
  snprintf(digits + count, EXPONENT_ROOM, hex ? "p%ld" : "e%ld", exponent);
  *value = sign * strtod(digits, NULL);
  return true;
}

bool lg_parse_whole(slice text, uint64_t *whole) {
  double value;
  if (lg_parse_count(text, whole)) return *text.at != '0' || text.size == 1;
  if (!lg_parse_real(text, &value) || !(value >= 0 && value < 0x1p53) || value != floor(value)) return false;
  *whole = (uint64_t)value;
  return true;
}

#define NO_BREAK_SPACE "\xC2\xA0"
#define NARROW_NO_BREAK_SPACE "\xE2\x80\xAF"
#define TYPESET_APOSTROPHE "\xE2\x80\x99"

/* The length of a separator of digit groups: `mark`, an apostrophe, or some kind of space. */
static size_t separator_size(const char *at, const char *end, char mark) {
  const slice rest = slice_between(at, end);
  if (*at == mark || *at == '\'' || *at == ' ') return 1;
  if (starts_with_bytes(rest, NO_BREAK_SPACE, 2)) return 2;
  if (starts_with_bytes(rest, NARROW_NO_BREAK_SPACE, 3) || starts_with_bytes(rest, TYPESET_APOSTROPHE, 3))
    return 3;
  return 0;
}

/* Groups must be of three digits, after a first of one to three that does not start with 0. */
static bool parse_with_mark(slice text, char mark, double *value) {
  char plain[LONGEST_NUMBER] = "";
  const double sign = take_sign(&text) ? -1 : 1;
  const char *at = text.at, *end = at + text.size;
  size_t size = 0, groups = 0, run = 0;
  while (at < end) {
    const size_t separator = separator_size(at, end, mark == '.' ? ',' : '.');
    if (separator) {
      const bool is_group = groups ? run == 3 : run >= 1 && run <= 3 && *text.at != '0';
      if (!is_group) return false;
      groups++;
      run = 0;
      at += separator;
    } else if (is_digit(*at)) {
      plain[size++] = *at++;
      run++;
    } else {
      break;
    }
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
  const bool point_fits = parse_with_mark(text, '.', value);
  const bool comma_fits = parse_with_mark(text, ',', &with_comma);
  if (point_fits != comma_fits)
    *shown = point_fits ? POINT : COMMA;
  else if (memchr(text.at, ',', text.size))
    *shown = DOUBTFUL_COMMA;
  else if (memchr(text.at, '.', text.size))
    *shown = DOUBTFUL_POINT;
  if (comma_fits && (*shown == COMMA || *shown == DOUBTFUL_COMMA)) *value = with_comma;
  return point_fits || comma_fits;
}
