/* Interns ids: each distinct text gets a number, in order of first appearance. */
#pragma once

#include "read/text.h"

#define NONE UINT32_MAX

typedef struct {
  uint64_t key;  /* the bytes of a short name, or a hash of a long one */
  uint32_t name; /* plus 1; 0 in an empty slot */
} name_slot;

typedef struct {
  buffer text; /* each name, then a NUL */
  size_t *starts;
  size_t count, capacity;
  name_slot *slots;
  size_t slot_count; /* a power of two */
} names;

legible_status lg_intern(names *all, slice text, uint32_t *name);
uint32_t lg_find_name(const names *all, slice text); /* NONE if it is not there */
void lg_close_names(names *all);                     /* keeps only the texts */
void lg_free_names(names *all);

static inline const char *text_of(const names *all, uint32_t name) {
  return all->text.bytes + all->starts[name];
}
