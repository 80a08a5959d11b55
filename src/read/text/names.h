/* Interns ids: each distinct text gets a number, in order of first appearance. */
#pragma once

#include <stdlib.h>

#include "read/text/buffer.h"
#include "read/text/number.h"

#define NONE UINT32_MAX

static inline void set_all_to_none(uint32_t *items, size_t count) {
  memset(items, 0xFF, count * sizeof *items);
}

enum { SMALL_NUMBERS = 1 << 24 }; /* ids below this index a table, and are never hashed */

/* The bytes of a name that has up to 12, and otherwise a hash of them, with HASHED as the tail. */
typedef struct {
  uint64_t head;
  uint32_t tail;
} name_key;

#define HASHED UINT32_C(0xFFFFFF00) /* which no text has as its tail, for a NUL would come first */

typedef struct {
  uint64_t head;
  uint32_t tail;
  uint32_t name; /* plus 1; 0 in an empty slot */
} name_slot;

typedef struct {
  buffer text; /* each name, then a NUL */
  size_t *starts;
  size_t count, capacity;
  name_slot *slots;
  size_t slot_count, hashed_count; /* the first is a power of two */
  uint32_t *by_number;             /* each small number's name, plus 1 */
  size_t number_count;
} names;

/* The small number that a text spells plainly, or NONE. */
static inline uint32_t small_number(slice text) {
  if (text.size == 0 || text.size > 8 || (text.size > 1 && *text.at == '0')) return NONE;
  uint32_t number = 0;
  for (size_t i = 0; i < text.size; i++) {
    if (!is_digit(text.at[i])) return NONE;
    number = number * 10 + (uint32_t)(text.at[i] - '0');
  }
  return number < SMALL_NUMBERS ? number : NONE;
}

uint64_t lg_hash_text(slice text);

static inline uint32_t find_number(const names *all, uint64_t number) {
  return number < all->number_count ? all->by_number[number] - 1 : NONE;
}

legible_status lg_intern_new_number(names *all, uint64_t number, uint32_t *name);

static inline legible_status intern_number(names *all, uint64_t number, uint32_t *name) {
  *name = find_number(all, number);
  return *name != NONE ? LEGIBLE_OK : lg_intern_new_number(all, number, name);
}

legible_status lg_intern(names *all, slice text, uint32_t *name);
uint32_t lg_find_name(const names *all, slice text); /* NONE if it is not there */

/* The same for a text that is no small number, in steps, so that a batch's cache misses can overlap. Several
 * threads may look names up while none adds one. */
name_key lg_key_of(slice text);
uint32_t lg_find_by_key(const names *all, slice text, name_key key);
legible_status lg_intern_by_key(names *all, slice text, name_key key, uint32_t *name);

static inline size_t first_slot(name_key key) {
  const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15); /* the multiplier of Fibonacci hashing */
  const uint64_t mixed = (key.head ^ key.head >> 29) * golden_ratio + key.tail;
  return (size_t)((mixed ^ mixed >> 32) * golden_ratio >> 32);
}

/* GCC drops a call that only prefetches, unless it is inlined first. */
#define PREFETCHER static inline __attribute__((always_inline))

PREFETCHER void prefetch_key(const names *all, name_key key) {
  if (all->slot_count) __builtin_prefetch(&all->slots[first_slot(key) & (all->slot_count - 1)]);
}

PREFETCHER void prefetch_number(const names *all, uint32_t number) {
  if (number < all->number_count) __builtin_prefetch(&all->by_number[number]);
}

void lg_close_names(names *all); /* keeps only the texts */
void lg_free_names(names *all);

/* Forgets all but the first `count` names. */
legible_status lg_keep_first_names(names *all, size_t count);

static inline const char *text_of(const names *all, uint32_t name) {
  return all->text.bytes + all->starts[name];
}

static inline slice name_of(const names *all, uint32_t name) {
  const size_t end = name + 1 < all->count ? all->starts[name + 1] : all->text.size;
  return (slice){text_of(all, name), end - all->starts[name] - 1};
}

typedef struct {
  uint32_t *items;
  size_t count, capacity;
} name_list;

static inline legible_status push_name(name_list *list, uint32_t name) {
  RESERVE(list->items, list->capacity, list->count + 1);
  list->items[list->count++] = name;
  return LEGIBLE_OK;
}

static inline legible_status push_names(name_list *list, uint32_t first, uint32_t second) {
  TRY(push_name(list, first));
  return push_name(list, second);
}

static inline void empty_list(name_list *list) {
  free(list->items);
  *list = (name_list){0};
}
