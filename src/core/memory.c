#include "core/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#endif

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

void *lg_allocate(size_t count, size_t size) {
  if (count > SIZE_MAX / 2 / size) return NULL;
  /* Faulting in small pages costs more than most passes over the data, so large arrays ask for huge ones. */
  const size_t alignment = count * size >= HUGE_PAGE / 2 ? HUGE_PAGE : CACHE_LINE;
  const size_t bytes = divide_up(MAX(count * size, 1), alignment) * alignment;
  void *memory = aligned_alloc(alignment, bytes);
#ifdef MADV_HUGEPAGE
  if (memory && alignment == HUGE_PAGE) (void)madvise(memory, bytes, MADV_HUGEPAGE); /* only a hint */
#endif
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
  *capacity = wanted;
  return LEGIBLE_OK;
}

void *lg_take(arena *from, size_t count, size_t size) {
  if (from->used == ARENA_BLOCKS || count > SIZE_MAX / 4 / size) return NULL;
  void **bytes = &from->blocks[from->used].bytes;
  size_t *held = &from->blocks[from->used].size;
  const size_t wanted = count * size;
  if (!*bytes || *held < wanted) {
    /* A block that has had to grow once will again, so it gets headroom. */
    *held = *bytes ? wanted + wanted / 4 : wanted;
    free(*bytes);
    *bytes = lg_allocate(*held, 1);
    if (!*bytes) return NULL;
  }
  ASAN_POISON_MEMORY_REGION(*bytes, *held);
  ASAN_UNPOISON_MEMORY_REGION(*bytes, wanted);
  from->used++;
  return *bytes;
}

void lg_free_arena(arena *memory) {
  for (size_t i = 0; i < ARENA_BLOCKS; i++) free(memory->blocks[i].bytes);
  memset(memory, 0, sizeof *memory);
}
