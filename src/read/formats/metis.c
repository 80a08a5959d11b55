/* METIS graphs: "N M [FORMAT [WEIGHTS]]", and then a line for each node, with its neighbours from 1. FORMAT's
 * three digits say whether a node has a size, whether it has weights, and whether each edge has one. */
#include <inttypes.h>

#include "base/random.h"
#include "core/graph.h"
#include "read/formats/formats.h"

enum { MOST_NODES_TESTED = 4096 }; /* when a file is recognised from its start alone */

typedef struct {
  uint64_t node_count, edge_count;
  uint64_t before, between; /* numbers to skip: before a node's neighbours, and after each */
  uint64_t node, ends;      /* so far */
  uint64_t imbalance;       /* a hash that is 0 if each edge is listed at both its ends */
} metis;

static bool is_comment(slice line) {
  line = trimmed(line);
  return line.size && *line.at == '%';
}

static bool parse_header(slice line, metis *m) {
  uint64_t numbers[4] = {0, 0, 0, 1};
  size_t count = 0;
  for (slice token = next_word(&line); token.at; token = next_word(&line), count++)
    if (count == LENGTH(numbers) || !lg_parse_count(token, &numbers[count])) return false;
  const uint64_t code = numbers[2];
  const uint64_t has_size = code / 100, has_weights = code / 10 % 10, has_edge_weights = code % 10;
  *m = (metis){.node_count = numbers[0],
               .edge_count = numbers[1],
               .before = has_size + has_weights * MAX(numbers[3], 1),
               .between = has_edge_weights};
  return count >= 2 && has_size <= 1 && has_weights <= 1 && has_edge_weights <= 1 &&
         m->node_count <= MOST_ITEMS;
}

static bool skip_numbers(slice *line, uint64_t count) {
  for (; count > 0; count--)
    if (!is_number(next_word(line))) return false;
  return true;
}

/* Takes the next neighbour off a line. False at its end, which leaves it empty, or at a fault. */
static bool next_neighbour(metis *m, slice *line, uint64_t *neighbour, uint64_t last_balanced) {
  *line = trimmed(*line);
  slice rest = *line;
  if (!lg_parse_count(next_word(&rest), neighbour) || *neighbour < 1 || *neighbour > m->node_count ||
      !skip_numbers(&rest, m->between))
    return false;
  *line = rest;
  m->ends++;
  if (*neighbour <= last_balanced)
    m->imbalance += scramble(m->node << 32 | *neighbour) - scramble(*neighbour << 32 | m->node);
  return true;
}

/* An edge list can start like one, but its rows do not list each other. */
bool lg_is_metis(slice start, bool is_whole) {
  const char *at = start.at;
  metis m;
  slice line;
  do line = next_line(&at);
  while (line.at && (is_comment(line) || !trimmed(line).size));
  if (!line.at || !parse_header(line, &m) || m.edge_count == 0) return false;
  uint64_t shown = 0, neighbour;
  uint64_t degrees = 0; /* a bit for each that some node has */
  for (const char *ahead = at; shown < m.node_count && (is_whole || shown < MOST_NODES_TESTED);) {
    line = next_line(&ahead);
    if (!line.at) break;
    shown += !is_comment(line);
  }

  bool has_pair = false;
  while (is_whole || m.node < shown) {
    line = next_line(&at);
    if (!line.at) break;
    if (is_comment(line) || (m.node == m.node_count && !trimmed(line).size)) continue;
    const uint64_t ends = m.ends;
    m.node++;
    if (m.node > m.node_count || !skip_numbers(&line, m.before)) return false;
    while (next_neighbour(&m, &line, &neighbour, is_whole ? m.node_count : shown))
      has_pair |= neighbour <= shown && neighbour != m.node;
    if (line.size) return false;
    degrees |= UINT64_C(1) << MIN(m.ends - ends, 63);
  }
  if (is_whole) return m.imbalance == 0 && m.ends == 2 * m.edge_count;
  return m.imbalance == 0 && (has_pair || __builtin_popcountll(degrees) > 2);
}

static legible_status read_node(reader *r, metis *m, slice line) {
  if (m->node == m->node_count)
    return trimmed(line).size ? REFUSE(r, "there are more than the %" PRIu64 " nodes declared", m->node_count)
                              : LEGIBLE_OK;
  m->node++;
  if (!skip_numbers(&line, m->before)) return REFUSE(r, "a node's size or weights are missing");
  for (uint64_t neighbour; next_neighbour(m, &line, &neighbour, m->node_count);)
    if (neighbour >= m->node) TRY(lg_add_numbered_edge(r, m->node, neighbour));
  return line.size ? REFUSE(r, "\"%.*s\" should be neighbours from 1 to %" PRIu64 "%s", SHOWN(line),
                            m->node_count, m->between ? ", each with a weight" : "")
                   : LEGIBLE_OK;
}

legible_status lg_read_metis(reader *r) {
  TRY(lg_use_whole_lines(&r->file));
  metis m;
  slice line;
  do TRY(lg_next_line(&r->file, &line));
  while (line.at && (is_comment(line) || !trimmed(line).size));
  if (!line.at || !parse_header(line, &m))
    return REFUSE(r, "a METIS graph starts with its counts of nodes and edges");
  for (;;) {
    TRY(lg_next_line(&r->file, &line));
    if (!line.at) break;
    if (!is_comment(line)) TRY(read_node(r, &m, line));
  }
  r->file.at = NULL;
  if (m.ends != 2 * m.edge_count || m.imbalance)
    return REFUSE(r,
                  "the METIS graph does not list each of its %" PRIu64
                  " edges at both ends: is it cut short? If it is another kind of file, give {edge-format}",
                  m.edge_count);
  declare_indices(r, m.node_count, 1);
  r->format_title = "METIS";
  return LEGIBLE_OK;
}
