#include "read/text/names.h"

#include "base/random.h"

enum { SMALL_TABLE = 1 << 16 }; /* slots; up to here a table fits in the cache, and may be sparser */

#define HASHED (UINT64_C(1) << 63)                /* set in a key that is a hash, and not the text itself */
#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15) /* the multiplier of Fibonacci hashing */

__attribute__((noinline)) uint64_t lg_hash_text(slice text) {
  uint64_t key = text.size;
  for (size_t i = 0; i < text.size; i += 8) {
    uint64_t word = 0;
    memcpy(&word, text.at + i, MIN(8, text.size - i));
    key = scramble(key ^ word);
  }
  return key | HASHED;
}

static uint64_t four_bytes(const uint8_t *at) {
  return at[0] | (uint64_t)at[1] << 8 | (uint64_t)at[2] << 16 | (uint64_t)at[3] << 24;
}

/* Most ids have under eight bytes, and comparing those never has to leave the table. */
static inline uint64_t key_of(slice text) {
  if (text.size >= 8) return lg_hash_text(text);
  if (text.size == 0) return 0;
  /* Two loads that may overlap, or three bytes that may repeat, hold every byte at its own offset. */
  const uint8_t *bytes = (const uint8_t *)text.at;
  const size_t last = text.size - 1;
  if (text.size < 4)
    return bytes[0] | (uint64_t)bytes[last / 2] << (8 * (last / 2)) | (uint64_t)bytes[last] << (8 * last);
  return four_bytes(bytes) | four_bytes(bytes + last - 3) << (8 * (last - 3));
}

static __attribute__((noinline)) bool is_named(const names *all, uint32_t name, slice text) {
  return strncmp(text_of(all, name), text.at, text.size) == 0 && !text_of(all, name)[text.size];
}

static size_t first_slot(uint64_t key) {
  return (size_t)((key ^ key >> 29) * GOLDEN_RATIO >> 32);
}

static inline name_slot *slot_for(const names *all, slice text, uint64_t key) {
  INVARIANT((all->slot_count & (all->slot_count - 1)) == 0);
  INVARIANT(2 * all->hashed_count <= all->slot_count); /* so there is an empty slot to stop at */
  for (size_t i = first_slot(key);; i++) {
    name_slot *slot = &all->slots[i & (all->slot_count - 1)];
    if (!slot->name || (slot->key == key && (!(key & HASHED) || is_named(all, slot->name - 1, text))))
      return slot;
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
    size_t i = first_slot(all->slots[old].key);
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

static legible_status intern_by_hash(names *all, slice text, uint32_t *name) {
  const uint64_t key = key_of(text);
  *name = all->slot_count ? slot_for(all, text, key)->name - 1 : NONE;
  if (*name != NONE) return LEGIBLE_OK;
  if (2 * all->hashed_count >= all->slot_count)
    TRY(rehash(all, all->slot_count < SMALL_TABLE ? MAX(4 * all->slot_count, 256) : 2 * all->slot_count));
  TRY(add_text(all, text, name));
  INVARIANT(slot_for(all, text, key)->name == 0);
  *slot_for(all, text, key) = (name_slot){key, *name + 1};
  all->hashed_count++;
  return LEGIBLE_OK;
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
  if (number != NONE) return number < all->number_count ? all->by_number[number] - 1 : NONE;
  return all->slot_count ? slot_for(all, text, key_of(text))->name - 1 : NONE;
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
