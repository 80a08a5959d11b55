/* The files of the DIMACS challenges. Each line starts with a letter: c for a comment, p for the counts, a or
 * e for an edge, and v for a node's position. Nodes are numbered from 1. */
#include <inttypes.h>

#include "read/formats/formats.h"

typedef struct {
  reader *reader;
  bool has_counts;
  uint64_t node_count, edge_count, edges_seen;
} dimacs;

/* "p sp N M", "p edge N M" or "p aux sp co N". */
static bool parse_counts(slice line, uint64_t counts[2]) {
  size_t keywords = 0, found = 0;
  counts[1] = 0;
  if (!spells(next_word(&line), "p")) return false;
  for (slice token = next_word(&line); token.at; token = next_word(&line)) {
    if (!found && token.size && is_letter(*token.at)) {
      keywords++;
      continue;
    }
    if (found == 2 || !lg_parse_count(token, &counts[found])) return false;
    found++;
  }
  return (keywords == 1 && found == 2) || (keywords == 3 && found == 1);
}

static bool is_comment(slice line) {
  const slice first = next_word(&line);
  return !first.at || spells(first, "c");
}

/* Absent at the end of the text. */
static slice next_data_line(const char **at) {
  slice line = next_line(at);
  while (line.at && is_comment(line)) line = next_line(at);
  return line;
}

bool lg_is_dimacs(slice start) {
  const char *at = start.at;
  uint64_t counts[2];
  const slice first = next_data_line(&at);
  if (!first.at || !parse_counts(first, counts)) return false;
  slice second = next_data_line(&at);
  return !second.at || is_one_of(next_word(&second), "a|e|v|n");
}

static legible_status take_number(const dimacs *d, slice *line, uint64_t *number) {
  const slice token = next_word(line);
  if (lg_parse_count(token, number) && *number >= 1 && *number <= d->node_count) return LEGIBLE_OK;
  return REFUSE(d->reader, "\"%.*s\" is not a node number from 1 to %" PRIu64, (int)MIN(token.size, 80),
                token.at ? token.at : "", d->node_count);
}

static legible_status read_line(dimacs *d, slice line) {
  reader *r = d->reader;
  uint64_t numbers[2];
  if (!d->has_counts) {
    if (!parse_counts(line, numbers)) return REFUSE(r, "the line \"p\", with the counts, should come first");
    *d = (dimacs){r, true, numbers[0], numbers[1]};
    return LEGIBLE_OK;
  }
  const slice kind = next_word(&line);
  if (spells(kind, "n")) return LEGIBLE_OK; /* a node's weight or supply */
  if (!is_one_of(kind, "a|e|v"))
    return REFUSE(r, "a line should start with c, a, e or v, and not \"%.*s\"", SHOWN(kind));
  TRY(take_number(d, &line, &numbers[0]));
  if (!is_one_of(kind, "v")) {
    TRY(take_number(d, &line, &numbers[1]));
    d->edges_seen++;
    return r->wanted == NODES_ONLY ? LEGIBLE_OK : lg_add_numbered_edge(r, numbers[0], numbers[1]);
  }
  quantities f = {0};
  for (quantity q = X; q <= Z; q++) lg_take_quantity(r, &f, q, next_word(&line));
  return r->wanted == EDGES_ONLY ? LEGIBLE_OK : lg_add_node(r, DECIMAL(numbers[0]), (slice){0}, &f);
}

legible_status lg_read_dimacs(reader *r) {
  dimacs d = {r};
  TRY(lg_use_whole_lines(&r->file));
  for (slice line;;) {
    TRY(lg_next_line(&r->file, &line));
    if (!line.at) break;
    if (!is_comment(line)) TRY(read_line(&d, line));
  }
  r->file.at = NULL;
  const size_t placed = r->input->record_count;
  if (r->wanted != NODES_ONLY && d.edge_count == 0 && d.edges_seen == 0 &&
      (r->wanted == EDGES_ONLY || placed))
    DOUBT(
        r,
        "there are no edges: DIMACS keeps them in a .gr file, for --edges, and the positions in a .co file, "
        "for --nodes");
  /* Some of the colouring graphs count each edge twice. */
  if (d.edges_seen < d.edge_count && 2 * d.edges_seen != d.edge_count)
    return REFUSE(r, "the file is cut short after %" PRIu64 " of %" PRIu64 " edges", d.edges_seen,
                  d.edge_count);
  if (d.edges_seen != d.edge_count)
    DOUBT(r, "%" PRIu64 " edges are declared, and %" PRIu64 " listed", d.edge_count, d.edges_seen);
  if (r->wanted == EDGES_ONLY) {
    declare_indices(r, d.node_count, 1);
    return LEGIBLE_OK;
  }
  if (placed == 0 && d.edges_seen)
    return REFUSE(
        r, "these are DIMACS edges, with no positions: give them to --edges, and the .co file to --nodes");
  if (placed < d.node_count)
    return REFUSE(r, "the file is cut short after %zu of %" PRIu64 " positions", placed, d.node_count);
  return LEGIBLE_OK;
}
