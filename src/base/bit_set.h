/* A set of up to 64 members of an enum. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t bit_set;

static inline bit_set only(unsigned member) {
  return UINT64_C(1) << member;
}

static inline bool has(bit_set set, unsigned member) {
  return set >> member & 1;
}
