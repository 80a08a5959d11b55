#include "core/option_table.h"

#include <float.h>
#include <string.h>

#include "geometry/point.h"

/* ---- What an option takes ---- */

#define NUMBER(from, to) LEGIBLE_TAKES_NUMBER, .least = (from), .most = (to)
#define POSITIVE(to) NUMBER(SMALLEST_COORDINATE, to)
#define WHOLE(from, to) LEGIBLE_TAKES_WHOLE_NUMBER, .least = (from), .most = (to)
#define SWITCH LEGIBLE_TAKES_NOTHING, .most = 1
#define TEXT LEGIBLE_TAKES_TEXT
#define LIST LEGIBLE_TAKES_LIST
#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define CHOICE(...)                                    \
  LEGIBLE_TAKES_CHOICE, .choices = NAMES(__VA_ARGS__), \
                        .most = (double)sizeof NAMES(__VA_ARGS__) / sizeof(char *) - 2

#define HELP(heading, stand_in, text) .section = (heading), .value = (stand_in), .help = (text)

/* In the order of the help. */
/* clang-format off */
static const option_row rows[] = {
  {{"metrics", LIST, .least = -1, .most = 0x1p53,
    HELP("Scoring", "KEY,...", "compute only these metrics (listed below), or all, or diagram"),
    .option = LEGIBLE_OPTION_METRICS}},
  {{"hops", WHOLE(1, INT32_MAX), .usual = DEFAULT_HOPS,
    HELP("Scoring", "H", "the size of a neighbourhood, in hops (default: 2)"),
    .option = LEGIBLE_OPTION_HOPS}},
  {{"sample", WHOLE(2, INT32_MAX),
    HELP("Scoring", "K", "estimate the stresses and neighborhood_preservation from K random source nodes (2 or more), with standard errors"),
    .option = LEGIBLE_OPTION_SAMPLE}},
  {{"seed", WHOLE(0, 0x1p53 - 1),
    HELP("Scoring", "S", "the seed of that sample (default: 0)"),
    .option = LEGIBLE_OPTION_SEED}},
  {{"as-drawn", SWITCH,
    HELP("Scoring", NULL, "use edge bends, curves and node shapes"),
    .option = LEGIBLE_OPTION_AS_DRAWN, .is_for_reading = 1}, SET_AS_DRAWN},
  {{"margin", NUMBER(-LARGEST_COORDINATE, LARGEST_COORDINATE),
    HELP("Scoring", "M", "take M off every side of each shape for the occlusion counts (default: 0)"),
    .option = LEGIBLE_OPTION_MARGIN}},
  {{"curve-tolerance", NUMBER(DBL_TRUE_MIN, DBL_MAX),
    HELP("Scoring", "T", "largest error when a curve is cut into lines (default: side / 10000)"),
    .option = -1, .is_for_reading = 1}, SET_CURVE_TOLERANCE},
  {{"radius", POSITIVE(LARGEST_COORDINATE),
    HELP("Scoring", "R|file", "node radius, in layout units (default: 0.1 * side / sqrt(nodes))"),
    .option = LEGIBLE_OPTION_RADIUS}},
  {{"ideal-angle", POSITIVE(90), .usual = 70,
    HELP("Scoring", "A", "ideal crossing angle, in degrees (default: 70)"),
    .option = LEGIBLE_OPTION_IDEAL_ANGLE}},
  {{"method", CHOICE("exact", "pairs", "strips"),
    HELP("Scoring", "M", "for crossings: exact (default), pairs (tests every pair), strips (lower bound)"),
    .option = LEGIBLE_OPTION_METHOD}},
  {{"strip-width", POSITIVE(LARGEST_COORDINATE),
    HELP("Scoring", "W", "width of a strip (default: side / 1000)"),
    .option = LEGIBLE_OPTION_STRIP_WIDTH}},
  {{"orientation", CHOICE("vertical", "horizontal", "both"),
    HELP("Scoring", "O", "direction of the strips: vertical (default), horizontal or both"),
    .option = LEGIBLE_OPTION_ORIENTATION}},

  {{"max-crossings", WHOLE(0, 0x1p53), .usual = 1e7,
    HELP("Output", "N", "refuse to list more than N crossings or faults (default: 10 million)"),
    .option = LEGIBLE_OPTION_MAX_CROSSINGS}},

  {{"strict", SWITCH,
    HELP("Input", NULL, "fail if a file is ambiguous or only partly understood"),
    .option = -1, .is_for_reading = 1}, SET_STRICT},
  {{"input-format", TEXT,
    HELP("Input", "F", "json, dot, svg, plain, gexf, graphml, gml, pajek, mtx or dimacs (default: detected)"),
    .option = -1, .is_for_reading = 1}, SET_FORMAT},
  {{"edge-format", TEXT,
    HELP("Input", "F", "list, adjacency-list, adjacency-matrix, two-rows, metis or dimacs (default: detected)"),
    .option = -1, .is_for_reading = 1}, SET_EDGE_FORMAT},
  {{"ends", CHOICE("id", "index", "index1", "first-seen", "first-seen-by-column", "text-order"),
    HELP("Input", "E", "how edges name nodes: id, index (from 0) or index1; or the order of the positions' rows: first-seen, first-seen-by-column or text-order"),
    .option = -1, .is_for_reading = 1}, SET_ENDS},
  {{"header", CHOICE("edges", "nodes", "both", "none"),
    HELP("Input", "H", "which tables have a header row, if ambiguous: edges, nodes, both or none"),
    .option = -1, .is_for_reading = 1}, SET_HEADER},
  {{"anchor", CHOICE("centre", "center", "corner"),
    HELP("Input", "centre|corner", "which point of a node its position is (default: detected)"),
    .option = -1, .is_for_reading = 1}, SET_ANCHOR},
  {{"y-axis", CHOICE("up", "down"),
    HELP("Input", "up|down", "which way y points in the report (default: as in the file's tool)"),
    .option = -1, .is_for_reading = 1}, SET_Y_AXIS},
  {{"encoding", TEXT,
    HELP("Input", "NAME", "the text encoding of a file that declares none, such as cp1251"),
    .option = -1, .is_for_reading = 1}, SET_ENCODING},
  {{"decimal", CHOICE("point", "comma"),
    HELP("Input", "point|comma", "the decimal mark, if it is ambiguous"),
    .option = -1, .is_for_reading = 1}, SET_DECIMAL},
  {{"id-column", TEXT,
    HELP("Input", "C", "the nodes' ids. C is a table's column, by name or by number from 1"),
    .option = -1, .is_for_reading = 1}, SET_ID_COLUMN},
  {{"x-column", TEXT, HELP("Input", "C", "the nodes' x: a column, or an attribute of nodes"), .option = -1, .is_for_reading = 1}, SET_X_COLUMN},
  {{"y-column", TEXT, HELP("Input", "C", "the nodes' y"), .option = -1, .is_for_reading = 1}, SET_Y_COLUMN},
  {{"size-column", TEXT, HELP("Input", "C", "the nodes' radii"), .option = -1, .is_for_reading = 1}, SET_SIZE_COLUMN},
  {{"source-column", TEXT, HELP("Input", "C", "the edges' first ends"), .option = -1, .is_for_reading = 1}, SET_SOURCE_COLUMN},
  {{"target-column", TEXT, HELP("Input", "C", "the edges' second ends"), .option = -1, .is_for_reading = 1}, SET_TARGET_COLUMN},
  {{"length-column", TEXT,
    HELP("Input", "C", "the edges' lengths, for weighted_stress: a column, or an attribute of edges (default in DOT: len)"),
    .option = -1, .is_for_reading = 1}, SET_LENGTH_COLUMN},

  {{"threads", WHOLE(1, 1024),
    HELP("Hardware", "N", "use at most N threads (default: one per available core)"),
    .option = LEGIBLE_OPTION_THREADS, .is_for_reading = 1}, SET_THREADS},
  {{"backend", CHOICE("auto", "cpu", "cuda"),
    HELP("Hardware", "B", "auto (default), cpu or cuda"),
    .option = LEGIBLE_OPTION_BACKEND}},
  {{"gpus", LIST,
    HELP("Hardware", "0,1", "the CUDA devices to use"),
    .option = -1}},
  {{"reduce", CHOICE("auto", "nccl", "host"),
    HELP("Hardware", "HOW", "what adds several GPUs' totals: auto (default), nccl or host"),
    .option = LEGIBLE_OPTION_REDUCE}},
  {{"timeout", POSITIVE(INFINITY), .usual = 60,
    HELP("Hardware", "SECONDS", "how long to wait for NCCL (default: 60)"),
    .option = LEGIBLE_OPTION_TIMEOUT}},

  {{"local-rank", WHOLE(0, INT32_MAX), .option = LEGIBLE_OPTION_LOCAL_RANK}},
  {{"local-ranks", WHOLE(0, INT32_MAX), .usual = 1, .option = LEGIBLE_OPTION_LOCAL_RANKS}},
  {{"details", WHOLE(0, (1 << LEGIBLE_DETAIL_COUNT) - 1), .option = LEGIBLE_OPTION_DETAILS}},
  {{"with-lengths", SWITCH, .option = -1, .is_for_reading = 1}, SET_WITH_LENGTHS},
  {{"spelling", CHOICE("constants", "flags", "keywords"),
    .option = LEGIBLE_OPTION_SPELLING, .is_for_reading = 1}, SET_SPELLING},
};
/* clang-format on */

const option_row *lg_option_row(size_t index) {
  return index < LENGTH(rows) ? &rows[index] : NULL;
}

const option_row *lg_option_named(const char *name, size_t size) {
  for (const option_row *row = rows; row < rows + LENGTH(rows); row++)
    if (strlen(row->about.name) == size && memcmp(row->about.name, name, size) == 0) return row;
  return NULL;
}

const option_row *lg_option_numbered(legible_option option) {
  for (const option_row *row = rows; row < rows + LENGTH(rows); row++)
    if (row->about.option >= 0 && row->about.option == (int)option) return row;
  return NULL;
}

const legible_option_info *legible_about_option(size_t index) {
  return index < LENGTH(rows) ? &rows[index].about : NULL;
}
