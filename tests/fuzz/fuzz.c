/* A libFuzzer target for the parser named by FORMAT. What parses must be a sound layout, and is scored. Where
 * the format is given, a small window and the short ways must read what one window and the general way do. */
#include <math.h>
#include <stdlib.h>

#include "read/layout.h"

static void require(bool holds) {
  if (!holds) abort();
}

static bool is_target(const char *targets) {
  return is_one_of(slice_of(FORMAT), targets);
}

static legible_status parse(legible_layout *layout, slice bytes, purpose wanted) {
  const legible_status status = lg_read_file(layout, "/dev/null/absent", &bytes, wanted);
  require(status == LEGIBLE_OK || (status == LEGIBLE_BAD_INPUT && layout->input.log.error[0]));
  return status;
}

/* "~~" parts the edges from the nodes. */
static legible_status parse_halves(legible_layout *layout, slice bytes) {
  slice nodes = bytes;
  while (nodes.size && !starts_with_bytes(nodes, "~~", 2)) nodes = after(nodes, 1);
  TRY(parse(layout, (slice){bytes.at, bytes.size - nodes.size}, EDGES_ONLY));
  if (nodes.size) return parse(layout, after(nodes, 2), NODES_ONLY);
  return legible_layout_randomize(layout, 1);
}

static legible_status parse_path(legible_layout *layout, slice bytes) {
  const slice parts[] = {slice_of("{\"nodes\": [{\"x\": 0, \"y\": 0}, {\"x\": 90, \"y\": 40}], "
                                  "\"edges\": [{\"source\": 0, \"target\": 1, \"path\": \"M0 0"),
                         bytes, slice_of("\"}]}")};
  buffer text = {0};
  for (size_t i = 0; i < LENGTH(parts); i++) require(append(&text, parts[i].at, parts[i].size) == LEGIBLE_OK);
  const legible_status status = parse(layout, contents_of(&text), WHOLE_LAYOUT);
  free(text.bytes);
  return status;
}

static legible_layout *read_with(slice bytes, size_t window_size) {
  legible_layout *layout = legible_layout_create();
  layout->input.window_size = window_size;
  layout->input.no_short_ways = window_size == 0;
  require(legible_layout_set(layout, "threads", window_size ? "2" : "1") == LEGIBLE_OK);
  if (is_target("json|dot|plain|svg|gml|pajek|gexf|graphml"))
    require(legible_layout_set(layout, "input-format", FORMAT) == LEGIBLE_OK);
  if (is_target("dimacs") || (is_target("metis") && bytes.size % 2))
    require(legible_layout_set(layout, "edge-format", FORMAT) == LEGIBLE_OK);
  if (is_target("path") || bytes.size / 2 % 2)
    require(legible_layout_set(layout, "as-drawn", "yes") == LEGIBLE_OK);
  const legible_status status = is_target("path")                      ? parse_path(layout, bytes)
                                : is_target("tables|dimacs|metis|npy") ? parse_halves(layout, bytes)
                                                                       : parse(layout, bytes, WHOLE_LAYOUT);
  if (status != LEGIBLE_OK) lg_empty_layout(&layout->arrays);
  return layout;
}

static size_t route_point_count(const legible_layout *layout) {
  return layout->arrays.route_starts ? layout->arrays.route_starts[layout->arrays.edge_count] : 0;
}

static void check_routes(const legible_layout *layout) {
  const size_t *starts = layout->arrays.route_starts, points = route_point_count(layout);
  for (size_t i = 0; starts && i < layout->arrays.edge_count; i++)
    require(starts[i + 1] == starts[i] || starts[i + 1] >= starts[i] + 2);
  for (size_t i = 0; i < 2 * points; i++) require(fabs(layout->arrays.route_points[i]) <= LARGEST_COORDINATE);
}

/* Whatever groups and labels were read, the library takes them, and can list their faults. */
static void check_diagram(const legible_layout *layout) {
  if (!(layout->arrays.traits & LEGIBLE_READ_AS_DRAWN) ||
      route_point_count(layout) + layout->arrays.node_count > 2000)
    return;
  legible_context *context = legible_create();
  const legible_fault *faults;
  size_t count;
  require(legible_set(context, LEGIBLE_OPTION_THREADS, 1) == LEGIBLE_OK &&
          legible_set_layout(context, layout) == LEGIBLE_OK);
  require(legible_list_faults(context, layout->arrays.xy, LEGIBLE_FAULT_METRICS, &faults, &count) ==
          LEGIBLE_OK);
  for (size_t i = 0; i < count; i++) require(isfinite(faults[i].x + faults[i].y));
  legible_destroy(context);
}

static void check_sound(const legible_layout *layout) {
  double scores[LEGIBLE_ANGULAR_DEVIATION + 1];
  check_routes(layout);
  if (!layout->arrays.xy || layout->arrays.edge_count > 20000) return;
  require(legible_score_once(layout->arrays.node_count, layout->arrays.xy, layout->arrays.edge_count,
                             layout->arrays.ends, scores, LENGTH(scores)) == LEGIBLE_OK);
  for (size_t i = 0; i < LENGTH(scores); i++) require(isfinite(scores[i]));
  for (size_t node = 0; node < layout->arrays.node_count; node++)
    require(legible_layout_id(layout, node) != NULL);
  check_diagram(layout);
}

static bool is_plain_text(slice bytes) {
  while (bytes.size && *bytes.at > 0 && *bytes.at != '\x1F') bytes = after(bytes, 1);
  return bytes.size == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const slice bytes = {(const char *)data, size};
  if ((is_target("gexf|graphml|svg") && !starts_with_bytes(bytes, "<", 1)) ||
      (is_target("gzip") && !starts_with_bytes(bytes, "\x1F\x8B", 2)))
    return -1;
  legible_layout *whole = read_with(bytes, 0), *in_parts = read_with(bytes, size % 3 ? 61 : 509);
  check_sound(whole);
  const bool is_xml = starts_with_bytes(bytes, "<", 1);
  const bool is_comparable = is_xml ? is_target("gexf|graphml") && !starts_with_bytes(bytes, "<?", 2)
                                    : is_target("json|dot|plain|gml|pajek");
  if (is_comparable && is_plain_text(bytes) && !starts_with_bytes(bytes, "PK", 2)) {
    require(!whole->arrays.xy == !in_parts->arrays.xy &&
            whole->arrays.node_count == in_parts->arrays.node_count &&
            whole->arrays.edge_count == in_parts->arrays.edge_count &&
            route_point_count(whole) == route_point_count(in_parts));
    require(!whole->arrays.xy || memcmp(whole->arrays.xy, in_parts->arrays.xy,
                                        2 * whole->arrays.node_count * sizeof *whole->arrays.xy) == 0);
    require(!whole->arrays.xy || memcmp(whole->arrays.ends, in_parts->arrays.ends,
                                        2 * whole->arrays.edge_count * sizeof *whole->arrays.ends) == 0);
  } else {
    check_sound(in_parts);
  }
  legible_layout_destroy(whole);
  legible_layout_destroy(in_parts);
  return 0;
}
