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

typedef struct {
  uint64_t key;  /* the bytes of a short name, or a hash of a long one */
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

legible_status lg_intern_new_number(names *all, uint64_t number, uint32_t *name);

static inline legible_status intern_number(names *all, uint64_t number, uint32_t *name) {
  *name = number < all->number_count ? all->by_number[number] - 1 : NONE;
  return *name != NONE ? LEGIBLE_OK : lg_intern_new_number(all, number, name);
}

legible_status lg_intern(names *all, slice text, uint32_t *name);
uint32_t lg_find_name(const names *all, slice text); /* NONE if it is not there */
void lg_close_names(names *all);                     /* keeps only the texts */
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
