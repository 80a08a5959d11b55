/* The fast path for large files. Nearly all their elements are *plain*: an edge with two simple ids, or a
 * node with a simple id and some simple numbers. The general parser reads every other element. A window's
 * plain elements are taken in three steps:
 *
 *  1. Threads scan pieces of the window and look up their ids, while one reads the next window. Each has to
 *     guess where its first element starts. A piece is used only if the piece before it ended exactly there,
 *     so a wrong guess only costs time.
 *  2. One thread names the ids that were new, in the order of the file.
 *  3. Threads store the pieces. */
#pragma once

#include "read/formats/reader.h"

/* A small number, or a range of the window's bytes. */
typedef struct {
  uint32_t start, size; /* with the size IS_NUMBER, the start is the number */
} plain_id;

#define IS_NUMBER UINT32_MAX
#define NO_ID (UINT32_MAX - 1) /* a node that is known by its index */

/* A format that stores its own elements may have other marks. */
enum { MARK_ROUND = 1 };

typedef struct {
  uint32_t name; /* which the scan leaves unset */
  uint8_t given; /* a bit for each quantity */
  uint8_t marks;
  double of[QUANTITY_COUNT];
} plain_node;

typedef struct {
  bool is_edge;
  uint8_t edge_marks;
  plain_id ids[2]; /* a node has only the first */
  plain_node node;
} plain_element;

/* The elements of one piece, with their names. */
typedef struct {
  plain_node *nodes;
  uint32_t *ends;
  uint8_t *edge_marks;
  size_t node_count, edge_count;
  size_t first_node, first_edge; /* among those of the batch */
} plain_run;

typedef struct {
  const plain_run *runs;
  size_t run_count, node_count, edge_count;
  int threads;
} plain_batch;

typedef struct {
  /* Where the first element after `at` seems to start, or NULL. */
  const char *(*guess_start)(const char *at, const char *end);
  /* Reads the element at `at` and the separator after it. Returns where the next starts, or NULL if this one
   * is not plain. It may only read `how`, since several threads call it. */
  const char *(*scan)(const reader *r, const void *how, const char *at, plain_element *found);
  /* If this is NULL, the nodes must have positions, and all is added to the reader. */
  legible_status (*store)(const void *how, const plain_batch *batch);
} plain_syntax;

/* Adds the plain elements from `*at` on, and stops at the first other one or at the end of the window. */
legible_status lg_take_plain_elements(reader *r, const char **at, const plain_syntax *syntax,
                                      const void *how);

void lg_free_batches(struct batches *all);

/* ---- For the scans ---- */

static inline plain_id id_between(const reader *r, const char *begin, const char *end) {
  const uint32_t number = small_number(slice_between(begin, end));
  return number != NONE ? (plain_id){number, IS_NUMBER}
                        : (plain_id){(uint32_t)(begin - r->file.text), (uint32_t)(end - begin)};
}

static inline void start_plain_edge(plain_element *e) {
  e->is_edge = true;
  e->edge_marks = 0;
}

static inline plain_node *start_plain_node(plain_element *e) {
  e->is_edge = false;
  e->ids[0] = (plain_id){0, NO_ID};
  e->node.given = e->node.marks = 0;
  return &e->node;
}

/* Returns where the value goes. */
static inline double *give_quantity(plain_node *node, quantity q) {
  node->given |= (uint8_t)quantity_bit(q);
  return &node->of[q];
}

/* Until the reader has seen a decimal point, or been told of it, a number with one must go through it. */
static inline const char *scan_plain_number(const reader *r, const char *at, const char *limit,
                                            double *value) {
  const char *end = lg_scan_real(at, limit, value);
  const bool takes_points =
      r->mark_examples[POINT][0] || r->mark_examples[DOUBTFUL_POINT][0] || r->given_mark == POINT;
  return end && (takes_points || !memchr(at, '.', (size_t)(end - at))) ? end : NULL;
}

/* False unless the text is one such number, and the node lacked this quantity. The text need not be in the
 * file. */
static inline bool take_plain_quantity(const reader *r, plain_node *node, quantity q, slice text) {
  const char *end = text.at + text.size;
  return !(node->given & quantity_bit(q)) &&
         scan_plain_number(r, text.at, end, give_quantity(node, q)) == end;
}

static inline bool has_plain_position(const plain_node *node) {
  return node->given & quantity_bit(X) && node->given & quantity_bit(Y);
}
