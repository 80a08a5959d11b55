#include "read/join/ends.h"

#include "read/join/halves.h"

typedef enum { BY_ID, BY_LABEL, FROM_0, FROM_1 } way;

static slice spelt(const end_matcher *m, uint32_t name) {
  return name_of(&m->reader->layout->names, name);
}

static bool has_combining_mark(slice text) {
  for (size_t i = 0; i < text.size; i++)
    if (text.at[i] == '\xCC' || text.at[i] == '\xCD' ||
        (text.at[i] == '\xE3' && text.at[i + 1] == '\x82' &&
         (text.at[i + 2] == '\x99' || text.at[i + 2] == '\x9A')))
      return true;
  return false;
}

static const char *advice_for(const end_matcher *m, slice end) {
  const legible_layout *layout = m->reader->layout;
  bool is_ascii = true;
  for (size_t i = 0; i < end.size; i++) is_ascii &= !(end.at[i] & 0x80);
  if (!is_ascii && has_combining_mark(contents_of(&layout->names.text)))
    return ". An accent is a character of its own in some ids: if that is all that differs, normalise them "
           "to NFC";
  if (m->reader->may_be_xyz)
    return " (see --ends; if the columns are x, y and z, give --x-column 1 --y-column 2)";
  return layout->edge_list.is_read ? " (see --ends, --id-column and --source-column)" : "";
}

legible_status lg_index_nodes(end_matcher *m, reader *r, uint32_t *tables) {
  const legible_layout *layout = r->layout;
  const size_t count = layout->names.count;
  *m = (end_matcher){
      r, layout->links.items, layout->links.count, tables, tables + count, tables + 2 * count, true};
  memset(tables, 0xFF, 2 * count * sizeof *tables);
  for (uint32_t i = 0; i < layout->record_count; i++) {
    const node_record *record = &layout->records[i];
    if (m->by_id[record->id] != NONE)
      return REFUSE(r, "two nodes have the id \"%.*s\"%s", SHOWN(spelt(m, record->id)),
                    r->may_be_xyz ? advice_for(m, (slice){0}) : "");
    m->by_id[record->id] = i;
    if (record->label == NONE || m->by_label[record->label] != NONE)
      m->labels_distinct = false;
    else
      m->by_label[record->label] = i;
  }
  for (const uint32_t *pair = layout->aliases.items, *end = pair; pair && pair < end + layout->aliases.count;
       pair += 2)
    if (m->by_id[pair[0]] == NONE) m->by_id[pair[0]] = m->by_id[pair[1]];
  return LEGIBLE_OK;
}

/* The name that spells the same whole number plainly, after a shift, or NONE. */
static uint32_t plain_spelling(const end_matcher *m, slice text, int shift) {
  char digits[DECIMAL_SIZE];
  uint64_t whole;
  if (!lg_parse_whole(text, &whole)) return NONE;
  return lg_find_name(&m->reader->layout->names, decimal(digits, whole + (uint64_t)shift));
}

/* Lets a node answer to the plain spelling of its id, unless another node has that. */
static void add_plain_spellings(end_matcher *m) {
  const legible_layout *layout = m->reader->layout;
  for (uint32_t i = 0; i < layout->record_count && !m->has_plain_spellings; i++) {
    const uint32_t plain = plain_spelling(m, spelt(m, layout->records[i].id), 0);
    if (plain != NONE && m->by_id[plain] == NONE) m->by_id[plain] = i;
  }
  m->has_plain_spellings = true;
}

/* `name` is that of the text, or NONE. */
static uint32_t record_for(const end_matcher *m, uint32_t name, slice text, way how) {
  if (how == BY_LABEL) return m->labels_distinct && name != NONE ? m->by_label[name] : NONE;
  if (how == BY_ID) {
    const int shift = m->reader->id_shift;
    const uint32_t id =
        name != NONE && m->by_id[name] != NONE && !shift ? name : plain_spelling(m, text, shift);
    return id == NONE ? NONE : m->by_id[id];
  }
  uint64_t index;
  if (!lg_parse_whole(text, &index)) return NONE;
  index -= how == FROM_1;
  return index < m->reader->layout->record_count ? (uint32_t)index : NONE;
}

/* The way that --ends or the file's own rule puts first. */
static way first_way(const reader *r) {
  const int chosen =
      r->ends_take_option ? place_among(slice_of(r->layout->settings[SET_ENDS]), "id|index|index1") : 0;
  if (chosen) return chosen == 1 ? BY_ID : chosen == 2 ? FROM_0 : FROM_1;
  if (r->ends == ENDS_ARE_INDICES) return r->first_index ? FROM_1 : FROM_0;
  return r->ends == ENDS_ARE_LABELS ? BY_LABEL : BY_ID;
}

static bool is_settled(const reader *r) {
  return r->ends == ENDS_ARE_INDICES || (r->ends_take_option && r->layout->settings[SET_ENDS]);
}

bool lg_could_be_end(end_matcher *m, slice text) {
  const reader *r = m->reader;
  const uint32_t name = lg_find_name(&r->layout->names, text);
  if (record_for(m, name, text, first_way(r)) != NONE) return true;
  add_plain_spellings(m);
  for (way how = BY_ID; how <= FROM_1; how++)
    if ((how == first_way(r) || (r->ends == ENDS_MAY_BE_ROWS && !is_settled(r))) &&
        record_for(m, name, text, how) != NONE)
      return true;
  return false;
}

typedef struct {
  uint32_t hit, miss; /* the first end that does and does not match, or NONE */
} matching;

static void find_meanings(const end_matcher *m, way how) {
  for (uint32_t name = 0; name < m->reader->layout->names.count; name++)
    m->meaning[name] = record_for(m, name, spelt(m, name), how);
}

static matching match(const end_matcher *m, way how) {
  uint32_t *ends = m->reader->layout->ends;
  matching found = {NONE, NONE};
  find_meanings(m, how);
  for (size_t i = m->link_count; i-- > 0;) {
    ends[i] = m->meaning[m->links[i]];
    found.miss = ends[i] == NONE ? m->links[i] : found.miss;
    found.hit = ends[i] != NONE ? m->links[i] : found.hit;
  }
  return found;
}

/* Whether every end matches in another way too, and that makes another graph. */
static bool is_rival(const end_matcher *m, way how) {
  bool differs = false;
  find_meanings(m, how);
  for (size_t i = 0; i < m->link_count; i++) {
    if (m->meaning[m->links[i]] == NONE) return false;
    differs |= m->meaning[m->links[i]] != m->reader->layout->ends[i];
  }
  return differs;
}

static const char *const way_names[] = {[BY_ID] = "ids",
                                        [BY_LABEL] = "row names",
                                        [FROM_0] = "places in the list of nodes, from 0",
                                        [FROM_1] = "places in the list of nodes, from 1"};
static const char *const way_options[] = {[BY_ID] = "--ends id",
                                          [BY_LABEL] = "--id-column 1",
                                          [FROM_0] = "--ends index",
                                          [FROM_1] = "--ends index1"};

static void note_rival(const end_matcher *m) {
  const reader *r = m->reader;
  const way first = r->ends == ENDS_MAY_BE_ROWS ? BY_LABEL : FROM_0,
            last = r->ends == ENDS_MAY_BE_ROWS ? FROM_1 : FROM_0;
  for (way how = first; how <= last && r->ends >= ENDS_MAY_BE_INDICES; how++)
    if (is_rival(m, how)) {
      NOTE(r, "the ends were read as the nodes' %s, but fit as %s too: if that is meant, give %s",
           r->ends == ENDS_MAY_BE_ROWS ? "names (see --id-column)" : "ids", way_names[how], way_options[how]);
      return;
    }
}

/* If every end is unknown, the edge list was probably misread. If only some are, the table lacks nodes. */
static legible_status refuse_unknown_end(const end_matcher *m, matching ids, uint32_t end) {
  const reader *r = m->reader;
  const edge_list *list = &r->layout->edge_list;
  if (!list->is_read)
    return REFUSE(r, "an edge ends on \"%.*s\", which is no node's id%s", SHOWN(spelt(m, end)),
                  advice_for(m, spelt(m, end)));
  if (ids.hit == NONE) TRY(lg_blame_edge_list(r->layout));
  return REFUSE(r, "an edge ends on \"%.*s\", which is no node's id%s; the %s in %.200s",
                SHOWN(spelt(m, end)), advice_for(m, spelt(m, end)),
                ids.hit == NONE ? "nodes are" : "edges are", ids.hit == NONE ? r->path : list->path.bytes);
}

static legible_status match_as_indices(const end_matcher *m, matching ids) {
  const matching indices = match(m, FROM_0);
  if (indices.miss == NONE && ids.hit == NONE) return LEGIBLE_OK;
  if (indices.miss == NONE)
    return REFUSE(
        m->reader,
        "the end \"%.*s\" is a node's id but \"%.*s\" is not: if ends are places in the list of nodes, "
        "give --ends index",
        SHOWN(spelt(m, ids.hit)), SHOWN(spelt(m, ids.miss)));
  const slice end = spelt(m, ids.hit == NONE ? indices.miss : ids.miss);
  if (match(m, FROM_1).miss == NONE)
    return REFUSE(m->reader,
                  "an edge ends on \"%.*s\", which is no node's id: if ends are places in the list of nodes, "
                  "from 1, give --ends index1",
                  SHOWN(end));
  return REFUSE(
      m->reader,
      "an edge ends on \"%.*s\", which is no node's id, and the ends are not indices either (see --ends)%s",
      SHOWN(end), advice_for(m, end));
}

/* The table's names do not serve. Its row names come next, and then its places if only one base fits. */
static legible_status match_as_rows(const end_matcher *m, matching ids) {
  const bool by_label = match(m, BY_LABEL).miss == NONE;
  const bool from_0 = match(m, FROM_0).miss == NONE, from_1 = match(m, FROM_1).miss == NONE;
  if (!by_label && (ids.hit != NONE || from_0 == from_1)) return refuse_unknown_end(m, ids, ids.miss);
  const way how = by_label ? BY_LABEL : from_0 ? FROM_0 : FROM_1;
  match(m, how);
  NOTE(m->reader, "the ends are not the nodes' names, and were read as %s (%s)", way_names[how],
       way_options[how]);
  return LEGIBLE_OK;
}

legible_status lg_match_ends(end_matcher *m) {
  const reader *r = m->reader;
  const way how = first_way(r);
  matching found = match(m, how);
  if (found.miss != NONE && how >= FROM_0) {
    if (r->layout->edge_list.is_read) TRY(lg_blame_edge_list(r->layout));
    return REFUSE(r, "an edge ends on \"%.*s\", which is not an index %s %zu (see --ends)",
                  SHOWN(spelt(m, found.miss)), how == FROM_0 ? "below" : "from 1 to",
                  r->layout->record_count);
  }
  if (found.miss != NONE) {
    add_plain_spellings(m);
    found = match(m, BY_ID);
  }
  if (found.miss == NONE) {
    if (!is_settled(r)) note_rival(m);
    return LEGIBLE_OK;
  }
  if (!is_settled(r) && r->ends == ENDS_MAY_BE_ROWS) return match_as_rows(m, found);
  if (!is_settled(r) && r->ends >= ENDS_ARE_OPEN) return match_as_indices(m, found);
  const matching labels = match(m, BY_LABEL);
  if (labels.miss == NONE && found.hit == NONE) return LEGIBLE_OK;
  return refuse_unknown_end(m, found, labels.hit != NONE && found.hit == NONE ? labels.miss : found.miss);
}
