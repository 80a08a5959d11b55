/* Formats a count with commas between its thousands: 1,234,567. */
#pragma once

#include <inttypes.h>
#include <stdio.h>

enum { NUMBER_SIZE = 64 };

static inline const char *grouped(char text[NUMBER_SIZE], int64_t count) {
  char digits[24];
  char *to = text;
  const int size = snprintf(digits, sizeof digits, "%" PRId64, count);
  for (int i = 0; i <= size; i++) {
    if (i > 0 && i < size && (size - i) % 3 == 0) *to++ = ',';
    *to++ = digits[i];
  }
  return text;
}
