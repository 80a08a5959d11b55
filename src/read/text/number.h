/* Numbers, read the same way in every locale. */
#pragma once

#include "read/text/slice.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A correctly rounded decimal with a point, a hex float, or NaN or an infinity by name. */
bool lg_parse_real(slice text, double *value);

/* Appends the digits at `at` to `*whole`, modulo 2^64, and returns where they end. Up to eight go at a time:
 * pairs, then fours, then all eight are joined by one product each. */
static inline const char *scan_digits(const char *at, const char *end, uint64_t *whole) {
  static const uint32_t powers[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
  while (end - at >= 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
    word ^= UINT64_C(0x3030303030303030); /* '0' to '9' become 0 to 9 */
    /* The top bit of each byte that is over 9, since 10 + 0x76 is 0x80. */
    const uint64_t others = ((word + UINT64_C(0x7676767676767676)) | word) & UINT64_C(0x8080808080808080);
    const int count = others ? __builtin_ctzll(others) / 8 : 8;
    if (count == 0) return at;
    word <<= 64 - 8 * count;
    word = (word * (10 << 8 | 1)) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
    *whole = *whole * powers[count] + ((word * (UINT64_C(10000) << 32 | 1)) >> 32);
    at += count;
    if (count < 8) return at;
  }
  for (; at < end && is_digit(*at); at++) *whole = *whole * 10 + (uint64_t)(*at - '0');
  return at;
}

/* The short way, for a decimal as programs print one. Returns where it ends, or NULL for any other kind. */
const char *lg_scan_real(const char *at, const char *end, double *value);

/* A whole number, which may have passed through a float: "7", "7.0" or, from R, "1e+05". Not "007". */
bool lg_parse_whole(slice text, uint64_t *whole);

/* Digits alone. */
bool lg_parse_count(slice text, uint64_t *value);

/* What a number shows of its writer's decimal mark. "1,234" and "1.234" show only a doubtful one. */
typedef enum { NO_MARK, POINT, COMMA, DOUBTFUL_POINT, DOUBTFUL_COMMA, MARK_KINDS } decimal_mark;

/* Also takes a decimal comma and grouped digits. `given` is the mark, if the user has named it;
 * otherwise a doubtful mark is taken as decimal. */
bool lg_parse_written(slice text, decimal_mark given, double *value, decimal_mark *shown);

static inline bool is_number(slice text) {
  double value;
  decimal_mark mark;
  return lg_parse_written(text, NO_MARK, &value, &mark);
}

enum { DECIMAL_SIZE = 24 };

static inline slice decimal(char digits[DECIMAL_SIZE], uint64_t number) {
  char *end = digits + DECIMAL_SIZE, *at = end;
  do {
    *--at = (char)('0' + number % 10);
    number /= 10;
  } while (number);
  return slice_between(at, end);
}

/* The same, in room that lasts to the end of the enclosing block. */
#define DECIMAL(number) decimal((char[DECIMAL_SIZE]){0}, number)

#ifdef __cplusplus
}
#endif
