/* Makes the groups and labels of a layout that is read as drawn, from its records. */
#include "core/box_tree.h"
#include "read/join/join.h"

typedef struct {
  reader *reader;
  layout_arrays *out;
  const node_record *records;
  const uint32_t *record_of, *node_of;
  uint32_t *group_at; /* each record: the group that it is, or NONE */
  uint32_t *holder;   /* each record: the record of the group that holds it, or NONE */
} assembly;

/* ---- Groups ---- */

static bool has_box(const node_record *r) {
  return (r->flags & (IS_GROUP | IS_HIDDEN)) == IS_GROUP && !r->is_unframed && !isnan(r->x) &&
         is_length(r->width) && is_length(r->height);
}

static double area_of(const node_record *r) {
  return r->width * r->height;
}

static void offer_holder(const assembly *a, uint32_t member, uint32_t group) {
  uint32_t *best = &a->holder[member];
  if (*best == NONE || area_of(&a->records[group]) < area_of(&a->records[*best])) *best = group;
}

/* A group with no box hands its members to the group around it. Of several groups, the smallest holds. */
static legible_status hold_as_listed(const assembly *a) {
  input *in = a->reader->input;
  const uint32_t *pairs = in->members.items, *past = pairs + in->members.count;
  uint32_t *parent;
  TAKE(&in->scratch, parent, in->record_count);
  set_all_to_none(parent, in->record_count);
  for (const uint32_t *p = pairs; p < past; p += 2)
    if (a->record_of[p[0]] != NONE) parent[a->record_of[p[0]]] = a->record_of[p[1]];
  for (const uint32_t *p = pairs; p < past; p += 2) {
    uint32_t group = a->record_of[p[1]];
    for (int depth = 0; group != NONE && !has_box(&a->records[group]); depth++)
      group = depth < DEEPEST_NESTING ? parent[group] : NONE;
    if (group != NONE && a->record_of[p[0]] != NONE) offer_holder(a, a->record_of[p[0]], group);
  }
  return LEGIBLE_OK;
}

typedef struct {
  const assembly *assembly;
  uint32_t member;
} holder_search;

/* A node is in the smallest group around its centre, and a group in the smallest larger one around all of it.
 * Of equal groups, the first holds. */
static void consider_holder(void *data, const tree_shape *found) {
  const holder_search *s = data;
  const node_record *records = s->assembly->records;
  const node_record *member = &records[s->member];
  const node_record *group = &records[found->index];
  const point half = has_box(member) ? half_of(member) : (point){0, 0};
  if (!is_within(centre_of_record(member), half, found->at, found->half)) return;
  if (has_box(member) && area_of(group) <= area_of(member)) return;
  uint32_t *best = &s->assembly->holder[s->member];
  if (*best != NONE && area_of(group) == area_of(&records[*best])) *best = MIN(*best, found->index);
  offer_holder(s->assembly, s->member, found->index);
}

static legible_status hold_by_position(const assembly *a) {
  input *in = a->reader->input;
  tree_shape *groups;
  uint32_t count = 0;
  TAKE(&in->scratch, groups, in->record_count);
  for (uint32_t i = 0; i < in->record_count; i++)
    if (has_box(&a->records[i]))
      groups[count++] = (tree_shape){centre_of_record(&a->records[i]), half_of(&a->records[i]), i, true};
  box_tree tree;
  TRY(lg_make_box_tree(&tree, groups, count, &in->scratch));
  for (uint32_t i = 0; i < in->record_count; i++) {
    const probe centre = lg_box_probe(centre_of_record(&a->records[i]), (point){0, 0});
    lg_search_boxes(&tree, &centre, consider_holder, &(holder_search){a, i});
  }
  return LEGIBLE_OK;
}

static uint32_t group_around(const assembly *a, size_t record) {
  return a->holder[record] == NONE ? NONE : a->group_at[a->holder[record]];
}

static legible_status check_nesting(const assembly *a, uint32_t record) {
  for (int depth = 0; record != NONE; record = a->holder[record])
    if (++depth > DEEPEST_NESTING)
      return REFUSE(a->reader, "groups hold themselves, or their nesting is over the limit of %d",
                    DEEPEST_NESTING);
  return LEGIBLE_OK;
}

/* A group that has no box, but that an edge ends on, is kept with no size. */
static legible_status make_groups(const assembly *a) {
  input *in = a->reader->input;
  layout_arrays *out = a->out;
  uint32_t count = 0;
  for (size_t i = 0; i < in->record_count; i++) {
    const node_record *r = &a->records[i];
    const bool is_node = a->node_of[i] != NONE;
    a->group_at[i] = NONE;
    if (has_box(r) || (r->flags & IS_GROUP && is_node)) a->group_at[i] = count++;
    if (has_box(r) && !is_node && !(r->flags & IS_CLUSTER)) a->reader->groups--; /* not left out after all */
  }
  TRY(lg_size_groups(out, count));
  if (count) TRY(in->members.count ? hold_as_listed(a) : hold_by_position(a));
  for (uint32_t i = 0; count && i < in->record_count; i++) {
    const node_record *r = &a->records[i];
    if (a->node_of[i] != NONE) out->group_of[a->node_of[i]] = group_around(a, i);
    if (a->group_at[i] == NONE) continue;
    TRY(check_nesting(a, i));
    const char *id = text_of(&in->names, r->label != NONE ? r->label : r->id);
    if (!(greater(fabs(r->x), fabs(r->y)) <= LARGEST_COORDINATE))
      return REFUSE(a->reader, "the centre of group \"%.80s\" is over the limit of 1e100", id);
    char *copy;
    TAKE(&out->group_ids, copy, strlen(id) + 1);
    memcpy(copy, id, strlen(id) + 1);
    out->groups[a->group_at[i]] = (legible_group){
        r->x,          r->y, has_box(r) ? r->width : 0, has_box(r) ? r->height : 0, group_around(a, i),
        a->node_of[i], copy};
  }
  return LEGIBLE_OK;
}

/* ---- Labels ---- */

/* Where the first piece of an edge leaves its source. It is found by bisection. If the piece starts outside,
 * that is its start. */
static point exit_of(const layout_arrays *out, uint32_t link) {
  const uint32_t *ends = out->ends + 2 * (size_t)link;
  const point centre = point_in(out->xy, ends[0]);
  point inside = out->route_starts ? point_in(out->route_points, out->route_starts[link]) : centre;
  point outside = out->route_starts ? point_in(out->route_points, out->route_starts[link] + 1)
                                    : point_in(out->xy, ends[1]);
  for (int round = 0; out->sizes && round < DBL_MANT_DIG; round++) {
    const point middle = centre_of((box){inside, outside}), size = point_in(out->sizes, ends[0]);
    const point away = {fabs(middle.x - centre.x) / size.x, fabs(middle.y - centre.y) / size.y};
    const double reach = out->boxes[ends[0]] ? greater(away.x, away.y) : hypot(away.x, away.y);
    if (reach < 0.5)
      inside = middle;
    else
      outside = middle;
  }
  return inside;
}

/* False if the label is not kept: its owner is left out, or it is part of its node. */
static bool place_label(const assembly *a, const label_record *l, legible_label *made) {
  if (l->owner == NONE || l->frame == NOWHERE) return false;
  if (l->is_of_edge) {
    const point origin = l->frame == FROM_EXIT ? exit_of(a->out, l->owner) : (point){0, 0};
    made->x += origin.x;
    made->y += origin.y;
    made->owner = (legible_part){LEGIBLE_KIND_EDGE, l->owner};
    return true;
  }
  const uint32_t record = a->record_of[l->owner];
  if (record == NONE || a->records[record].flags & IS_HIDDEN) return false;
  const point centre = centre_of_record(&a->records[record]), half = half_of(&a->records[record]);
  const bool is_title = a->group_at[record] != NONE;
  if (l->frame == FROM_CORNER) {
    made->x -= greater(half.x, 0);
    made->y -= greater(half.y, 0); /* 0 for a NaN */
  }
  if (is_title && l->frame != FROM_ORIGIN) {
    made->x += centre.x;
    made->y += centre.y;
  }
  if (!is_title && l->frame == FROM_ORIGIN) {
    made->x -= centre.x;
    made->y -= centre.y;
  }
  made->owner = is_title ? (legible_part){LEGIBLE_KIND_GROUP, a->group_at[record]}
                         : (legible_part){LEGIBLE_KIND_NODE, a->node_of[record]};
  const bool is_within_node = fabs(made->x) <= half.x && fabs(made->y) <= half.y;
  return is_title || (a->node_of[record] != NONE && !is_within_node);
}

typedef struct {
  const char **of_nodes, **of_groups;
} part_texts;

/* A part is known by its first text. */
static void offer_text(const assembly *a, part_texts texts, const label_record *l) {
  const uint32_t record = l->is_of_edge || l->owner == NONE ? NONE : a->record_of[l->owner];
  if (record == NONE) return;
  const uint32_t node = a->node_of[record];
  const uint32_t group = a->group_at[record];
  if (node != NONE && !texts.of_nodes[node]) texts.of_nodes[node] = a->out->label_texts + l->text;
  if (group != NONE && !texts.of_groups[group]) texts.of_groups[group] = a->out->label_texts + l->text;
}

/* The text within a node comes before one beside it. */
static legible_status name_parts(const assembly *a) {
  const label_list *given = &a->reader->labels;
  layout_arrays *out = a->out;
  part_texts texts;
  TAKE_ZEROED(&out->of_looks, texts.of_nodes, out->node_count);
  TAKE_ZEROED(&out->of_looks, texts.of_groups, out->diagram.group_count);
  for (size_t i = 0; i < given->count; i++) {
    const label_record *l = &given->items[i];
    if (!place_label(a, l, &(legible_label){l->at.x, l->at.y})) offer_text(a, texts, l);
  }
  for (size_t i = 0; i < given->count; i++) offer_text(a, texts, &given->items[i]);
  out->looks.node_texts = texts.of_nodes;
  out->looks.group_texts = texts.of_groups;
  return LEGIBLE_OK;
}

static legible_status make_labels(const assembly *a) {
  label_list *given = &a->reader->labels;
  layout_arrays *out = a->out;
  TRY(lg_size_labels(out, given->count));
  out->label_texts = given->texts.bytes;
  given->texts = (buffer){0};
  size_t kept = 0;
  for (size_t i = 0; i < given->count; i++) {
    const label_record *l = &given->items[i];
    legible_label made = {l->at.x,
                          l->at.y,
                          l->size.x,
                          l->size.y,
                          .is_estimate = l->is_estimate,
                          .text = out->label_texts + l->text};
    if (!place_label(a, l, &made)) continue;
    if (!is_length(fabs(made.x)) || !is_length(fabs(made.y)) || !is_length(made.width) ||
        !is_length(made.height))
      return REFUSE(
          a->reader,
          "the label \"%.80s\" has a negative size, or a number that is NaN or over the limit of 1e100",
          made.text);
    out->labels[kept++] = made;
  }
  out->diagram.label_count = kept;
  return LEGIBLE_OK;
}

legible_status lg_assemble_diagram(reader *r, layout_arrays *out, const uint32_t *node_of) {
  input *in = r->input;
  if (!in->containers.count && !r->labels.count) return LEGIBLE_OK;
  uint32_t *record_of;
  TRY(lg_index_records(in, &record_of));
  assembly a = {r, out, in->records, record_of, node_of};
  TAKE(&in->scratch, a.group_at, in->record_count);
  TAKE(&in->scratch, a.holder, in->record_count);
  set_all_to_none(a.holder, in->record_count);
  TRY(make_groups(&a));
  TRY(make_labels(&a));
  return name_parts(&a);
}
