#include "core/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifndef __wasi__
#include <sys/mman.h>
#endif

#ifndef __has_feature
#define __has_feature(feature) 0
#endif

#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#endif

enum { CACHE_LINE = 64, PAGE = 4096, HUGE_PAGE = 2 << 20, FIRST_BLOCK = 1 << 16 };

/* Faulting in small pages costs more than most passes over the data, so large arrays ask for huge ones. */
static void ask_for_huge_pages(void *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t into_page = (uintptr_t)memory % PAGE;
  (void)madvise((char *)memory - into_page, bytes + into_page, MADV_HUGEPAGE); /* only a hint */
#else
  (void)memory;
  (void)bytes;
#endif
}

void *lg_allocate(size_t count, size_t size) {
  if (count > SIZE_MAX / 2 / size) return NULL;
  const size_t alignment = count * size >= HUGE_PAGE / 2 ? HUGE_PAGE : CACHE_LINE;
  const size_t bytes = divide_up(MAX(count * size, 1), alignment) * alignment;
  void *memory = aligned_alloc(alignment, bytes);
  if (memory && alignment == HUGE_PAGE) ask_for_huge_pages(memory, bytes);
  return memory;
}

legible_status lg_grow(void *array, size_t *capacity, size_t count, size_t size) {
  const size_t wanted = MAX(MAX(count, 2 * *capacity), 16);
  if (wanted > SIZE_MAX / 2 / size) return LEGIBLE_NO_MEMORY;
  void *items;
  memcpy((void *)&items, array, sizeof items);
  items = realloc(items, wanted * size);
  if (!items) return LEGIBLE_NO_MEMORY;
  memcpy(array, (void *)&items, sizeof items);
  if (wanted * size >= 2 * (size_t)HUGE_PAGE) ask_for_huge_pages(items, wanted * size);
  *capacity = wanted;
  return LEGIBLE_OK;
}

static bool make_block(arena *memory, size_t block, size_t size) {
  free(memory->blocks[block].bytes);
  memory->blocks[block].bytes = lg_allocate(size, 1);
  memory->blocks[block].size = memory->blocks[block].bytes ? size : 0;
  ASAN_POISON_MEMORY_REGION(memory->blocks[block].bytes, memory->blocks[block].size);
  return memory->blocks[block].bytes != NULL;
}

void *lg_take(arena *from, size_t count, size_t size) {
  if (count > SIZE_MAX / 8 / size) return NULL;
  /* The spare line keeps arrays of one size off each other's cache sets, and shows ASan an overrun. */
  const size_t wanted = count * size;
  const size_t room = (divide_up(wanted, CACHE_LINE) + 1) * CACHE_LINE;
  arena_mark top = from->top;
  if (top.offset + room > from->blocks[top.block].size) {
    top = (arena_mark){top.block + (top.offset > 0), 0};
    if (top.block == ARENA_BLOCKS) return NULL;
    const size_t least = top.block ? 2 * from->blocks[top.block - 1].size : FIRST_BLOCK;
    if (room > from->blocks[top.block].size && !make_block(from, top.block, MAX(room + room / 4, least)))
      return NULL;
  }
  char *bytes = from->blocks[top.block].bytes + top.offset;
  ASAN_POISON_MEMORY_REGION(bytes, room);
  ASAN_UNPOISON_MEMORY_REGION(bytes, wanted);
  from->top = (arena_mark){top.block, top.offset + room};
  INVARIANT((uintptr_t)bytes % CACHE_LINE == 0 && from->top.offset <= from->blocks[top.block].size);
  return bytes;
}

void lg_release(arena *memory, arena_mark mark) {
  INVARIANT(!is_above(mark, memory->top));
  for (arena_mark at = mark; is_above(memory->top, at); at = (arena_mark){at.block + 1, 0})
    ASAN_POISON_MEMORY_REGION(
        memory->blocks[at.block].bytes + at.offset,
        (at.block < memory->top.block ? memory->blocks[at.block].size : memory->top.offset) - at.offset);
  memory->top = mark;
}

void lg_empty_arena(arena *memory, size_t expected) {
  lg_release(memory, (arena_mark){0, 0});
  if (expected > memory->blocks[0].size) (void)make_block(memory, 0, expected); /* only a hint */
}

void lg_free_arena(arena *memory) {
  for (size_t i = 0; i < ARENA_BLOCKS; i++) free(memory->blocks[i].bytes);
  memset(memory, 0, sizeof *memory);
}
