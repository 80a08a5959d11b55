/* Growing arrays, and an arena whose blocks outlive a score so that the next one need not allocate. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "core/error.h"

#ifdef __cplusplus
extern "C" {
#endif

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define LENGTH(array) (sizeof(array) / sizeof *(array))

static inline size_t divide_up(size_t count, size_t size) {
  return (count + size - 1) / size;
}

/* Room for `count` items, aligned for any vector and released by free(). NULL if there is none. */
void *lg_allocate(size_t count, size_t size);

/* Makes the array whose pointer is at `array` hold at least `count` items, keeping its contents. */
legible_status lg_grow(void *array, size_t *capacity, size_t count, size_t size);

#define RESERVE(array, capacity, count) \
  TRY((size_t)(count) <= (capacity) ? LEGIBLE_OK : lg_grow((void *)&(array), &(capacity), count, sizeof *(array)))

enum { ARENA_BLOCKS = 40 };

/* The nth request gets the nth block, enlarged if need be. Lowering `used` gives the later blocks back. */
typedef struct {
  struct {
    void *bytes;
    size_t size;
  } blocks[ARENA_BLOCKS];
  size_t used;
} arena;

void *lg_take(arena *from, size_t count, size_t size);
void lg_free_arena(arena *memory);

/* Points `array` at `count` uninitialised items, or returns from the calling function. */
#define TAKE(from, array, count)                     \
  do {                                               \
    (array) = lg_take(from, count, sizeof *(array)); \
    if (!(array)) return LEGIBLE_NO_MEMORY;          \
  } while (0)

#define TAKE_ZEROED(from, array, count)                  \
  do {                                                   \
    TAKE(from, array, count);                            \
    memset(array, 0, (size_t)(count) * sizeof *(array)); \
  } while (0)

#ifdef __cplusplus
}
#endif
