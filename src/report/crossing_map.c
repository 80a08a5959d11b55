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
} crossed_piece;

typedef struct {
  uint32_t seen, kept[SAMPLE];
} reservoir;

/* -1 outside the picture. */
static int square_of(frame f, point a) {
  const point at = framed(f, a, MAP_SIDE);
  return is_in_picture(at, MAP_SIDE) ? (int)at.y * MAP_SIDE + (int)at.x : -1;
}

static void add_angle(crossing_map *map, double degrees, double weight) {
  map->angles[(int)lesser(degrees / 90 * ANGLE_BINS, ANGLE_BINS - 1)] += weight;
}

static void map_list(crossing_map *map, const layout_view *v, frame f) {
  for (const legible_crossing *c = v->crossings.items; c < v->crossings.items + v->crossings.count; c++) {
    const int square = square_of(f, (point){c->x, c->y});
    if (square >= 0) map->heat[square]++;
    if (!v->job.proper_angles || !c->is_touching) add_angle(map, isnan(c->angle) ? 0 : c->angle, 1);
  }
}

/* ---- Sampling ---- */

static meeting meeting_of(const layout_view *v, const crossed_piece *a, const crossed_piece *b) {
  const edge e = a->nodes, g = b->nodes;
  if (e.u == g.u || e.u == g.v || e.v == g.u || e.v == g.v) return APART;
  const meeting how = segments_meet(a->at.p, a->at.q, b->at.p, b->at.q);
  return v->job.proper_angles && how == TOUCHING ? APART : how;
}

static void add_pairs(crossing_map *map, const layout_view *v, frame f, const crossed_piece *pieces,
                      size_t count, int square, double weight) {
  for (const crossed_piece *a = pieces; a < pieces + count; a++)
    for (const crossed_piece *b = pieces; b < a; b++) {
      const meeting how = meeting_of(v, a, b);
      if (how == APART || square_of(f, how == CROSSING ? crossing_point(a->at, b->at)
                                                       : shared_part(a->at, b->at).p) != square)
        continue;
      map->heat[square] += weight;
      add_angle(map, acute_angle(a->at, b->at), weight);
    }
}

static void offer(reservoir *r, uint32_t piece, uint64_t *seed) {
  const uint64_t place = r->seen < SAMPLE ? r->seen : (next_random(seed) >> 32) * (r->seen + 1) >> 32;
  if (place < SAMPLE) r->kept[place] = piece;
  r->seen++;
}

/* Offers a piece to the sample of each square that it passes through, with a margin for rounding. */
static void offer_along(reservoir *squares, point a, point b, uint32_t piece, uint64_t *seed) {
  const double margin = 1e-6;
  for (int column = (int)(a.x - margin); column <= (int)(b.x + margin); column++) {
    const double run = b.x - a.x;
    const double from = run > margin ? greater(column - margin - a.x, 0) / run : 0;
    const double to = run > margin ? lesser(column + 1 + margin - a.x, run) / run : 1;
    const double first = a.y + from * (b.y - a.y), last = a.y + to * (b.y - a.y);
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
      ordered_ends e = in_point_order(at[0], at[1]);
      pieces[count] = (crossed_piece){e, nodes};
      if (lg_frame_segment(f, &e.p, &e.q, MAP_SIDE)) offer_along(squares, e.p, e.q, count++, &seed);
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
    crossed_piece sample[SAMPLE];
    for (uint32_t i = 0; i < kept; i++) sample[i] = pieces[r->kept[i]];
    add_pairs(map, v, f, sample, kept, square, (double)pairs_among(r->seen) / (double)pairs_among(kept));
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
