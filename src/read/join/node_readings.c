#include "read/join/node_readings.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>

#include "core/invariant.h"
#include "geometry/point.h"
#include "read/join/orders.h"

#define BY_ENDS(choice) choice, "{ends " choice "}"

const row_order lg_row_orders[ROW_ORDERS] = {
    {LEGIBLE_ORDER_FIRST_SEEN, "rows in the order in which the nodes first appear in the edges",
     BY_ENDS("first-seen")},
    {LEGIBLE_ORDER_FIRST_SEEN_BY_COLUMN,
     "rows in the order in which the nodes first appear in the sources, and then in the targets",
     BY_ENDS("first-seen-by-column")},
    {LEGIBLE_ORDER_AS_TEXT, "rows in the order of the ends sorted as text", BY_ENDS("text-order")},
    {LEGIBLE_ORDER_ONE_LATER, "each node one row further down", NULL, ""},
    {LEGIBLE_ORDER_ONE_EARLIER, "each node one row further up", NULL, ""}};

/* ---- Listing them ---- */

static void add(node_reading_list *all, node_reading how) {
  INVARIANT(all->count < LENGTH(all->items));
  all->items[all->count++] = how;
}

static void add_columns(const reader *r, node_reading_list *all) {
  for (const id_column *c = r->choices.other_ids; c < r->choices.other_ids + r->choices.other_count; c++)
    add(all, (node_reading){BY_COLUMN, c->is_rival, .column = c});
}

static void list_by_rule(const reader *r, node_reading_list *all) {
  switch (r->ends) {
    case ENDS_ARE_IDS:
      add(all, (node_reading){BY_ID});
      add(all, (node_reading){BY_LABEL});
      add_columns(r, all);
      break;
    case ENDS_ARE_LABELS:
      add(all, (node_reading){BY_LABEL});
      add(all, (node_reading){BY_ID});
      break;
    case ENDS_ARE_INDICES:
      add(all, (node_reading){FROM_0});
      break;
    case ENDS_ARE_OPEN:
    case ENDS_MAY_BE_INDICES:
      add(all, (node_reading){BY_ID});
      add(all, (node_reading){FROM_0, .is_rival = r->ends == ENDS_MAY_BE_INDICES});
      break;
    case ENDS_MAY_BE_ROWS:
      add(all, (node_reading){BY_ID});
      add_columns(r, all);
      add(all, (node_reading){FROM_0, .is_rival = true});
      add(all, (node_reading){FROM_1, .is_rival = true});
      break;
    case ENDS_ARE_ROWS:
      add(all, (node_reading){FROM_0, .is_rival = true});
      add(all, (node_reading){FROM_1, .is_rival = true});
      add_columns(r, all);
      break;
  }
  if (!r->choices.may_be_xyz) return;
  add(all, (node_reading){FROM_0, .is_xyz = true});
  add(all, (node_reading){FROM_1, .is_xyz = true});
}

/* By what --ends says. */
static void list_as_told(const reader *r, node_reading_list *all) {
  const bool is_xyz = r->choices.may_be_xyz;
  for (const row_order *order = lg_row_orders; order < lg_row_orders + ROW_ORDERS; order++)
    if (order->choice && is_set_to(r->input, SET_ENDS, order->choice))
      add(all, (node_reading){BY_ORDER, .is_xyz = is_xyz, .order = order});
  if (all->count) return;
  if (is_set_to(r->input, SET_ENDS, "id")) {
    add(all, (node_reading){r->ends == ENDS_ARE_ROWS ? FROM_0 : BY_ID});
    add(all, (node_reading){BY_LABEL});
  } else {
    add(all, (node_reading){is_set_to(r->input, SET_ENDS, "index") ? FROM_0 : FROM_1, .is_xyz = is_xyz});
  }
}

/* Lists each reading again, so that one of the two takes the first record for a header. */
static void list_with_header(const reader *r, node_reading_list *all) {
  const size_t count = all->count;
  for (size_t i = 0; i < count; i++) {
    node_reading *usual = &all->items[i];
    node_reading other = *usual;
    other.is_rival |= i == 0 || other.is_xyz;
    usual->skipped = r->choices.first_record == LIKELY_A_HEADER;
    other.skipped = !usual->skipped;
    add(all, other);
  }
}

/* A matrix's row k is the node with the id k or k + 1 if the ids count the nodes, and else the k-th node. */
static legible_status list_for_indices(reader *r, node_reading_list *all) {
  const input *in = r->input;
  const edge_list *list = &in->edge_list;
  const size_t skipped = r->choices.first_record != NOT_A_HEADER && in->record_count == list->node_count + 1;
  const size_t count = in->record_count - skipped;
  uint64_t least = UINT64_MAX, greatest = 0, id = 0;
  bool are_whole = true;
  for (size_t i = skipped; i < in->record_count; i++) {
    are_whole &= lg_parse_whole(name_of(&in->names, in->records[i].id), &id);
    least = MIN(least, id);
    greatest = MAX(greatest, id);
  }
  const bool has_ids = r->ends != ENDS_ARE_ROWS;
  const bool ids_count = has_ids && are_whole && least <= 1 && greatest - least + 1 == count;
  node_reading how = {list->first_index ? FROM_1 : FROM_0, .is_xyz = r->choices.may_be_xyz && !ids_count,
                      .skipped = skipped};
  if (count != list->node_count) {
    if (list->first_index == 0 || list->needs_exact_count ||
        (has_ids && !how.is_xyz && (!are_whole || least == 0)))
      return REFUSE(r, "there are %zu positions, but the edges are among %" PRIu64 " nodes", count,
                    list->node_count);
    DOUBT(r, "there are %zu positions, though the edges are among %" PRIu64 " nodes", count,
          list->node_count);
    if (has_ids && !how.is_xyz) how.key = BY_ID;
  } else if (ids_count) {
    how = (node_reading){BY_ID, .shift = (int)least - (int)list->first_index, .skipped = skipped};
  } else if (has_ids && !how.is_xyz && count) {
    DOUBT(r,
          "the edges number the nodes, which were matched to them in the order of their rows; see {ends}%s",
          r->choices.has_three_columns
              ? SPELT(&in->log, ". If the columns are x, y and z, give {x-column 1} {y-column 2}")
              : "");
  }
  add(all, how);
  return LEGIBLE_OK;
}

legible_status lg_list_node_readings(reader *r, node_reading_list *all) {
  const input *in = r->input;
  const bool is_told = r->ends_take_option && in->settings[SET_ENDS];
  all->count = 0;
  if (is_told)
    list_as_told(r, all);
  else if (in->edge_list.has_indices)
    return list_for_indices(r, all);
  else
    list_by_rule(r, all);
  if (r->choices.first_record != NOT_A_HEADER) list_with_header(r, all);
  return LEGIBLE_OK;
}

/* ---- Trying one ---- */

static uint32_t key_of(const input *in, const node_reading *how, size_t record) {
  if (how->key == BY_COLUMN) return how->column->ids.items[record];
  return how->key == BY_LABEL ? in->records[record].label : in->records[record].id;
}

/* The name that spells the same whole number plainly, after a shift, or NONE. */
static uint32_t plain_spelling(const input *in, slice text, int shift) {
  uint64_t whole;
  return lg_parse_whole(text, &whole) ? lg_find_name(&in->names, DECIMAL(whole + (uint64_t)shift)) : NONE;
}

static uint32_t record_at(const input *in, const node_reading *how, slice text) {
  uint64_t index;
  if (!lg_parse_whole(text, &index)) return NONE;
  if (how->key == FROM_1) index--;
  return index < in->record_count - how->skipped ? (uint32_t)index : NONE;
}

/* Gives the name 7 the record whose key is 7.0, unless it has one of its own. */
static void add_plain_keys(const input *in, const node_reading *how, uint32_t *by_key) {
  for (size_t i = how->skipped; i < in->record_count; i++) {
    const uint32_t key = key_of(in, how, i);
    const uint32_t plain = key == NONE ? NONE : plain_spelling(in, name_of(&in->names, key), 0);
    if (plain != NONE && by_key[plain] == NONE) by_key[plain] = (uint32_t)(i - how->skipped);
  }
}

/* Lets 7.0 and 7 stand for the same node, unless each has one of its own. */
static void match_other_spellings(const input *in, const node_reading *how, uint32_t *by_key,
                                  uint32_t *record_of) {
  bool has_plain_keys = false;
  for (uint32_t name = 0; name < in->names.count; name++) {
    record_of[name] = how->shift ? NONE : by_key[name];
    if (record_of[name] != NONE || !is_whole_number(name_of(&in->names, name))) continue;
    if (!has_plain_keys) add_plain_keys(in, how, by_key);
    has_plain_keys = true;
    const uint32_t plain = plain_spelling(in, name_of(&in->names, name), how->shift);
    if (plain != NONE) record_of[name] = by_key[plain];
  }
}

uint32_t lg_find_records(const input *in, const node_reading *how, end_run ends, uint32_t *record_of,
                         uint32_t *scratch) {
  uint32_t repeated = NONE, *by_key = scratch;
  if (how->key == BY_ORDER) {
    lg_find_rows_in_order(in, how->order->order, ends, in->record_count - how->skipped, record_of, scratch);
    return NONE;
  }
  if (is_by_index(how)) {
    for (uint32_t name = 0; name < in->names.count; name++)
      record_of[name] = record_at(in, how, name_of(&in->names, name));
    return NONE;
  }
  memset(by_key, 0xFF, in->names.count * sizeof *by_key);
  for (size_t i = how->skipped; i < in->record_count; i++) {
    const uint32_t key = key_of(in, how, i);
    if (key == NONE) continue;
    if (by_key[key] != NONE && repeated == NONE) repeated = key;
    by_key[key] = (uint32_t)(i - how->skipped);
  }
  for (size_t i = 0; how->key == BY_ID && i < in->aliases.count; i += 2) {
    const uint32_t *pair = in->aliases.items + i;
    if (by_key[pair[0]] == NONE) by_key[pair[0]] = by_key[pair[1]];
  }
  match_other_spellings(in, how, by_key, record_of);
  return repeated;
}

uint32_t lg_record_named(const input *in, const node_reading *how, const uint32_t *record_of, slice text) {
  if (is_by_index(how)) return record_at(in, how, text);
  uint32_t name = lg_find_name(&in->names, text);
  if (name == NONE) name = plain_spelling(in, text, 0);
  return name == NONE ? NONE : record_of[name];
}

bool lg_are_names_records(const reading *x) {
  const edge_list *list = &x->input->edge_list;
  size_t same = 0;
  while (list->is_read && same < list->name_count && x->record_of[same] == same) same++;
  return same && same == list->name_count;
}

typedef struct {
  const uint32_t *ends, *record_of;
  atomic_bool has_miss;
} miss_search;

static void find_miss(void *data, item_range run) {
  miss_search *s = data;
  if (s->has_miss) return;
  size_t i = run.begin;
  while (i < run.end && s->record_of[s->ends[i]] != NONE) i++;
  if (i < run.end) s->has_miss = true;
}

bool lg_all_match(const reading *x) {
  if (lg_are_names_records(x)) return true;
  const end_run run = lg_ends_in(x->input, x->edges);
  miss_search search = {run.names, x->record_of, false};
  lg_for_items(x->input, run.count, find_miss, &search);
  return !search.has_miss;
}

/* ---- Taking one ---- */

static legible_status shift_to_xyz(reader *r, node_record *record) {
  const slice text = name_of(&r->input->names, record->id);
  quantities f = {0};
  lg_take_quantity(r, &f, X, text);
  if (!has_quantity(&f, X) || !(fabs(f.of[X]) <= LARGEST_COORDINATE))
    return REFUSE(r, "the x \"%.*s\" is NaN, or over the limit of 1e100", SHOWN(text));
  r->raised_nodes += record->y != 0;
  record->y = record->x;
  record->x = isnan(record->y) ? NAN : f.of[X];
  return LEGIBLE_OK;
}

/* A row that no end stands for has no id, and a number might be another's. */
static legible_status name_by_ends(input *in, const uint32_t *record_of, size_t name_count) {
  for (size_t i = 0; i < in->record_count; i++) in->records[i].id = NONE;
  for (uint32_t name = 0; name < name_count; name++)
    if (record_of[name] != NONE) in->records[record_of[name]].id = name;
  for (size_t i = 0; i < in->record_count; i++) {
    if (in->records[i].id != NONE) continue;
    char text[EXAMPLE_SIZE];
    snprintf(text, sizeof text, "row %zu", i + 1);
    TRY(lg_intern(&in->names, slice_of(text), &in->records[i].id));
  }
  return LEGIBLE_OK;
}

legible_status lg_adopt_node_reading(reader *r, const reading *taken) {
  input *in = r->input;
  const node_reading *how = taken->nodes;
  const size_t name_count = in->names.count;
  in->record_count -= how->skipped;
  if (how->skipped) memmove(in->records, in->records + 1, in->record_count * sizeof *in->records);
  for (size_t i = 0; i < in->record_count && (how->is_xyz || r->ends == ENDS_ARE_ROWS); i++) {
    node_record *record = &in->records[i];
    if (how->is_xyz) TRY(shift_to_xyz(r, record));
    if (how->key == BY_COLUMN && how->column->ids.items[i] != NONE)
      record->id = how->column->ids.items[i];
    else
      TRY(intern_number(&in->names, i + (how->key == FROM_1), &record->id));
  }
  return how->key == BY_ORDER && in->edge_list.is_read ? name_by_ends(in, taken->record_of, name_count)
                                                       : LEGIBLE_OK;
}

static const reading_title titles[] = {[BY_ID] = {"ends are ids", "{ends id}"},
                                       [BY_LABEL] = {"ends are labels", ""},
                                       [FROM_0] = {"ends count the nodes from 0", "{ends index}"},
                                       [FROM_1] = {"ends count the nodes from 1", "{ends index1}"},
                                       [BY_ORDER] = {"", ""}};

reading_title lg_title_of(const reader *r, const node_reading *how) {
  const node_choices *c = &r->choices;
  const char *header = "";
  const char *columns = "";
  const char *heading = "";
  if (c->first_record != NOT_A_HEADER) header = how->skipped ? "pandas' header, " : "no header, ";
  if (c->may_be_xyz) columns = how->is_xyz ? "x, y and z, " : "id, x and y, ";
  if (how->key == BY_ID) heading = c->id_heading;
  if (how->key == BY_COLUMN) heading = how->column->heading;

  const char *phrase = how->key == BY_ORDER ? how->order->phrase : titles[how->key].phrase;
  reading_title title = titles[how->key];
  snprintf(title.phrase, sizeof title.phrase, "%s%s%s%s", header, columns, *heading ? "ids in " : phrase,
           heading);
  if (how->key == BY_COLUMN)
    snprintf(title.option, sizeof title.option, "{id-column %zu}", how->column->column + 1);
  if (how->shift) snprintf(title.option, sizeof title.option, "{id-column %zu}", c->usual_column + 1);
  return title;
}
