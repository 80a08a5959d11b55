#include "read/formats/xml/xml.h"

#include <expat.h>
#include <stdlib.h>

enum { LONGEST_COPY = 8 << 20 };

typedef struct {
  xml_reader xml;
  const xml_format *format;
  XML_Parser parser;
  const char *start; /* of what expat was last given */
  int64_t given;     /* bytes, before those */
  legible_status status;

  bool has_doctype;    /* which may give attributes defaults */
  int64_t element_end; /* of the last node or edge, among the bytes that expat was given */
  size_t tags;         /* that it has reported */
  size_t patience;     /* bytes that it gets after the fast path next fails */
  size_t pending;      /* bytes that it gets before the next try */
  size_t cuts_since_try;
} stream;

/* Prefixes are dropped here and not by expat, which refuses the undeclared ones that real files have. */
static slice local_part(const char *name) {
  const char *colon = strrchr(name, ':');
  return slice_of(colon ? colon + 1 : name);
}

slice lg_xml_attribute(const char **attributes, const char *local_name) {
  for (; *attributes; attributes += 2)
    if (is_one_of(local_part(attributes[0]), local_name) && !begins_with(attributes[0], "xmlns"))
      return slice_of(attributes[1]);
  return (slice){0};
}

static xml_key key_named(const xml_reader *x, slice name, bool of_nodes) {
  xml_key key = {of_nodes && name.at ? lg_meaning_of(x->reader, name) : (meaning){NO_QUANTITY},
                 is_one_of(name, "bends"), of_nodes && is_one_of(name, "shape"),
                 lg_is_noticed(x->reader, ON_ANY_ELEMENT, name),
                 spells(name, x->reader->input->settings[SET_LENGTH_COLUMN])};
  if (name.at) lg_keep_example(key.name, name);
  return key;
}

legible_status lg_xml_declare(xml_reader *x, slice id, slice name, bool of_nodes, xml_key *key) {
  *key = key_named(x, name, of_nodes);
  if (!id.at) return LEGIBLE_OK;
  const size_t known = x->key_ids.count;
  uint32_t number;
  TRY(lg_intern(&x->key_ids, id, &number));
  RESERVE(x->keys, x->key_capacity, x->key_ids.count);
  if (number == known || key->meaning.quantity != NO_QUANTITY || key->holds_bends) x->keys[number] = *key;
  x->keys[number].holds_length |= key->holds_length;
  return LEGIBLE_OK;
}

xml_key lg_xml_key(const xml_reader *x, slice id) {
  const uint32_t known = id.at ? lg_find_name(&x->key_ids, id) : NONE;
  return known == NONE ? key_named(x, id, true) : x->keys[known];
}

legible_status lg_xml_open_node(xml_reader *x, const char **attributes) {
  const slice id = lg_xml_attribute(attributes, "id");
  if (!id.at) return REFUSE(x->reader, "a node has no id");
  RESERVE(x->nodes, x->open_capacity, x->open_count + 1);
  open_node *node = &x->nodes[x->open_count++];
  *node = (open_node){.depth = x->depth};
  /* Attributes x and y are no part of either format, but some writers give them. */
  for (const char **pair = attributes; *pair; pair += 2)
    if (is_one_of(slice_of(*pair), "x|y"))
      lg_take_quantity(x->reader, &node->attributes.by[OTHER_SPELLING], lower_case(**pair) == 'x' ? X : Y,
                       slice_of(pair[1]));
  TRY(lg_intern_id(x->reader, id, &node->id));
  return x->open_count == 1 || closed_folder(x) ? LEGIBLE_OK
                                                : lg_add_member(x->reader, node->id, node[-1].id);
}

static legible_status close_node(xml_reader *x) {
  const open_node *node = &x->nodes[--x->open_count];
  const open_node *folder = closed_folder(x);
  x->reader->hidden_nodes += folder != NULL;
  if (folder) return push_names(&x->reader->input->aliases, node->id, folder->id);
  const bool is_drawn = node->has_geometry && !is_placed(&node->attributes.by[CHOSEN_NAME]);
  quantities f = is_drawn ? node->drawn : lg_best_quantities(x->reader, &node->attributes, &x->defaults);
  if (has_quantity(&node->drawn, RADIUS)) set_quantity(&f, RADIUS, node->drawn.of[RADIUS]);
  f.is_round = node->has_shape ? node->drawn.is_round : x->is_round;
  f.is_rough = node->drawn.is_rough;
  return lg_add_named_node(x->reader, node->id, (slice){0}, &f);
}

legible_status lg_xml_add_edge(xml_reader *x, const char **attributes) {
  return lg_add_edge(x->reader, lg_xml_attribute(attributes, "source"),
                     lg_xml_attribute(attributes, "target"));
}

static legible_status start_element(stream *s, slice name, const char **attributes) {
  xml_reader *x = &s->xml;
  x->depth++;
  s->tags++;
  if (x->depth > DEEPEST_NESTING)
    return REFUSE(x->reader, "the nesting is over the limit of %d", DEEPEST_NESTING);
  if (x->depth == 1 && !is_one_of(name, s->format->root))
    return REFUSE(x->reader, "the root element is <%.*s>, not <%s>", SHOWN(name), s->format->root);
  if (x->depth == 2 && is_one_of(name, "graph")) x->graph_count++;
  if (x->graph_count > 1) return REFUSE(x->reader, "a second graph starts here: give one layout a file");
  if (x->depth == 2)
    declare_undirected(x->reader,
                       is_one_of(lg_xml_attribute(attributes, "edgedefault|defaultedgetype"), "undirected"));
  return s->format->start(x, name, attributes);
}

static legible_status end_element(stream *s, slice name) {
  xml_reader *x = &s->xml;
  s->tags++;
  if (s->format->plain && is_one_of(name, "node|edge"))
    s->element_end = XML_GetCurrentByteIndex(s->parser) + XML_GetCurrentByteCount(s->parser);
  TRY(s->format->end(x, name));
  const open_node *node = innermost_node(x);
  const int depth = x->depth--;
  return node && node->depth == depth ? close_node(x) : LEGIBLE_OK;
}

/* expat may make a few more calls after it is told to stop. */
static bool proceeds(stream *s) {
  window *file = &s->xml.reader->file;
  file->at = s->start + MAX(XML_GetCurrentByteIndex(s->parser) - s->given, file->text - s->start);
  return s->status == LEGIBLE_OK;
}

static void record(stream *s, legible_status status) {
  s->status = status;
  if (status != LEGIBLE_OK) XML_StopParser(s->parser, XML_FALSE);
}

static void on_start(void *data, const char *name, const char **attributes) {
  if (proceeds(data)) record(data, start_element(data, local_part(name), attributes));
}

static void on_end(void *data, const char *name) {
  if (proceeds(data)) record(data, end_element(data, local_part(name)));
}

static void on_text(void *data, const char *text, int size) {
  stream *s = data;
  if (!s->xml.collecting || !proceeds(s)) return;
  record(s, s->xml.text.size > LONGEST_ELEMENT
                ? REFUSE(s->xml.reader, "a value is over the limit of %d MiB", LONGEST_ELEMENT >> 20)
                : append(&s->xml.text, text, (size_t)size));
}

static int on_external_entity(XML_Parser expat, const char *context, const char *base, const char *address,
                              const char *public_id) {
  (void)context;
  (void)base;
  (void)address;
  (void)public_id;
  stream *s = XML_GetUserData(expat);
  if (proceeds(s)) s->status = REFUSE(s->xml.reader, "external entities are not read");
  return XML_STATUS_ERROR;
}

static void on_doctype(void *data, const char *name, const char *address, const char *public_id,
                       int has_subset) {
  (void)name;
  (void)address;
  (void)public_id;
  (void)has_subset;
  ((stream *)data)->has_doctype = true;
}

static legible_status refuse_xml(stream *s) {
  reader *r = s->xml.reader;
  if (!proceeds(s)) return s->status;
  const enum XML_Error code = XML_GetErrorCode(s->parser);
  if (code == XML_ERROR_NO_MEMORY) return LEGIBLE_NO_MEMORY;
  if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN)
    return REFUSE(r, "the XML is cut short");
  return REFUSE(r, "the XML is not valid: %s", XML_ErrorString(code));
}

static legible_status give_to_expat(stream *s, const char *end, bool is_last) {
  if (XML_Parse(s->parser, s->start, (int)(end - s->start), is_last) != XML_STATUS_OK) return refuse_xml(s);
  s->given += end - s->start;
  buffer *copy = &s->xml.reader->copy;
  if (s->format->keeps_text && s->given <= LONGEST_COPY)
    TRY(append(copy, s->start, (size_t)(end - s->start)));
  if (s->given > LONGEST_COPY) copy->size = 0;
  s->start = end;
  return LEGIBLE_OK;
}

/* ---- Taking turns with the fast path ----
 *
 * That can start only where expat has finished a node or an edge and holds nothing back. So expat is given
 * one tag at a time until then. Each failure doubles what it gets first, so a file with no plain elements
 * pays next to nothing. */

static bool may_have_plain_elements(const stream *s) {
  const reader *r = s->xml.reader;
  const bool is_chosen = r->input->settings[SET_X_COLUMN] || r->input->settings[SET_Y_COLUMN];
  return s->format->plain && !s->has_doctype && !is_chosen && !is_as_drawn(r) && !r->input->no_short_ways;
}

static const char *next_cut(const stream *s, const char *end) {
  if (!may_have_plain_elements(s) || s->pending >= (size_t)(end - s->start)) return end;
  const char *closer = strchr(s->start + s->pending, '>');
  return closer ? closer + 1 : end;
}

static bool is_between_elements(const stream *s) {
  enum { DEEPEST_CHILD = 3 };
  const xml_reader *x = &s->xml;
  const bool is_in_graph = x->depth >= 2 && x->depth + DEEPEST_CHILD <= DEEPEST_NESTING;
  return s->element_end == s->given && is_in_graph && !x->open_count && !x->collecting &&
         (!s->format->allows_plain || s->format->allows_plain(x));
}

static legible_status try_fast_path(stream *s, bool has_met_tag) {
  enum { MOST_TAGS = 64, LEAST_PATIENCE = 128, MOST_PATIENCE = 1 << 20 };
  const char *before = s->start;
  s->pending = 0;
  s->cuts_since_try++;
  if (is_between_elements(s))
    TRY(lg_take_plain_elements(s->xml.reader, &s->start, s->format->plain, &s->xml));
  else if (has_met_tag && s->cuts_since_try < MOST_TAGS)
    return LEGIBLE_OK;
  s->cuts_since_try = 0;
  s->patience = s->start != before ? 0 : MIN(2 * s->patience + LEAST_PATIENCE, MOST_PATIENCE);
  s->pending = s->patience;
  return LEGIBLE_OK;
}

static legible_status parse(stream *s) {
  window *file = &s->xml.reader->file;
  XML_SetUserData(s->parser, s);
  XML_SetElementHandler(s->parser, on_start, on_end);
  XML_SetCharacterDataHandler(s->parser, on_text);
  XML_SetExternalEntityRefHandler(s->parser, on_external_entity);
  XML_SetStartDoctypeDeclHandler(s->parser, on_doctype);
  for (;;) {
    const char *end = file->text + file->size;
    const char *cut = next_cut(s, end);
    const size_t tags = s->tags;
    TRY(give_to_expat(s, cut, cut == end && !file->more));
    if (cut < end) {
      if (may_have_plain_elements(s)) TRY(try_fast_path(s, s->tags > tags));
    } else if (file->more) {
      s->pending = 0;
      TRY(lg_slide(file, &s->start));
    } else {
      break;
    }
  }
  return s->xml.graph_count || s->format->needs_no_graph
             ? LEGIBLE_OK
             : REFUSE(s->xml.reader, "there is no <graph> element");
}

legible_status lg_read_xml(reader *r, const xml_format *format, void *state) {
  stream s = {{.reader = r, .state = state}, format, XML_ParserCreate("UTF-8"), skip_space(r->file.text)};
  if (!s.parser) return LEGIBLE_NO_MEMORY;
  const legible_status status = parse(&s);
  XML_ParserFree(s.parser);
  free(s.xml.text.bytes);
  free(s.xml.nodes);
  free(s.xml.keys);
  lg_free_names(&s.xml.key_ids);
  return status;
}
