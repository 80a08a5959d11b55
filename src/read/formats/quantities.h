/* A node's position and size, and the attribute names under which files give them. */
#pragma once

#include "geometry/point.h"
#include "read/text/number.h"

struct reader;

enum { EXAMPLE_SIZE = 40 };

/* POSITION is x, y and perhaps z in one text. */
typedef enum {
  X,
  Y,
  Z,
  WIDTH,
  HEIGHT,
  RADIUS,
  QUANTITY_COUNT,
  POSITION = QUANTITY_COUNT,
  NO_QUANTITY
} quantity;

/* A node in the making. */
typedef struct {
  double of[QUANTITY_COUNT];
  unsigned given;           /* a bit for each quantity */
  bool is_chosen;           /* --x-column or --y-column gave the position */
  bool is_round;            /* its shape is named as an ellipse */
  bool is_rough;            /* or as neither that nor a box */
  char fault[EXAMPLE_SIZE]; /* a coordinate that was no number */
} quantities;

static inline unsigned quantity_bit(quantity q) {
  return 1U << q;
}

static inline void set_quantity(quantities *f, quantity q, double value) {
  f->of[q] = value;
  f->given |= quantity_bit(q);
}

static inline bool has_quantity(const quantities *f, quantity q) {
  return f->given >> q & 1;
}

static inline bool is_placed(const quantities *f) {
  return has_quantity(f, X) && has_quantity(f, Y);
}

/* Keeps the first text that it is given. */
void lg_keep_example(char example[EXAMPLE_SIZE], slice text);

/* Text that is absent or empty sets nothing. */
void lg_take_quantity(struct reader *r, quantities *f, quantity q, slice text);

/* "x,y" or "x,y,z", in any brackets, as Graphviz and Python write a position. */
void lg_take_position(quantities *f, slice text);

/* ---- Attributes that users name freely, of which several may look like a position ---- */

/* The better spelling comes first. */
typedef enum { CHOSEN_NAME, EXACT_NAME, OTHER_CASE, OTHER_SPELLING, ONE_TEXT, SPELLINGS } spelling;

typedef struct {
  quantity quantity;
  spelling spelling;
} meaning;

meaning lg_meaning_of(const struct reader *r, slice name);

typedef struct {
  quantities by[SPELLINGS];
  int stray_numbers;
} attribute_set;

void lg_take_attribute(struct reader *r, attribute_set *set, meaning what, slice name, slice text);

/* Counts the numbers of an attribute that means nothing to us. Two on one node may be its position. */
void lg_note_stray(struct reader *r, int *count, slice name, slice text);

/* Each quantity under its best spelling, or else its default. Those may be NULL. */
quantities lg_best_quantities(struct reader *r, const attribute_set *set, const attribute_set *defaults);

/* ---- Bends ---- */

/* The line between the ends of a path. */
typedef struct {
  point first, span;
  double allowance; /* for a point's distance from it, times its length */
} chord;

/* Graphviz saves even a straight edge as a spline, rounded to five digits. */
chord lg_chord_of(point first, point last, bool is_graphvizs);

static inline bool is_off_chord(chord c, point p) {
  return fabs(c.span.x * (p.y - c.first.y) - c.span.y * (p.x - c.first.x)) > c.allowance;
}

/* Whether the points of a path, in any notation of x, y pairs, leave its chord. */
bool lg_path_is_bent(slice path, bool is_graphvizs);
