/* Counts the crossings in each square of a picture, and in each range of angles. If there are few enough to
 * list, the counts are exact.
 *
 * Otherwise they are estimated. Each square keeps a uniform sample of the pieces that pass through it, from
 * the edges that have crossings. The crossings within the sample are then scaled up to all of the square's
 * pairs. For routes, this estimate counts only proper crossings. */
#include "report/crossing_map.h"

#include <stdlib.h>

#include "base/random.h"
#include "geometry/meeting.h"

enum { SAMPLE = 64, SQUARES = MAP_SIDE * MAP_SIDE };

typedef struct {
  ordered_ends at;
  edge nodes;
  point from, to; /* in the picture */
  float degrees;  /* of its slope */
} crossed_piece;

typedef struct {
  uint32_t seen, kept[SAMPLE];
} reservoir;

/* -1 outside the picture. */
static int square_of(frame f, point a) {
  const point at = framed(f, a, MAP_SIDE);
  return is_in_picture(at, MAP_SIDE) ? (int)at.y * MAP_SIDE + (int)at.x : -1;
}

static int bin_of_angle(double degrees) {
  return (int)lesser(degrees / 90 * ANGLE_BINS, ANGLE_BINS - 1);
}

static void map_list(crossing_map *map, const layout_view *v, frame f) {
  for (const legible_crossing *c = v->crossings.items; c < v->crossings.items + v->crossings.count; c++) {
    const int square = square_of(f, (point){c->x, c->y});
    if (square >= 0) map->heat[square]++;
    if (!v->job.proper_angles || !c->is_touching) map->angles[bin_of_angle(isnan(c->angle) ? 0 : c->angle)]++;
  }
}

/* ---- Sampling ---- */

/* A pair's outcome is the bin of its angle if it crosses in the square, or else one of these. */
enum { NOT_HERE = ANGLE_BINS, UNDECIDED, OUTCOMES };

typedef struct {
  const layout_view *layout;
  frame frame;
  int square;
  size_t count;
  crossed_piece pieces[SAMPLE];
  /* The part of each that is in the square, from its corner. A point p is `p . across - offset` away from its
   * line.
   */
  float from_x[SAMPLE], from_y[SAMPLE], to_x[SAMPLE], to_y[SAMPLE];
  float across_x[SAMPLE], across_y[SAMPLE], offset[SAMPLE], degrees[SAMPLE];
} square_sample;

static void cut_to_square(square_sample *s, size_t i) {
  const crossed_piece *piece = &s->pieces[i];
  const int row = s->square / MAP_SIDE, column = s->square % MAP_SIDE;
  const point a = {piece->from.x - column, piece->from.y - row};
  const point along = {piece->to.x - piece->from.x, piece->to.y - piece->from.y};
  double begin = 0, end = 1;
  for (int axis = 0; axis < 2; axis++) {
    const double start = axis ? a.y : a.x;
    const double run = axis ? along.y : along.x;
    if (run == 0) continue;
    begin = greater(begin, lesser(-start / run, (1 - start) / run));
    end = lesser(end, greater(-start / run, (1 - start) / run));
  }
  begin = lesser(begin, 1);
  end = greater(end, begin);
  const double length = distance(piece->from, piece->to);
  const double scale = length > 0 ? 1 / length : 0;
  s->from_x[i] = (float)(a.x + begin * along.x);
  s->from_y[i] = (float)(a.y + begin * along.y);
  s->to_x[i] = (float)(a.x + end * along.x);
  s->to_y[i] = (float)(a.y + end * along.y);
  s->across_x[i] = (float)(-along.y * scale);
  s->across_y[i] = (float)(along.x * scale);
  s->offset[i] = (float)((along.x * a.y - along.y * a.x) * scale);
  s->degrees[i] = piece->degrees;
}

/* Negative if the ends of piece k are on both sides of the line of piece i. */
static inline float sides_of_ends(const square_sample *s, size_t i, size_t k) {
  return (s->from_x[k] * s->across_x[i] + s->from_y[k] * s->across_y[i] - s->offset[i]) *
         (s->to_x[k] * s->across_x[i] + s->to_y[k] * s->across_y[i] - s->offset[i]);
}

/* Single precision decides the pairs whose ends are clear of each other's lines. The compiler vectorises
 * this. */
static void test_roughly(const square_sample *restrict s, size_t i, int32_t *restrict outcomes) {
  const float clear = 1e-6F, nudge = 1e-4F; /* which puts 45 degrees in the bin that it begins */
  for (size_t k = 0; k < i; k++) {
    const float one = sides_of_ends(s, i, k);
    const float other = sides_of_ends(s, k, i);
    const float sides = one > other ? one : other;
    const float degrees = 90 - fabsf(fabsf(s->degrees[i] - s->degrees[k]) - 90);
    const int32_t bin = (int32_t)(degrees * (ANGLE_BINS / 90.0F) + nudge);
    const int32_t unless_apart = sides < -clear ? MIN(bin, ANGLE_BINS - 1) : UNDECIDED;
    outcomes[k] = sides > clear ? NOT_HERE : unless_apart;
  }
}

static int32_t test_exactly(const square_sample *s, const crossed_piece *a, const crossed_piece *b) {
  const edge e = a->nodes, g = b->nodes;
  if (e.u == g.u || e.u == g.v || e.v == g.u || e.v == g.v) return NOT_HERE;
  const meeting how = segments_meet(a->at.p, a->at.q, b->at.p, b->at.q);
  if (how == APART || (how == TOUCHING && s->layout->job.proper_angles)) return NOT_HERE;
  const point at = how == CROSSING ? crossing_point(a->at, b->at) : shared_part(a->at, b->at).p;
  return square_of(s->frame, at) == s->square ? bin_of_angle(acute_angle(a->at, b->at)) : NOT_HERE;
}

static void add_pairs(crossing_map *map, square_sample *s, double weight) {
  enum { COPIES = 4 }; /* so that equal outcomes in a row do not wait for each other */
  uint32_t counts[OUTCOMES][COPIES] = {0};
  for (size_t i = 0; i < s->count; i++) cut_to_square(s, i);
  for (size_t i = 1; i < s->count; i++) {
    int32_t outcomes[SAMPLE];
    test_roughly(s, i, outcomes);
    for (size_t k = 0; k < i; k++) {
      if (outcomes[k] == UNDECIDED) outcomes[k] = test_exactly(s, &s->pieces[i], &s->pieces[k]);
      counts[outcomes[k]][k % COPIES]++;
    }
  }
  for (int bin = 0; bin < ANGLE_BINS; bin++)
    for (int copy = 0; copy < COPIES; copy++) {
      map->angles[bin] += weight * counts[bin][copy];
      map->heat[s->square] += weight * counts[bin][copy];
    }
}

static void offer(reservoir *r, uint32_t piece, uint64_t *seed) {
  const uint64_t slot = r->seen < SAMPLE ? r->seen : (next_random(seed) >> 32) * (r->seen + 1) >> 32;
  if (slot < SAMPLE) r->kept[slot] = piece;
  r->seen++;
}

/* Offers a piece to the sample of each square that it passes through, with a margin for rounding. */
static void offer_along(reservoir *squares, point a, point b, uint32_t piece, uint64_t *seed) {
  const double margin = 1e-6;
  for (int column = (int)(a.x - margin); column <= (int)(b.x + margin); column++) {
    const double run = b.x - a.x;
    const double from = run > margin ? greater(column - margin - a.x, 0) / run : 0;
    const double to = run > margin ? lesser(column + 1 + margin - a.x, run) / run : 1;
    const double first = a.y + from * (b.y - a.y);
    const double last = a.y + to * (b.y - a.y);
    for (int row = (int)(lesser(first, last) - margin); row <= (int)(greater(first, last) + margin); row++)
      offer(&squares[row * MAP_SIDE + column], piece, seed);
  }
}

static void offer_pieces(reservoir *squares, crossed_piece *pieces, const layout_view *v, frame f) {
  uint32_t count = 0;
  uint64_t seed = 0;
  for (uint32_t route = 0; route < edge_count_of(v); route++)
    for (uint32_t i = 1; v->detail[LEGIBLE_PER_EDGE_CROSSINGS][route] > 0 && i <= pieces_in(&v->job, route);
         i++) {
      point at[2];
      const edge nodes = piece_ends(&v->job, first_piece_of(&v->job, route) + i - 1, at);
      const ordered_ends e = in_point_order(at[0], at[1]);
      point from = e.p, to = e.q;
      if (!lg_frame_segment(f, &from, &to, MAP_SIDE)) continue;
      pieces[count] = (crossed_piece){e, nodes, from, to, (float)(slope_of(e.p, e.q) / (double)DEGREE)};
      offer_along(squares, from, to, count++, &seed);
    }
}

static bool map_sample(crossing_map *map, const layout_view *v, frame f) {
  reservoir *squares = calloc(SQUARES, sizeof *squares);
  crossed_piece *pieces = calloc(piece_count(&v->job) + 1, sizeof *pieces);
  const bool has_room = squares && pieces;
  if (has_room) offer_pieces(squares, pieces, v, f);
  for (int square = 0; has_room && square < SQUARES; square++) {
    const reservoir *r = &squares[square];
    const uint32_t kept = MIN(r->seen, SAMPLE);
    if (kept < 2) continue;
    square_sample sample = {v, f, square, kept};
    for (uint32_t i = 0; i < kept; i++) sample.pieces[i] = pieces[r->kept[i]];
    add_pairs(map, &sample, (double)pairs_among(r->seen) / (double)pairs_among(kept));
  }
  free(squares);
  free(pieces);
  return has_room;
}

bool lg_map_crossings(crossing_map *map, const layout_view *v, frame f) {
  memset(map, 0, sizeof *map);
  map->sampled = !v->crossings.items;
  if (!map->sampled) map_list(map, v, f);
  return !map->sampled || map_sample(map, v, f);
}
