/* Hands the items of a picture to the reader. */
#include "read/formats/svg/picture.h"

legible_status lg_add_svg_label(svg_picture *p, const svg_text *text, box sized, uint32_t owner,
                                bool is_of_edge) {
  const box b = is_box(sized) ? sized : text->bounds;
  return lg_add_label(
      &p->reader->labels,
      (label_record){centre_of(b), size_of_box(b), owner, is_of_edge, !is_box(sized) && !text->is_sized},
      spelling_of(p, text->span));
}

static legible_status claim_name(svg_picture *p, slice name, uint32_t *id) {
  reader *r = p->reader;
  buffer numbered = {0};
  legible_status status = lg_intern_id(r, name, id);
  for (size_t number = r->input->record_count + 1; status == LEGIBLE_OK && *id < r->input->record_count;
       number++) {
    status = join_in(&numbered, name, " #", DECIMAL(number));
    if (status == LEGIBLE_OK) status = lg_intern_id(r, contents_of(&numbered), id);
  }
  free(numbered.bytes);
  return status;
}

static box box_of_item(const svg_picture *p, const svg_item *item) {
  if (is_box(item->outline)) return item->outline;
  if (item->kind == GROUP_ITEM && is_box(item->unpainted)) return item->unpainted;
  if (is_box(item->background)) return item->background;
  if (item->texts.begin < item->texts.end) return p->texts[item->texts.begin].bounds;
  return box_of(centre_of(item->unpainted));
}

/* A box with round corners still counts as a box. */
static bool is_rough(const svg_item *item) {
  const point size = size_of_box(item->outline);
  return item->is_angular && item->fullest < 0.93 * size.x * size.y;
}

legible_status lg_add_svg_shape(svg_picture *p, const svg_item *item, slice name, uint32_t *id) {
  reader *r = p->reader;
  const index_range texts = item->texts;
  const bool has_one_text = texts.end == texts.begin + 1;
  const box b = box_of_item(p, item);
  TRY(claim_name(p, name, id));
  const point centre = centre_of(b);
  const point size = is_box(b) ? size_of_box(b) : (point){0, 0}; /* no box has a NaN centre */
  const uint32_t flags =
      (item->is_hidden || !is_box(b) ? IS_HIDDEN : 0) | (item->kind == GROUP_ITEM ? IS_CLUSTER : 0);
  TRY(lg_add_record(r, (node_record){centre.x, centre.y, NAN, size.x, size.y, *id, NONE, flags,
                                     .is_round = is_box(item->outline) && !item->is_angular,
                                     .is_unframed = !is_box(item->outline), .is_rough = is_rough(item)}));
  TRY(lg_add_inscription(&r->labels, *id, spelling_of(p, item->inscription)));
  if (item->kind == GROUP_ITEM) TRY(push_name(&r->input->containers, *id));
  for (uint32_t i = texts.begin; i < texts.end; i++)
    TRY(lg_add_svg_label(p, &p->texts[i], has_one_text && !p->texts[i].is_sized ? item->background : no_box(),
                         *id, false));
  return LEGIBLE_OK;
}

legible_status lg_add_svg_edge(svg_picture *p, const svg_item *item, uint32_t from, uint32_t to) {
  reader *r = p->reader;
  if (item->route != NONE) TRY(lg_give_route(&r->sketch, edges_so_far(r), item->route));
  return lg_add_named_edge(r, from, to);
}

/* ---- Rows and columns ---- */

#define ROUNDING 0.011          /* of two decimals */
#define ROUNDINGS_PER_NODE 2000 /* at least, in the size of a node that a transform has made small */

typedef struct {
  double *at, size;
} node_axis;

static int by_coordinate(const void *first, const void *second) {
  const node_axis *a = first, *b = second;
  return (*a->at > *b->at) - (*a->at < *b->at);
}

legible_status lg_align_svg_nodes(svg_picture *p) {
  const input *in = p->reader->input;
  node_axis *all = malloc((in->record_count + 1) * sizeof *all);
  if (!all) return LEGIBLE_NO_MEMORY;
  for (int axis = 0; axis < 2; axis++) {
    size_t count = 0;
    for (node_record *r = in->records; r && r < in->records + in->record_count; r++)
      if (!(r->flags & IS_CLUSTER) && isfinite(r->x) && isfinite(r->y))
        all[count++] = (node_axis){axis ? &r->y : &r->x, greater(r->width, r->height)};
    qsort(all, count, sizeof *all, by_coordinate);
    for (size_t i = 1; i < count; i++)
      if (*all[i].at - *all[i - 1].at <=
          lesser(ROUNDING, greater(all[i].size, all[i - 1].size) / ROUNDINGS_PER_NODE))
        *all[i].at = *all[i - 1].at;
  }
  free(all);
  return LEGIBLE_OK;
}
