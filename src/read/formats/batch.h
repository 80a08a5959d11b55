/* The fast path for large files. Nearly all their elements are *plain*: an edge with two simple ids, or a
 * node with a simple id and two simple numbers. Each thread scans one piece of the window for those, and has
 * to guess where its first element starts. A piece is used only if the piece before it ended exactly there,
 * so a wrong guess only costs time. The general parser reads every element that is not plain. */
#pragma once

#include "read/formats/reader.h"

/* A small number, or a range of the window's bytes. */
typedef struct {
  uint32_t start, size; /* with the size IS_NUMBER, the start is the number */
} plain_id;

#define IS_NUMBER UINT32_MAX
#define NO_ID (UINT32_MAX - 1)

typedef struct {
  plain_id id;
  double x, y, z;
} plain_node;

typedef union {
  plain_id ends[2];
  plain_node node;
} plain_element;

typedef struct {
  /* Where the first element after `at` seems to start, or NULL. */
  const char *(*guess_start)(const char *at, const char *end);
  /* Reads the element at `at` and the separator after it. Returns where the next starts, or NULL if this one
   * is not plain. It may only read `how`, since several threads call it. */
  const char *(*scan)(const reader *r, const void *how, const char *at, plain_element *found);
  bool of_edges;
} plain_syntax;

/* Adds the plain elements from `*at` on, and stops at the first other one or at the end of the window. */
legible_status lg_take_plain_elements(reader *r, const char **at, const plain_syntax *syntax,
                                      const void *how);

void lg_free_batches(struct batches *all);

static inline plain_id id_between(const reader *r, const char *begin, const char *end) {
  const uint32_t number = small_number(slice_between(begin, end));
  return number != NONE ? (plain_id){number, IS_NUMBER}
                        : (plain_id){(uint32_t)(begin - r->file.text), (uint32_t)(end - begin)};
}
