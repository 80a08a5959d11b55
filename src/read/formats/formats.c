/* The table of formats, and the tests that recognise each from the start of a file. */
#include "read/formats/formats.h"

#include <stdio.h>

enum { LOOKAHEAD = 1 << 16 };

static const char *past(const char *at, const char *closer) {
  const char *found = strstr(at, closer);
  return found ? found + strlen(closer) : at + strlen(at);
}

static bool has_root(slice start, const char *names_of_root) {
  const char *at = skip_space(start.at);
  while (*at == '<' && (at[1] == '?' || at[1] == '!')) {
    if (begins_with(at, "<!--")) at = past(at, "-->") - 1;
    at += 1 + strcspn(at + 1, "<");
  }
  if (*at != '<') return false;
  slice name = {at + 1, strcspn(at + 1, " \t\n/>")};
  const char *colon = memchr(name.at, ':', name.size);
  return is_one_of(colon ? slice_between(colon + 1, name.at + name.size) : name, names_of_root);
}

static const char *skip_comments(const char *at) {
  for (;;) {
    at = skip_space(at);
    if (begins_with(at, "/*"))
      at = past(at, "*/");
    else if (*at == '#' || *at == '%' || begins_with(at, "//"))
      at = past(at, "\n");
    else
      return at;
  }
}

static bool is_keyword_at(const char *at, const char *keyword) {
  return begins_with(at, keyword) && !is_letter(at[strlen(keyword)]) && !strchr("_,;", at[strlen(keyword)]);
}

static bool holds_one_of(slice start, const char *texts) {
  slice others = slice_of(texts);
  for (slice text = next_token(&others, "|"); text.size; text = next_token(&others, "|"))
    for (slice rest = start; rest.size; rest = after(rest, 1))
      if (starts_with_bytes(rest, text.at, text.size)) return true;
  return false;
}

/* GML may open with other keys, and Pajek with a title. Returns the first keyword that tells either. */
static const char *first_telling_keyword(slice start) {
  const char *first = skip_comments(start.at);
  for (const char *at = first; *at && at - first < LOOKAHEAD; at++) {
    if ((lower_case(*at) != 'g' && *at != '*') || (at > first && !is_space(at[-1]))) continue;
    if (is_keyword_at(at, "graph") && *skip_comments(at + strlen("graph")) == '[') return at;
    if (begins_with(at, "*vertices") || begins_with(at, "*network")) return at;
  }
  return "";
}

static bool is_bzip2(slice start) {
  return start.size > 10 && starts_with_bytes(after(start, 4), "1AY&SY", 6);
}

/* A table may start with the letters of a magic too, but has no NUL. */
static bool has_nul(slice start) {
  return memchr(start.at, '\0', start.size) != NULL;
}

/* Its first line, below any front matter or fence, names the kind of diagram. */
static bool is_mermaid(slice start) {
  const char *at = skip_space(start.at);
  if (begins_with(at, "```mermaid")) return true;
  at = skip_comments(begins_with(at, "---\n") ? past(at + 3, "\n---") : at);
  slice line = {at, strcspn(at, "\n;")};
  const slice kind = next_word(&line), direction = next_word(&line);
  if (is_one_of(kind, "graph|flowchart|flowchart-elk") && is_one_of(direction, "td|tb|bt|lr|rl"))
    return *skip_comments(direction.at + direction.size) != '{';
  return !direction.at && is_one_of(kind,
                                    "flowchart|sequencediagram|classdiagram|classdiagram-v2|statediagram|"
                                    "statediagram-v2|erdiagram|mindmap");
}

static bool is_json(slice start) {
  return *skip_space(start.at) == '{' || *skip_space(start.at) == '[';
}

static bool is_mtx(slice start) {
  return begins_with(skip_space(start.at), "%%matrixmarket");
}

static bool is_gdf(slice start) {
  return begins_with(skip_comments(start.at), "nodedef>");
}

static bool is_tlp(slice start) {
  return is_keyword_at(skip_space(start.at), "(tlp");
}

static bool is_plain(slice start) {
  const char *at = skip_space(start.at);
  slice line = next_line(&at);
  int numbers = 0;
  if (!spells(next_word(&line), "graph")) return false;
  while (is_number(next_word(&line))) numbers++;
  return numbers == 3;
}

static bool is_dot(slice start) {
  const char *at = skip_comments(start.at);
  if (is_keyword_at(at, "digraph") || is_keyword_at(at, "strict")) return true;
  return is_keyword_at(at, "graph") && *skip_comments(at + strlen("graph")) != '[';
}

static bool is_gml(slice start) {
  return lower_case(*first_telling_keyword(start)) == 'g';
}

static bool is_pajek(slice start) {
  return *first_telling_keyword(start) == '*';
}

static bool opens_as_gml_or_pajek(const char *text) {
  const char *first = skip_comments(text);
  return is_keyword_at(first, "graph") || is_keyword_at(first, "creator") ||
         is_keyword_at(first, "version") || *first == '*';
}

/* Lines "# node", each above its neighbours, one a line and perhaps with a weight. Unless some line has no
 * weight, that could be an edge list with short comments, so then the nodes must recur. */
static bool is_lgl(slice start) {
  enum { LINES = 200 };
  slice owners[LINES], neighbours[LINES];
  size_t owner_count = 0, count = 0, recurring = 0;
  bool has_bare_line = false;
  const char *at = start.at;
  while (owner_count + count < LINES) {
    slice line = next_line(&at);
    if (!line.at || !line.at[line.size]) break; /* the last line may be cut short */
    const slice first = next_word(&line), second = next_word(&line);
    if (!first.at) continue;
    if (next_word(&line).at) return false;
    const bool is_owner = spells(first, "#");
    if (is_owner && !second.at) return false;
    if (!is_owner && (!owner_count || (second.at && !is_number(second)))) return false;
    if (is_owner)
      owners[owner_count++] = second;
    else
      neighbours[count++] = first;
    has_bare_line |= !second.at && strcspn(first.at, ",;|\n") >= first.size;
  }
  for (size_t i = 0; i < owner_count; i++)
    for (size_t k = 0; k < count; k++) recurring += same_text(owners[i], neighbours[k]);
  return has_bare_line || (owner_count > 1 && recurring);
}

#define IN_PYTHON(reading)                                      \
  "python3 -c 'import legible, networkx as nx; G = nx." reading \
  "; print(legible.score(G, nx.spring_layout(G)))'"
#define UNPACK(tool) \
  "unpack it with " tool " -dk FILE, or pipe it in from " tool " -dc FILE. Only gzip is unpacked here"
#define AS_FRAMES(read) "in Python, give legible.score(pandas." read "(EDGES), pandas." read "(NODES))"
#define ZIP "PK\3\4"
#define AS_CSV "save the sheets of edges and of nodes as CSV, and give them to --edges and --nodes"

/* The first row that recognises a file has it. A row with no signs recognises any text. */
/* clang-format off */
static const format formats[] = {
  {"npy", "a NumPy array", {.magic = "\x93NUMPY"}, {NULL, lg_read_npy, lg_read_npy}},
  {NULL, "a NumPy .npz archive", {.magic = ZIP, .holds = ".npy"}, {NULL}, "save each array with numpy.save(), for --edges and --nodes"},
  {NULL, "an xlsx or other workbook", {.magic = ZIP, .holds = "xl/|spreadsheet"}, {NULL}, AS_CSV},
  {NULL, "an xlsx or other workbook", {.magic = "\xD0\xCF\x11\xE0"}, {NULL}, AS_CSV},
  {NULL, "a zip archive", {.magic = ZIP}, {NULL}, "unpack it; if it is a workbook (xlsx), " AS_CSV},
  {NULL, "xz data", {.magic = "\xFD" "7zXZ"}, {NULL}, UNPACK("xz")},
  {NULL, "bzip2 data", {is_bzip2, "BZh"}, {NULL}, UNPACK("bzip2")},
  {NULL, "zstd data", {.magic = "\x28\xB5\x2F\xFD"}, {NULL}, UNPACK("zstd")},
  {NULL, "a Parquet table", {.magic = "PAR1\x15"}, {NULL}, AS_FRAMES("read_parquet")},
  {NULL, "an Arrow or Feather table", {has_nul, "ARROW1"}, {NULL}, AS_FRAMES("read_feather")},
  {NULL, "an Arrow or Feather table", {has_nul, "FEA1"}, {NULL}, AS_FRAMES("read_feather")},
  {NULL, "an Arrow stream", {.magic = "\xFF\xFF\xFF\xFF"}, {NULL},
   "in Python, give legible.score() the tables from pyarrow.ipc.open_stream(FILE).read_all()"},
  {NULL, "an HDF5 file, such as scanpy's .h5ad", {.magic = "\x89HDF\r\n\x1A\n"}, {NULL},
   "load it in Python, as in legible.score(adata.obsp[\"connectivities\"], adata.obsm[\"X_umap\"])"},
  {NULL, "Mermaid's source", {is_mermaid}, {NULL}, "it has no positions. Draw it first, with: mmdc -i FILE -o out.svg && legible out.svg"},
  {"json", "JSON", {is_json}, {lg_read_json, NULL, lg_read_json},
   IN_PYTHON("node_link_graph(__import__(\"json\").load(open(\"FILE\")))")},
  {"gexf", "GEXF", {.root = "gexf"}, {lg_read_gexf}, IN_PYTHON("read_gexf(\"FILE\")")},
  {"graphml", "GraphML", {.root = "graphml"}, {lg_read_graphml}, "graphml2gv FILE | sfdp | legible -"},
  {NULL, "XGMML", {.root = "graph"}, {NULL}, "in Cytoscape, export the network as CX, CX2 or Cytoscape.js JSON"},
  {NULL, "a draw.io diagram", {.root = "mxfile|mxgraphmodel"}, {NULL}, "convert it to GraphML, or to CSV tables of its shapes and connectors"},
  {NULL, "a BPMN diagram", {.root = "definitions", .holds = "BPMN|bpmn"}, {NULL}, "convert its BPMNShape and sequenceFlow elements to CSV tables, for --nodes and --edges"},
  {"svg", "SVG", {.root = "svg"}, {lg_read_svg}},
  {"mtx", "Matrix Market", {is_mtx}, {lg_read_mtx_edges, lg_read_mtx_edges, lg_read_mtx_nodes}},
  {NULL, "GDF", {is_gdf}, {NULL}, "in Gephi, export it as GEXF or GraphML"},
  {NULL, "Tulip's TLP", {is_tlp}, {NULL}, "in Tulip, export it as GML"},
  {"plain", "Graphviz's plain format", {is_plain}, {lg_read_plain}},
  {"dot", "DOT", {is_dot}, {lg_read_dot}, "sfdp FILE | legible -"},
  {"dimacs", "DIMACS", {lg_is_dimacs}, {lg_read_dimacs, lg_read_dimacs, lg_read_dimacs}},
  {"gml", "GML", {is_gml}, {lg_read_gml}, "gml2gv FILE | sfdp | legible -"},
  {"pajek", "Pajek", {is_pajek}, {lg_read_pajek}, IN_PYTHON("read_pajek(\"FILE\")")},
  {NULL, "an LGL file, as igraph writes", {is_lgl}, {NULL},
   "make it a list of edges, with: awk '/^#/ {v = $2; next} NF {print v, $1}' FILE"},
  {"table", "a table", {NULL}, {NULL, lg_read_edge_table, lg_read_node_table}},
  /* lg_read_edge_table() tells these apart. */
  {"list", "a table", {NULL}, {NULL, lg_read_edge_table}},
  {"adjacency-list", "a table", {NULL}, {NULL, lg_read_adjacency_list}},
  {"adjacency-matrix", "a table", {NULL}, {NULL, lg_read_adjacency_matrix}},
  {"two-rows", "a table", {NULL}, {NULL, lg_read_two_rows}},
  {"metis", "METIS", {NULL}, {NULL, lg_read_metis}},
};
/* clang-format on */

const char *lg_format_names(char *text, size_t size, purpose wanted) {
  size_t used = 0;
  for (const format *f = formats; f < formats + LENGTH(formats) && used < size; f++)
    if (f->read[wanted]) used += (size_t)snprintf(text + used, size - used, "%s%s", used ? "|" : "", f->name);
  return text;
}

static bool has_signs(slice start, const format_signs *s) {
  return (!s->magic || starts_with_bytes(start, s->magic, strlen(s->magic))) &&
         (!s->root || has_root(start, s->root)) && (!s->holds || holds_one_of(start, s->holds)) &&
         (!s->test || s->test(start));
}

/* The name of the format that the user has chosen for this file, or NULL. */
static const char *chosen_format(const reader *r) {
  if (r->wanted == NODES_ONLY) return NULL;
  return r->input->settings[r->wanted == WHOLE_LAYOUT ? SET_FORMAT : SET_EDGE_FORMAT];
}

static const format *recognise(const reader *r) {
  const char *chosen = chosen_format(r);
  /* A table of positions may hold any keyword, so it is not searched for one. */
  const bool may_be_nodes =
      r->wanted == NODES_ONLY && !r->file.is_binary && !opens_as_gml_or_pajek(r->file.text);
  for (const format *f = formats; f < formats + LENGTH(formats); f++) {
    if ((f->signs.magic != NULL) != r->file.is_binary) continue;
    if (may_be_nodes && (f->signs.test == is_gml || f->signs.test == is_pajek || f->signs.test == is_lgl))
      continue;
    if (chosen && !f->signs.magic) {
      if (f->name && is_one_of(slice_of(chosen), f->name)) return f;
    } else if (has_signs((slice){r->file.text, r->file.size}, &f->signs)) {
      return f;
    }
  }
  return NULL;
}

static legible_status refuse_format(reader *r, const format *f) {
  if (!f) return REFUSE(r, "this is not a NumPy array");
  if (!f->name) return REFUSE(r, "this is %s, which legible does not read: %s", f->title, f->advice);
  if (r->wanted == EDGES_ONLY)
    return REFUSE(r,
                  "this is a graph file and not an edge list: give it without --edges, or if it has only "
                  "edges, save them as CSV");
  return REFUSE(
      r,
      "%s edge list and a table of positions are two files: give --edges FILE with --nodes TABLE or "
      "--random-layout SEED",
      f->signs.magic ? "this is one NumPy array. An"
                     : SPELT(&r->input->log, "the format is not known; see {input-format}. An"));
}

legible_status lg_parse(reader *r) {
  const format *f = recognise(r);
  if (!f) {
    TRY(lg_begin_text(&r->file, r->input->settings[SET_ENCODING]));
    while (r->file.more && !*skip_space(r->file.text)) { /* the window has only white space */
      const char *end = r->file.text + r->file.size;
      TRY(lg_slide(&r->file, &end));
    }
    r->file.at = NULL;
    if (!*skip_space(r->file.text)) return REFUSE(r, "the file is empty");
    f = recognise(r);
  }
  r->is_whole_layout = r->wanted == NODES_ONLY && f && !f->read[NODES_ONLY] && f->read[WHOLE_LAYOUT];
  if (r->is_whole_layout) return LEGIBLE_OK;
  if (!f || !f->read[r->wanted]) return refuse_format(r, f);
  if (r->wanted != NODES_ONLY)
    r->settings_taken |= only(r->wanted == EDGES_ONLY ? SET_EDGE_FORMAT : SET_FORMAT);
  r->format_title = f->title;
  r->layout_advice = f->advice;
  return f->read[r->wanted](r);
}
