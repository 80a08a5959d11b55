#include "read/formats/svg/nearest_ends.h"

enum { ON_A_BORDER = 2, FIRST_REACH = 16 }; /* distances */

legible_status lg_open_end_finder(end_finder *f, reader *r, const svg_item *const *items) {
  input *in = r->input;
  tree_shape *shapes;
  uint32_t count = 0;
  *f = (end_finder){r};
  TAKE(&in->scratch, f->outlines, in->record_count);
  TAKE(&in->scratch, shapes, in->record_count);
  for (uint32_t id = 0; id < in->record_count; id++) {
    node_record *o = &f->outlines[id];
    *o = in->records[id];
    if (items && is_box(items[id]->unpainted) && !is_box(items[id]->outline)) {
      /* An edge stops at an outline even if that is hidden. */
      const point centre = centre_of(items[id]->unpainted);
      const point size = size_of_box(items[id]->unpainted);
      *o = (node_record){centre.x, centre.y, NAN, size.x, size.y, .flags = o->flags};
    }
    if (!isnan(o->x + o->y)) shapes[count++] = (tree_shape){centre_of_record(o), half_of(o), id, true};
  }
  return lg_make_box_tree(&f->tree, shapes, count, &in->scratch);
}

/* A path stops short of its node by the length of its arrowhead, and may then be nearer to a group that it
 * has just entered. So a group is no end if the path has crossed its border. A shape such as a diamond lies
 * well inside its box, so depth in a node counts for less than a gap. */
static double distance_to_outline(const node_record *r, point at, point other_end) {
  const point centre = centre_of_record(r), half = half_of(r);
  const double gap = r->is_round ? (hypot((at.x - centre.x) / half.x, (at.y - centre.y) / half.y) - 1) *
                                       lesser(half.x, half.y)
                                 : gap_to(box_at(centre, half), at);
  if (!(r->flags & IS_CLUSTER)) return gap > 0 ? gap : -gap / 4;
  return gap < -ON_A_BORDER && gap_to(box_at(centre, half), other_end) > ON_A_BORDER ? DBL_MAX : fabs(gap);
}

typedef struct {
  const node_record *outlines;
  point at, other_end;
  uint32_t left_out, nearest;
  double least;
} end_search;

/* Of equally near outlines, the first wins. */
static void consider_outline(void *data, const tree_shape *found) {
  end_search *s = data;
  const double gap = distance_to_outline(&s->outlines[found->index], s->at, s->other_end);
  const bool is_nearer = gap < s->least || (gap == s->least && found->index < s->nearest);
  if (!is_nearer || found->index == s->left_out) return;
  s->least = gap;
  s->nearest = found->index;
}

/* The search widens until it has reached further than the nearest outline, or has met them all. */
static legible_status find_end(end_finder *f, point at, point other_end, uint32_t left_out, uint32_t *id) {
  end_search s = {f->outlines, at, other_end, left_out, NONE, INFINITY};
  double reach = FIRST_REACH;
  for (;;) {
    const probe around = lg_box_probe(at, (point){reach, reach});
    const size_t met = lg_search_boxes(&f->tree, &around, consider_outline, &s);
    if (s.least <= reach || met == f->tree.form.count || reach > 4 * LARGEST_COORDINATE) break;
    reach = lesser(s.least, 4 * reach);
  }
  if (s.nearest == NONE) return REFUSE(f->reader, "there is an edge, but no node for it to end on");
  f->widest_gap = greater(f->widest_gap, s.least);
  *id = s.nearest;
  return LEGIBLE_OK;
}

legible_status lg_find_svg_start(end_finder *f, const point points[3], uint32_t *id) {
  return find_end(f, points[0], points[1], NONE, id);
}

/* A path may stop so far short of a group that both its ends are nearest to one node. Unlike a self loop, it
 * does not come back to that node. */
legible_status lg_find_svg_ends(end_finder *f, const point points[3], uint32_t ends[2]) {
  for (int end = 0; end < 2; end++) TRY(find_end(f, points[end], points[!end], NONE, &ends[end]));
  const node_record *r = &f->reader->input->records[ends[0]];
  if (ends[0] != ends[1] || f->reader->input->record_count == 1) return LEGIBLE_OK;
  double gaps[3];
  for (int i = 0; i < 3; i++) gaps[i] = gap_to(box_at(centre_of_record(r), half_of(r)), points[i]);
  const int far = gaps[1] > gaps[0];
  if (gaps[far] <= greater(gaps[ROUTE_MIDDLE], 0) + ON_A_BORDER) return LEGIBLE_OK;
  return find_end(f, points[far], points[!far], ends[far], &ends[far]);
}
