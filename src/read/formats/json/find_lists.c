#include "read/formats/json/find_lists.h"

#include <stdio.h>

enum { PATH_SIZE = sizeof((graph_location){0}.path), NAMES_SIZE = 200, DEEPEST_SEARCH = 32 };

/* ---- What an object's keys make it ---- */

enum { HAS_X = 1, HAS_Y = 2, HAS_SOURCE = 4, HAS_TARGET = 8 };
enum { HAS_POSITION = HAS_X | HAS_Y, HAS_ENDS = HAS_SOURCE | HAS_TARGET };

static unsigned traits_of_key(slice key) {
  if (is_one_of(key, "x")) return HAS_X;
  if (is_one_of(key, "y")) return HAS_Y;
  if (is_one_of(key, "position|pos")) return HAS_POSITION;
  if (is_one_of(key, "source|from|tail|sources|fromnode")) return HAS_SOURCE;
  return is_one_of(key, "target|to|head|targets|tonode") ? HAS_TARGET : 0;
}

/* ---- Lists ---- */

/* Of the lists of one kind, those with the best rank. */
typedef struct {
  enum { NO_RANK, BY_ELEMENTS, BY_KEY } rank;
  size_t count;
  uint64_t offset; /* of the last */
  bool is_placed;  /* likewise */
  char names[NAMES_SIZE];
} candidates;

static void add_candidate(candidates *c, candidates one) {
  if (one.rank < c->rank || one.rank == NO_RANK) return;
  if (one.rank > c->rank) *c = (candidates){one.rank};
  const size_t used = strlen(c->names);
  snprintf(c->names + used, NAMES_SIZE - used, "%s%s", used ? ", " : "", one.names);
  c->count += one.count;
  c->offset = one.offset;
  c->is_placed = one.is_placed;
}

/* What was found within a value. */
typedef struct {
  candidates graphs;
  graph_location graph;                /* the last */
  candidates graph_nodes, graph_edges; /* its lists */
  candidates placed, edges;            /* lists that are in no graph */
} findings;

/* An object or an array that is being passed. */
typedef struct container {
  int depth;
  uint64_t offset;
  uint64_t outer_offset; /* from which the usual walk would find a graph that is here */
  const char *path;
  unsigned traits;
  size_t members, containers, placed_members, edge_members;
  candidates nodes, edges; /* among its own members */
  findings within;
} container;

static void merge_findings(findings *to, const findings *from) {
  if (from->graphs.count) {
    to->graph = from->graph;
    to->graph_nodes = from->graph_nodes;
    to->graph_edges = from->graph_edges;
  }
  add_candidate(&to->graphs, from->graphs);
  add_candidate(&to->placed, from->placed);
  add_candidate(&to->edges, from->edges);
}

static candidates candidate_for(const container *c) {
  candidates one = {BY_ELEMENTS, 1, c->offset, c->placed_members > 0};
  snprintf(one.names, NAMES_SIZE, "\"%s\"", c->path[0] ? c->path : ".");
  return one;
}

/* Decides whether a member is a list of nodes, of edges or of both. What is within a list is no list. */
static void weigh_member(container *parent, slice key, container *member, bool is_array) {
  const bool is_uniform =
      member->members > 1 && member->placed_members + member->edge_members == member->members;
  const bool shows_elements = is_array || is_uniform;
  const bool holds_elements = member->containers == member->members && (is_array || member->members > 0);
  const bool is_mixed = is_array && holds_elements && is_one_of(key, "elements");
  const bool is_elks = is_array && member->placed_members && is_one_of(key, "children");
  candidates nodes = candidate_for(member);
  candidates edges = nodes;
  if (!shows_elements || !member->placed_members) nodes.rank = NO_RANK;
  if (!shows_elements || !member->edge_members) edges.rank = NO_RANK;
  if (holds_elements && (is_one_of(key, "nodes|vertices") || is_elks || is_mixed)) nodes.rank = BY_KEY;
  if (holds_elements && (is_one_of(key, "links|edges") || is_mixed)) edges.rank = BY_KEY;

  if (nodes.rank == BY_KEY || edges.rank == BY_KEY) member->within.graphs = (candidates){0};
  if (nodes.rank || edges.rank) member->within.placed = member->within.edges = (candidates){0};
  if (edges.rank <= nodes.rank) add_candidate(&parent->nodes, nodes);
  if (nodes.rank <= edges.rank) add_candidate(&parent->edges, edges);
}

/* An object with both kinds of list is a graph. */
static void close_container(container *c) {
  findings own = {0};
  if (c->nodes.count && c->edges.count) {
    own.graphs = candidate_for(c);
    own.graph = (graph_location){true, c->outer_offset, c->nodes.offset, c->edges.offset};
    snprintf(own.graph.path, PATH_SIZE, "%s", c->path);
    own.graph_nodes = c->nodes;
    own.graph_edges = c->edges;
  } else {
    if (c->nodes.is_placed) own.placed = c->nodes;
    own.edges = c->edges;
    own.placed.rank = own.placed.count ? BY_ELEMENTS : NO_RANK; /* so that all are named */
    own.edges.rank = own.edges.count ? BY_ELEMENTS : NO_RANK;
  }
  merge_findings(&c->within, &own);
}

/* ---- The search ---- */

static legible_status visit_member(json_scanner *s, slice key, void *data) {
  container *parent = data;
  const bool is_array = *s->at == '[';
  parent->traits |= traits_of_key(key);
  parent->members++;
  if ((!is_array && *s->at != '{') || parent->depth == DEEPEST_SEARCH) return lg_json_skip(s);

  char path[PATH_SIZE];
  char own_key[EXAMPLE_SIZE] = "";
  if (key.at) lg_keep_example(own_key, key);
  const slice step = key.at ? key : DECIMAL(parent->members - 1);
  snprintf(path, sizeof path, "%s%s%.*s", parent->path, parent->path[0] ? "." : "", SHOWN(step));
  container member = {parent->depth + 1, offset_of(&s->reader->file, s->at), .path = path};
  const bool is_in_series = !key.at && parent->outer_offset != parent->offset;
  member.outer_offset = is_one_of(key, "series|elements") ? parent->offset : member.offset;
  if (is_in_series) member.outer_offset = parent->outer_offset;
  TRY(lg_json_each(s, visit_member, &member));
  close_container(&member);

  key = slice_of(own_key); /* since the scanner has only the last key that it passed */
  if (is_one_of(key, "data|attributes|metadata")) parent->traits |= member.traits;
  parent->containers++;
  if ((member.traits & HAS_ENDS) == HAS_ENDS)
    parent->edge_members++;
  else if ((member.traits & HAS_POSITION) == HAS_POSITION)
    parent->placed_members++;
  if (key.size) weigh_member(parent, key, &member, is_array);
  merge_findings(&parent->within, &member.within);
  return LEGIBLE_OK;
}

legible_status lg_find_lists(json_scanner *s, graph_location *found) {
  reader *r = s->reader;
  TRY(lg_json_skip_space(s));
  const uint64_t start = offset_of(&r->file, s->at);
  container top = {.offset = start, .outer_offset = start, .path = ""};
  TRY(lg_json_each(s, visit_member, &top));
  close_container(&top);
  const findings *f = &top.within;
  r->file.at = NULL;
  if (f->graphs.count > 1)
    return REFUSE(r, "the JSON has %zu graphs, in %s: give one layout a file", f->graphs.count,
                  f->graphs.names);
  if (f->graph_nodes.count > 1)
    return REFUSE(r, "there are several lists of nodes, %s: call one \"nodes\"", f->graph_nodes.names);
  if (f->graph_edges.count > 1)
    return REFUSE(r, "there are several lists of edges, %s: keep one, and call it \"edges\"",
                  f->graph_edges.names);
  if (strcmp(top.nodes.names, "\"nodes\"") == 0 &&
      top.edges.rank == BY_ELEMENTS) /* which may be some other relation */
    return REFUSE(r, "the JSON has no list called \"links\" or \"edges\": if %s has the edges, rename it",
                  top.edges.names);
  if (f->graphs.count && !f->graph_nodes.is_placed && f->placed.count)
    return REFUSE(r, "the nodes have no x and y, though %s has positions: put them in the nodes",
                  f->placed.names);
  if (!f->graphs.count && f->placed.count && f->edges.count)
    return REFUSE(r, "the nodes are in %s and the edges in %s: put one list of each in one object",
                  f->placed.names, f->edges.names);
  *found = f->graph;
  return LEGIBLE_OK;
}
