/* Growable arrays, and an arena (a stack allocator). The arena keeps its blocks after a layout is scored, so
 * that scoring the next layout need not allocate. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/sizes.h"
#include "core/error.h"
#include "core/invariant.h"

/* Room for `count` items, aligned for any vector and released by free(). NULL if there is none. */
void *lg_allocate(size_t count, size_t size);

/* Makes the array whose pointer is at `array` hold at least `count` items, keeping its contents. */
legible_status lg_grow(void *array, size_t *capacity, size_t count, size_t size);

#define RESERVE(array, capacity, count)          \
  TRY((size_t)(count) <= (capacity) ? LEGIBLE_OK \
                                    : lg_grow((void *)&(array), &(capacity), count, sizeof *(array)))

enum { ARENA_BLOCKS = 48 };

typedef struct {
  size_t block, offset;
} arena_mark;

/* A stack of arrays. When a block is full it goes on in the next, which is made larger.
 *
 *     blocks[0]  | array : | array   : |   unused  |
 *     blocks[1]  | array      : | array : |              free              |
 *                               ^ a mark  ^ top
 *
 * Each array starts a cache line and has a spare one (:) after it. The top lies within its block. Marks are
 * released in the reverse of their order, so none is above the top; under ASan, what they release is
 * poisoned. Blocks above the top hold nothing, and are kept for their pages. */
typedef struct {
  struct {
    char *bytes;
    size_t size;
  } blocks[ARENA_BLOCKS];
  arena_mark top;
} arena;

void *lg_take(arena *from, size_t count, size_t size);
void lg_free_arena(arena *memory);

static inline arena_mark lg_mark(const arena *memory) {
  return memory->top;
}

static inline bool is_above(arena_mark a, arena_mark b) {
  return a.block != b.block ? a.block > b.block : a.offset > b.offset;
}

/* Gives back what was taken after the mark. */
void lg_release(arena *memory, arena_mark mark);

/* Gives back everything. Touching fresh memory is slow, and only within one block can later arrays reuse
 * the pages of earlier ones, so the first block is made large enough for the bytes that are `expected`. */
void lg_empty_arena(arena *memory, size_t expected);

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
