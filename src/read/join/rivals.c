#include "read/join/rivals.h"

#include <stddef.h>

#include "core/matches.h"

_Static_assert(offsetof(node_record, x) == 0 && offsetof(node_record, y) == sizeof(double) &&
                   sizeof(node_record) % sizeof(double) == 0,
               "the records serve as rows of positions");

static const node_reading by_index[] = {{FROM_0}, {FROM_1}};

static position_rows rows_of(const input *in) {
  return (position_rows){&in->records->x, sizeof(node_record) / sizeof(double), in->record_count};
}

/* An option has said what the ends stand for, or the format does. */
static bool is_settled(const reader *r) {
  return !r->ends_take_option || r->input->settings[SET_ENDS] || r->input->settings[SET_ID_COLUMN];
}

/* ---- The listed readings ---- */

/* The rows are the records, with any that the reading skips. False if an end is no node. A reading by index
 * needs no `record_of`. */
static bool take_sample(const reading *x, edge_sample *sample) {
  const end_run run = lg_ends_in(x->input, x->edges);
  lg_sample_edges(run.names, run.count / 2, sample);
  for (uint32_t *end = sample->ends; end < sample->ends + 2 * sample->count; end++) {
    const slice text = name_of(&x->input->names, *end);
    const uint32_t record = x->record_of && !is_by_index(x->nodes)
                                ? x->record_of[*end]
                                : lg_record_named(x->input, x->nodes, NULL, text);
    if (record == NONE) return false;
    *end = record + (uint32_t)x->nodes->skipped;
  }
  return true;
}

static void add_part(char text[DESCRIPTION_SIZE], const char *joint, const char *part) {
  const size_t used = strlen(text);
  snprintf(text + used, DESCRIPTION_SIZE - used, "%s%s", used ? joint : "", part);
}

static void add_columns(char text[DESCRIPTION_SIZE], const messages *log, const edge_reading *e) {
  char option[DESCRIPTION_SIZE];
  snprintf(option, sizeof option, "{source-column %zu} {target-column %zu}", e->columns[0] + 1,
           e->columns[1] + 1);
  add_part(text, " ", SPELT(log, option));
}

static void describe_rival(const reader *r, const reading *taken, const reading *other, rival *to) {
  const messages *log = &r->input->log;
  to->reading[0] = '\0';
  to->option[0] = '\0';
  to->settling[0] = '\0';
  if (other->edges != taken->edges) {
    add_part(to->reading, "", other->edges->description);
    add_columns(to->option, log, other->edges);
    add_columns(to->settling, log, taken->edges);
  }
  if (other->nodes == taken->nodes) return;
  const reading_title title = lg_title_of(r, other->nodes);
  add_part(to->reading, "; ", title.phrase);
  add_part(to->option, " ", SPELT(log, title.option));
  add_part(to->settling, " ", SPELT(log, lg_title_of(r, taken->nodes).option));
}

typedef struct {
  reader *reader;
  const reading *taken;
  edge_sample usual;
  uint32_t *spare;
  rival *best;
} contest;

/* Readings that differ only in a header have doubts of their own, and sure headings leave no choice. */
static bool may_be_rival_edges(const edge_reading *taken, const edge_reading *other) {
  if (other == taken) return true;
  return !taken->is_sure && !taken->is_two_rows && !other->is_two_rows && other->skipped == taken->skipped;
}

/* False if two nodes have one key. */
static bool find_records(const contest *c, const reading *x) {
  if (x->nodes == c->taken->nodes) return true;
  const input *in = x->input;
  return lg_find_records(in, x->nodes, lg_ends_in(in, x->edges), x->record_of, c->spare + in->names.count) ==
         NONE;
}

/* With each reading of the edges. Only a rival that wins on the sample is checked on all the edges. */
static void weigh_nodes(contest *c, const node_reading *nodes) {
  const input *in = c->reader->input;
  const edge_list *list = &in->edge_list;
  reading x = {in, nodes, list->readings, nodes == c->taken->nodes ? c->taken->record_of : c->spare};
  if (!is_by_index(nodes) && !find_records(c, &x)) return;
  for (; x.edges < list->readings + MAX(list->reading_count, 1); x.edges++) {
    const bool is_taken = nodes == c->taken->nodes && x.edges == c->taken->edges;
    edge_sample sample;
    if (is_taken || !may_be_rival_edges(c->taken->edges, x.edges) || !take_sample(&x, &sample)) continue;
    const double ratio = lg_weigh_rival(rows_of(in), &c->usual, &sample);
    if (ratio >= c->best->ratio || !find_records(c, &x) || !lg_all_match(&x)) continue;
    c->best->ratio = ratio;
    describe_rival(c->reader, c->taken, &x, c->best);
  }
}

/* That holds for ids too, if they only count the rows. */
static void find_whether_rows_are_followed(const contest *c) {
  for (uint32_t first = 0; first < LENGTH(by_index); first++) {
    node_reading nodes = by_index[first];
    nodes.skipped = c->taken->nodes->skipped;
    edge_sample sample;
    if (!take_sample(&(reading){c->taken->input, &nodes, c->taken->edges}, &sample)) continue;
    if (memcmp(sample.ends, c->usual.ends, 2 * sample.count * sizeof *sample.ends) != 0) continue;
    c->best->follows_rows = true;
    c->best->first_number = first;
  }
}

void lg_weigh_readings(reader *r, const reading *taken, const node_reading_list *all, uint32_t *spare,
                       rival *best) {
  *best = (rival){.ratio = NO_EVIDENCE};
  contest c = {r, taken, .spare = spare, .best = best};
  if (!take_sample(taken, &c.usual) || !c.usual.count) return;
  find_whether_rows_are_followed(&c);
  if (taken->nodes->is_xyz) return; /* whose records do not hold the positions yet */
  weigh_nodes(&c, taken->nodes);
  if (is_settled(r)) return;
  for (const node_reading *how = all->items; how < all->items + all->count; how++)
    if (how != taken->nodes && how->key == BY_COLUMN) weigh_nodes(&c, how);
  for (size_t i = 0; i < LENGTH(by_index) && !taken->nodes->skipped; i++)
    if (by_index[i].key != taken->nodes->key) weigh_nodes(&c, &by_index[i]);
}

/* ---- Other orders of the rows ---- */

static bool is_an_end(const layout_arrays *out, size_t row) {
  for (size_t i = 0; i < 2 * out->edge_count; i++)
    if (out->ends[i] == row) return true;
  return false;
}

/* The option that gives an order, or "". A shift needs a row to spare. */
static const char *option_for(const reader *r, const row_order *order, const layout_arrays *out) {
  if (order->order != LEGIBLE_ORDER_ONE_LATER) return order->option;
  const bool has_spare_row = !is_an_end(out, r->input->record_count - 1);
  if (!has_spare_row || !r->choices.may_lose_first_row) return "";
  return r->input->settings[SET_HEADER] ? "{header both}" : "{header nodes}";
}

static legible_status weigh_orders(const reader *r, const layout_arrays *out, rival *best) {
  const input *in = r->input;
  for (const row_order *order = lg_row_orders; order < lg_row_orders + ROW_ORDERS; order++) {
    double ratio;
    TRY(lg_weigh_order(rows_of(in), out->ends, out->edge_count, order->order, best->first_number, &ratio));
    if (ratio >= best->ratio) continue;
    best->ratio = ratio;
    snprintf(best->reading, sizeof best->reading, "%s", order->phrase);
    snprintf(best->option, sizeof best->option, "%.200s", SPELT(&in->log, option_for(r, order, out)));
    snprintf(best->settling, sizeof best->settling, "%.200s",
             SPELT(&in->log, best->first_number ? "{ends index1}" : "{ends index}"));
  }
  return LEGIBLE_OK;
}

/* ---- A header among the edges ---- */

/* Whether the edge is far longer than all of a sample of those that have other ends. */
static bool stands_out(const input *in, const layout_arrays *out, const uint32_t *edge) {
  enum { ENOUGH_EDGES = 20 };
  const double far_longer = 1.5;
  if (out->edge_count < ENOUGH_EDGES) return false;
  edge_sample sample;
  lg_sample_edges(out->ends, out->edge_count, &sample);
  double longest = 0;
  for (size_t i = 0; i < sample.count; i++)
    if (memcmp(sample.ends + 2 * i, edge, 2 * sizeof *edge) != 0)
      longest = fmax(longest, lg_sampled_length(rows_of(in), &sample, i));
  lg_sample_edges(edge, 1, &sample);
  return lg_sampled_length(rows_of(in), &sample, 0) > far_longer * longest;
}

/* A row of 0 and 1 is often an edge. As pandas' header it joins two nodes that may be anywhere. */
static void doubt_default_names(reader *r, const reading *taken, const layout_arrays *out) {
  const input *in = r->input;
  const end_run run = lg_ends_in(in, taken->edges);
  const uint32_t *top = run.names - 2 * taken->edges->skipped;
  if (!spells(name_of(&in->names, top[0]), "0") || !spells(name_of(&in->names, top[1]), "1")) return;
  const uint32_t edge[] = {taken->record_of[top[0]], taken->record_of[top[1]]};
  if (edge[0] == NONE || edge[1] == NONE || !stands_out(in, out, edge)) return;
  size_t count = 0;
  for (size_t i = 0; i < run.count; i += 2) count += run.names[i] == top[0] && run.names[i + 1] == top[1];
  const bool is_at_top = !taken->edges->skipped;
  if (count > is_at_top)
    DOUBT(r,
          "rows of 0 and 1 were read as an edge, though it is far longer than the others: remove them if "
          "they are pandas' headers, in files that were joined");
  else if (is_at_top && !in->settings[SET_HEADER])
    DOUBT(r,
          "the first row of the edges, 0 and 1, was read as an edge, though it is far longer than the "
          "others: if it is pandas' header, give {header edges}; if not, give {header none}");
}

legible_status lg_doubt_match(reader *r, const reading *taken, const layout_arrays *out, rival *best) {
  const edge_list *list = &r->input->edge_list;
  if (list->is_read && best->follows_rows && !is_settled(r)) TRY(weigh_orders(r, out, best));
  if (best->ratio < NO_EVIDENCE)
    DOUBT(r,
          "the edges may be matched to the wrong positions: they are %.0f%% shorter if read another way "
          "(%s). If that is meant, %s%s; if not, give %s",
          floor(100 * (1 - best->ratio)), best->reading,
          best->option[0] ? "give " : "add a column of ids to the positions", best->option, best->settling);
  else if (list->may_start_with_default_names && out->edge_count)
    doubt_default_names(r, taken, out);
  return LEGIBLE_OK;
}
