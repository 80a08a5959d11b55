#include "read/text/names.h"

#include "base/random.h"

enum { SMALL_TABLE = 1 << 16 }; /* slots; up to here a table fits in the cache, and may be sparser */

static uint64_t four_bytes(const uint8_t *at) {
  return at[0] | (uint64_t)at[1] << 8 | (uint64_t)at[2] << 16 | (uint64_t)at[3] << 24;
}

/* Up to eight bytes. Two loads that may overlap, or three bytes that may repeat, hold every byte at its own
 * offset. */
static inline uint64_t word_of(const char *text, size_t size) {
  if (size == 0) return 0;
  const uint8_t *bytes = (const uint8_t *)text;
  const size_t last = size - 1;
  if (size < 4)
    return bytes[0] | (uint64_t)bytes[last / 2] << (8 * (last / 2)) | (uint64_t)bytes[last] << (8 * last);
  return four_bytes(bytes) | four_bytes(bytes + last - 3) << (8 * (last - 3));
}

__attribute__((noinline)) uint64_t lg_hash_text(slice text) {
  uint64_t hash = text.size;
  for (size_t i = 0; i < text.size; i += 8)
    hash = scramble(hash ^ word_of(text.at + i, MIN(8, text.size - i)));
  return hash;
}

/* Most ids fit in a key, and comparing those never has to leave the table. */
name_key lg_key_of(slice text) {
  if (text.size <= 8) return (name_key){word_of(text.at, text.size), 0};
  if (text.size > 12) return (name_key){lg_hash_text(text), HASHED};
  return (name_key){word_of(text.at, 8),
                    (uint32_t)(word_of(text.at + text.size - 4, 4) >> (8 * (12 - text.size)))};
}

static __attribute__((noinline)) bool is_named(const names *all, uint32_t name, slice text) {
  return strncmp(text_of(all, name), text.at, text.size) == 0 && !text_of(all, name)[text.size];
}

static inline name_slot *slot_for(const names *all, slice text, name_key key) {
  INVARIANT((all->slot_count & (all->slot_count - 1)) == 0);
  INVARIANT(2 * all->hashed_count <= all->slot_count); /* so there is an empty slot to stop at */
  for (size_t i = first_slot(key);; i++) {
    name_slot *slot = &all->slots[i & (all->slot_count - 1)];
    const bool has_key = slot->head == key.head && slot->tail == key.tail;
    if (!slot->name || (has_key && (key.tail != HASHED || is_named(all, slot->name - 1, text)))) return slot;
  }
}

/* Makes a table of `count` slots for the names that there are now. */
static legible_status rehash(names *all, size_t count) {
  name_slot *slots = lg_allocate(count, sizeof *slots);
  if (!slots) return LEGIBLE_NO_MEMORY;
  memset(slots, 0, count * sizeof *slots);
  all->hashed_count = 0;
  for (size_t old = 0; old < all->slot_count; old++) {
    if (!all->slots[old].name || all->slots[old].name > all->count) continue;
    all->hashed_count++;
    size_t i = first_slot((name_key){all->slots[old].head, all->slots[old].tail});
    while (slots[i & (count - 1)].name) i++;
    slots[i & (count - 1)] = all->slots[old];
  }
  free(all->slots);
  all->slots = slots;
  all->slot_count = count;
  return LEGIBLE_OK;
}

static legible_status add_text(names *all, slice text, uint32_t *name) {
  if (all->count == NONE - 1) return LEGIBLE_NO_MEMORY;
  RESERVE(all->starts, all->capacity, all->count + 1);
  all->starts[all->count] = all->text.size;
  TRY(append(&all->text, text.at, text.size));
  all->text.size++;
  *name = (uint32_t)all->count++;
  return LEGIBLE_OK;
}

uint32_t lg_find_by_key(const names *all, slice text, name_key key) {
  return all->slot_count ? slot_for(all, text, key)->name - 1 : NONE;
}

legible_status lg_intern_by_key(names *all, slice text, name_key key, uint32_t *name) {
  *name = lg_find_by_key(all, text, key);
  if (*name != NONE) return LEGIBLE_OK;
  if (2 * all->hashed_count >= all->slot_count)
    TRY(rehash(all, all->slot_count < SMALL_TABLE ? MAX(4 * all->slot_count, 256) : 2 * all->slot_count));
  TRY(add_text(all, text, name));
  INVARIANT(slot_for(all, text, key)->name == 0);
  *slot_for(all, text, key) = (name_slot){key.head, key.tail, *name + 1};
  all->hashed_count++;
  return LEGIBLE_OK;
}

static legible_status intern_by_hash(names *all, slice text, uint32_t *name) {
  return lg_intern_by_key(all, text, lg_key_of(text), name);
}

/* The table has 2^8, 2^12, ... or SMALL_NUMBERS entries. It comes from calloc(), so that only the pages in
 * use cost memory. */
static legible_status make_room_for(names *all, uint64_t number) {
  size_t count = SMALL_NUMBERS;
  while (count / 16 > MAX(number, 255)) count /= 16;
  uint32_t *table = calloc(count, sizeof *table);
  if (!table) return LEGIBLE_NO_MEMORY;
  if (all->number_count) memcpy(table, all->by_number, all->number_count * sizeof *table);
  free(all->by_number);
  all->by_number = table;
  all->number_count = count;
  return LEGIBLE_OK;
}

legible_status lg_intern_new_number(names *all, uint64_t number, uint32_t *name) {
  char digits[DECIMAL_SIZE];
  if (number >= SMALL_NUMBERS) return intern_by_hash(all, decimal(digits, number), name);
  if (number >= all->number_count) TRY(make_room_for(all, number));
  TRY(add_text(all, decimal(digits, number), name));
  INVARIANT(number < all->number_count && all->by_number[number] == 0);
  all->by_number[number] = *name + 1;
  return LEGIBLE_OK;
}

legible_status lg_intern(names *all, slice text, uint32_t *name) {
  const uint32_t number = small_number(text);
  return number == NONE ? intern_by_hash(all, text, name) : intern_number(all, number, name);
}

uint32_t lg_find_name(const names *all, slice text) {
  const uint32_t number = small_number(text);
  return number != NONE ? find_number(all, number) : lg_find_by_key(all, text, lg_key_of(text));
}

legible_status lg_keep_first_names(names *all, size_t count) {
  INVARIANT(count <= all->count);
  const names before = *all;
  bool any_is_hashed = false;
  for (uint32_t name = (uint32_t)count; name < before.count; name++)
    any_is_hashed |= small_number(name_of(all, name)) == NONE;
  all->count = count;
  if (any_is_hashed && rehash(all, all->slot_count) != LEGIBLE_OK) {
    *all = before;
    return LEGIBLE_NO_MEMORY;
  }
  for (uint32_t name = (uint32_t)count; name < before.count; name++) {
    const uint32_t number = small_number(name_of(&before, name));
    if (number != NONE) all->by_number[number] = 0;
  }
  if (count < before.count) all->text.size = all->starts[count];
  return LEGIBLE_OK;
}

void lg_close_names(names *all) {
  free(all->slots);
  free(all->by_number);
  *all = (names){all->text, all->starts, all->count, all->capacity};
}

void lg_free_names(names *all) {
  lg_close_names(all);
  free(all->text.bytes);
  free(all->starts);
  *all = (names){0};
}
