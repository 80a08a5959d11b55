/* legible: exact readability metrics for 2D graph layouts.
 *
 *   1. One call      legible_score_once()
 *   2. A context     options, exact counts, and scoring one graph many times
 *   3. Details       values for each node and each edge, and the list of crossings
 *   4. GPUs          listing and checking devices
 *   5. Files         reading layouts as other tools save them
 *   6. Reports       a page that compares layouts, and shows what is wrong with each
 *
 * A layout is n points, passed as 2n doubles (x0, y0, x1, y1, ...), and m straight undirected edges,
 * passed as 2m node indices (u0, v0, u1, v1, ...). Self loops and repeated edges are dropped.
 * Coordinates must be finite and at most 1e100 in size; sizes under 1e-100 are read as 0.
 *
 * The library never prints and never exits. An object may be used by one thread at a time; separate
 * objects are independent. Enumerations only ever gain members, so compiled callers keep working. */
#ifndef LEGIBLE_LEGIBLE_H
#define LEGIBLE_LEGIBLE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define LEGIBLE_API __attribute__((visibility("default")))
#else
#define LEGIBLE_API
#endif

#define LEGIBLE_VERSION_MAJOR 0
#define LEGIBLE_VERSION_MINOR 1
#define LEGIBLE_VERSION_PATCH 0

/* The version of the library in use, as "major.minor.patch". */
LEGIBLE_API const char *legible_version(void);

typedef enum legible_status {
  LEGIBLE_OK = 0,
  LEGIBLE_BAD_ARGUMENT = 1, /* a null pointer, an option out of range, calls out of order */
  LEGIBLE_BAD_INPUT = 2,    /* the layout or the file is not valid */
  LEGIBLE_NO_MEMORY = 3,
  LEGIBLE_CANCELLED = 4, /* by the progress callback */
  LEGIBLE_IO_ERROR = 5,
  LEGIBLE_GPU_ERROR = 6, /* no usable device, or CUDA or NCCL failed */
  LEGIBLE_MPI_ERROR = 7
} legible_status;

/* A fixed text for a status. Contexts and layouts hold fuller messages. */
LEGIBLE_API const char *legible_status_text(legible_status status);

typedef enum legible_metric {
  LEGIBLE_NODE_OCCLUSION = 0,        /* pairs of nodes that overlap; best 0 */
  LEGIBLE_MINIMUM_ANGLE = 1,         /* how wide the narrowest angle at each node is; best 1 */
  LEGIBLE_EDGE_LENGTH_VARIATION = 2, /* best 0 */
  LEGIBLE_EDGE_CROSSINGS = 3,        /* pairs of edges that meet and share no node; best 0 */
  LEGIBLE_CROSSING_ANGLE = 4,        /* how near the crossings are to the ideal angle; best 1 */
  LEGIBLE_TOUCHING = 5,              /* crossings that are not proper; best 0 */
  LEGIBLE_CROSSLESSNESS = 6,         /* the share of possible crossings avoided; best 1 */
  LEGIBLE_ANGULAR_DEVIATION = 7,     /* how evenly the edges spread around each node; best 1 */
  /* Those above are the default set. docs/metrics.md defines them all. */
  LEGIBLE_STRESS = 8,                     /* drawn distances against hops; best 0 */
  LEGIBLE_KRUSKAL_STRESS = 9,             /* the same, for their order alone; best 0 */
  LEGIBLE_NEIGHBORHOOD_PRESERVATION = 10, /* neighbours are also nearest; best 1 */
  LEGIBLE_GABRIEL_SHAPE = 11,             /* the edges are those the points suggest; best 1 */
  LEGIBLE_NODE_EDGE_OCCLUSION = 12,       /* passes of edges through nodes; best 0 */
  LEGIBLE_MAX_EDGE_CROSSINGS = 13,        /* on one edge; best 0 */
  LEGIBLE_BENDING = 14,                   /* in right angles; best 0 */
  LEGIBLE_ASPECT_RATIO = 15,              /* best 1 */
  LEGIBLE_NODE_RESOLUTION = 16,           /* least over greatest distance; best 1 */
  LEGIBLE_EDGE_ORTHOGONALITY = 17,        /* how near the edges are to the axes; best 1 */
  LEGIBLE_METRIC_COUNT                    /* in this header; a later library has more */
} legible_metric;

/* The library owns these, and later versions may add fields at the end. */
typedef struct legible_metric_info {
  const char *key;     /* "edge_crossings" */
  const char *title;   /* "Edge crossings" */
  const char *meaning; /* a phrase */
  int is_count;        /* so legible_count() gives it */
  int lower_is_better; /* and then the best value is 0; otherwise it is 1 */
  int is_default;      /* computed unless LEGIBLE_OPTION_METRICS says otherwise */
  int can_be_sampled;  /* LEGIBLE_OPTION_SAMPLE makes it an estimate */
} legible_metric_info;

/* What a metric is, or just its key. NULL past the last one. */
LEGIBLE_API const legible_metric_info *legible_about_metric(legible_metric metric);
LEGIBLE_API const char *legible_metric_name(legible_metric metric);

/* ---- 1. One call ------------------------------------------------------------------------------------ */

/* Scores a layout with the default options. `scores[metric]` receives each metric below `score_count`;
 * slots for metrics outside the default set receive NaN. Takes as long as LEGIBLE_METHOD_EXACT says. */
LEGIBLE_API legible_status legible_score_once(size_t node_count, const double *xy, size_t edge_count,
                                              const uint32_t *ends, double *scores, size_t score_count);

/* ---- 2. A context ----------------------------------------------------------------------------------- */

/* Holds options, a graph, the last scores, and working memory that the next call reuses. */
typedef struct legible_context legible_context;

LEGIBLE_API legible_context *legible_create(void); /* NULL if out of memory */
LEGIBLE_API void legible_destroy(legible_context *context);

/* Why the last call on the context failed. Valid until the next call on it. */
LEGIBLE_API const char *legible_error(const legible_context *context);

typedef enum legible_option {
  LEGIBLE_OPTION_RADIUS = 0,      /* of every node; 0 (default) is 0.1 * longer side / sqrt(n) */
  LEGIBLE_OPTION_IDEAL_ANGLE = 1, /* degrees, in (0, 90]; default 70 */
  LEGIBLE_OPTION_METRICS = 2, /* a sum of 1 << metric; 0 is the default set, -1 all that the method gives */
  LEGIBLE_OPTION_METHOD = 3,  /* a legible_method */
  LEGIBLE_OPTION_THREADS = 4, /* at most this many; 0 (default) is every core the process may use */
  LEGIBLE_OPTION_BACKEND = 5, /* a legible_backend */
  LEGIBLE_OPTION_STRIP_WIDTH = 6, /* 0 (default) is the longer side / 1000 */
  LEGIBLE_OPTION_ORIENTATION = 7, /* a legible_orientation */
  LEGIBLE_OPTION_TIMEOUT = 8,     /* seconds to wait for NCCL before giving up; default 60 */
  /* For processes that score separate layouts on one machine: this one's place among them, and how many
   * they are. They then divide its GPUs as the ranks of a communicator do. Defaults 0 and 1. */
  LEGIBLE_OPTION_LOCAL_RANK = 9,
  LEGIBLE_OPTION_LOCAL_RANKS = 10,
  LEGIBLE_OPTION_HOPS = 11,         /* the reach of a node's neighbourhood; default 2 */
  LEGIBLE_OPTION_SAMPLE = 12,       /* sources, 2 or more, for what can be sampled; 0 (default) is exact */
  LEGIBLE_OPTION_SEED = 13,         /* of that sample: a whole number below 2^53; default 0 */
  LEGIBLE_OPTION_AS_DRAWN = 14,     /* 1 adds NODE_EDGE_OCCLUSION and BENDING to the default set */
  LEGIBLE_OPTION_MAX_CROSSINGS = 15 /* that are listed; default 10 million */
} legible_option;

typedef enum legible_method {
  /* The result of PAIRS in about m steps for a mesh, and at most about m * sqrt(n) otherwise. The exception
   * is many long edges that run along parallel sloping lines, to within rounding: they take up to m * n.
   * On a GPU, so do those along any several sloping lines. */
  LEGIBLE_METHOD_EXACT = 0,
  LEGIBLE_METHOD_PAIRS = 1, /* tests all m * m / 2 pairs */
  LEGIBLE_METHOD_STRIPS = 2 /* a lower bound on the crossings; no TOUCHING or MAX_EDGE_CROSSINGS */
} legible_method;

typedef enum legible_backend {
  LEGIBLE_BACKEND_AUTO = 0, /* a GPU, if there is one and the job is large */
  LEGIBLE_BACKEND_CPU = 1,
  LEGIBLE_BACKEND_CUDA = 2
} legible_backend;

typedef enum legible_orientation {
  LEGIBLE_STRIPS_VERTICAL = 0,
  LEGIBLE_STRIPS_HORIZONTAL = 1,
  LEGIBLE_STRIPS_BOTH = 2 /* whichever finds more crossings */
} legible_orientation;

LEGIBLE_API legible_status legible_set(legible_context *context, legible_option option, double value);

/* The metrics that a score would compute under the options now set, as the sum of 1 << metric. */
LEGIBLE_API uint64_t legible_chosen_metrics(const legible_context *context);

/* LEGIBLE_BAD_ARGUMENT if the options contradict each other, as a strip width does with another method.
 * legible_score() runs all the same, and has a note for each option that it ignored. */
LEGIBLE_API legible_status legible_check_options(legible_context *context);

/* Called on the calling thread as scoring starts, and then up to 50 times a second, with `done` in
 * [0, 1]. A non-zero return ends the call with LEGIBLE_CANCELLED. NULL removes the callback.
 * It may call legible_note(): the note that a score will take minutes is there from the start. */
typedef int (*legible_progress)(double done, void *user);
LEGIBLE_API void legible_set_progress(legible_context *context, legible_progress progress, void *user);

/* Copies a graph of up to 500 million nodes and edges, and forgets any node radii. O(n + m). */
LEGIBLE_API legible_status legible_set_graph(legible_context *context, size_t node_count, size_t edge_count,
                                             const uint32_t *ends);

/* Copies a radius for each node, to use in place of LEGIBLE_OPTION_RADIUS. NULL forgets them. O(n). */
LEGIBLE_API legible_status legible_set_radii(legible_context *context, const double *radii);

/* Copies a width and a height for each node, in place of any radii; NULL goes back to one radius. A node is
 * an upright ellipse, or a box where `boxes` is not 0; that may be NULL. A width of NaN gives it the one
 * radius. */
LEGIBLE_API legible_status legible_set_shapes(legible_context *context, const double *sizes,
                                              const uint8_t *boxes);

/* As legible_set_graph(), for edges that follow routes. Edge i runs from its first end to its second through
 * the points from starts[i] to before starts[i + 1], which are two or more and include those at its ends.
 * They stay where they are at every score. Edges repeat each other only if their routes do. With NULL
 * `starts`, edges are straight. docs/drawn.md says how the metrics follow routes and shapes. */
LEGIBLE_API legible_status legible_set_routed_graph(legible_context *context, size_t node_count,
                                                    size_t edge_count, const uint32_t *ends,
                                                    const size_t *starts, const double *points);

/* Scores the context's graph at the positions `xy`, which are not kept. After a failure there are no
 * scores. With the default method and metrics and up to 200 edges, later calls allocate nothing, and with
 * up to 2,000 nodes as well, no call starts a thread. The stresses take n * n steps, in memory for n + m. */
LEGIBLE_API legible_status legible_score(legible_context *context, const double *xy);

/* Scores `count` layouts of the graph, whose positions follow each other in `xy`, with the digits that
 * legible_score() gives each. Threads take whole layouts if those are small. The scores are kept until this
 * is next called or the graph or its nodes' sizes are set. If one fails none is kept, and the error says
 * which. The notes are those of all. */
LEGIBLE_API legible_status legible_score_many(legible_context *context, size_t count, const double *xy);

/* Makes one of those, from 0, the last score, for the functions below. O(1). */
LEGIBLE_API legible_status legible_select(legible_context *context, size_t index);

/* A metric of the last score, or NaN if it was not computed. */
LEGIBLE_API double legible_value(const legible_context *context, legible_metric metric);

/* The same without rounding, for metrics that are counts. -1 for the others, or if not computed. */
LEGIBLE_API int64_t legible_count(const legible_context *context, legible_metric metric);

typedef enum legible_accuracy {
  LEGIBLE_IS_EXACT = 0,
  LEGIBLE_IS_LOWER_BOUND = 1,
  LEGIBLE_IS_UPPER_BOUND = 2,
  LEGIBLE_IS_ESTIMATE = 3,
  LEGIBLE_IS_MISSING = 4 /* it was not computed */
} legible_accuracy;

/* How a metric of the last score stands to its true value. */
LEGIBLE_API legible_accuracy legible_accuracy_of(const legible_context *context, legible_metric metric);

/* The standard error of a metric that was sampled. NaN for any other. */
LEGIBLE_API double legible_standard_error(const legible_context *context, legible_metric metric);

typedef enum legible_fact {
  LEGIBLE_FACT_NODES = 0, /* these four are known once the graph is set */
  LEGIBLE_FACT_EDGES = 1, /* those kept */
  LEGIBLE_FACT_SELF_LOOPS = 2,
  LEGIBLE_FACT_DUPLICATE_EDGES = 3,
  LEGIBLE_FACT_RADIUS = 4, /* NaN if the nodes have radii of their own */
  LEGIBLE_FACT_IDEAL_ANGLE = 5,
  LEGIBLE_FACT_METHOD = 6,
  LEGIBLE_FACT_BACKEND = 7, /* never AUTO */
  LEGIBLE_FACT_RANKS = 8,
  LEGIBLE_FACT_STRIP_WIDTH = 9,  /* these two are NaN unless the method is STRIPS */
  LEGIBLE_FACT_ORIENTATION = 10, /* never BOTH */
  LEGIBLE_FACT_HOPS = 11,        /* NaN unless neighbourhoods were compared */
  LEGIBLE_FACT_SAMPLE = 12,      /* the sources used; this and the seed are NaN unless a metric was sampled */
  LEGIBLE_FACT_SEED = 13,
  LEGIBLE_FACT_CPU_METRICS = 14, /* the sum of 1 << metric for those that ran on the CPU beside a GPU */
  LEGIBLE_FACT_AS_DRAWN = 15,    /* 1 if that option, routes or shapes were set */
  LEGIBLE_FACT_COUNT             /* in this header; a later library has more */
} legible_fact;

/* What the last score was computed on and with, or NaN if that is not known. */
LEGIBLE_API double legible_get(const legible_context *context, legible_fact fact);

/* The warnings of the last score, one for each `index` from 0, then NULL. */
LEGIBLE_API const char *legible_note(const legible_context *context, size_t index);

/* ---- 3. Details ------------------------------------------------------------------------------------- */

/* The 2 * LEGIBLE_FACT_EDGES ends of the edges kept, in the order that details use. */
LEGIBLE_API const uint32_t *legible_edges(const legible_context *context);

/* The `*count` points of the route of one of those, from its first end. NULL if the edges are straight. */
LEGIBLE_API const double *legible_route(const legible_context *context, size_t index, size_t *count);

typedef enum legible_detail {
  LEGIBLE_PER_NODE_OCCLUSIONS = 0,     /* sums to twice LEGIBLE_NODE_OCCLUSION */
  LEGIBLE_PER_NODE_SMALLEST_ANGLE = 1, /* degrees; 360 for one edge, NaN for none */
  LEGIBLE_PER_EDGE_LENGTH = 2,
  LEGIBLE_PER_EDGE_CROSSINGS = 3, /* exact whatever the method; sums to twice LEGIBLE_EDGE_CROSSINGS */
  /* The mean of each of these two is its metric. They are NaN for a node that a sample leaves out. */
  LEGIBLE_PER_NODE_STRESS = 4,
  LEGIBLE_PER_NODE_NEIGHBORHOOD_PRESERVATION = 5, /* also NaN for a node with no edge */
  LEGIBLE_PER_NODE_EDGES_THROUGH = 6,             /* sums to LEGIBLE_NODE_EDGE_OCCLUSION */
  LEGIBLE_DETAIL_COUNT                            /* in this header; a later library has more */
} legible_detail;

/* The library owns these, and later versions may add fields at the end. */
typedef struct legible_detail_info {
  const char *key;       /* "crossings" */
  const char *title;     /* "Crossings" */
  const char *worst;     /* "Most crossed edges" */
  legible_metric metric; /* that it breaks down */
  int is_per_edge;       /* or else per node */
  int is_count;
  int lower_is_better;
  double best;
} legible_detail_info;

/* What a detail is. NULL past the last one. */
LEGIBLE_API const legible_detail_info *legible_about_detail(legible_detail detail);

/* The details that go with the chosen metrics and with the default ones, as the sum of 1 << detail. */
LEGIBLE_API uint64_t legible_chosen_details(const legible_context *context);

/* Writes one value for each node, or for each edge kept, to `values`. Runs on this process's CPU, in
 * a few times as long as its metric takes. Leaves the scores alone. */
LEGIBLE_API legible_status legible_details(legible_context *context, const double *xy, legible_detail detail,
                                           double *values);

typedef struct legible_crossing {
  uint32_t first, second; /* edges, in the order of legible_edges(); equal only where a route meets itself */
  double x, y;            /* rounded; of a shared stretch, its point with the least x, and then y */
  double angle;           /* acute, in degrees; the least of them at a bend, and NaN for a shared stretch */
  int is_touching;        /* and so counted by LEGIBLE_TOUCHING */
} legible_crossing;

/* Lists what LEGIBLE_EDGE_CROSSINGS counts, sorted by edges and then by point. The list is valid until this
 * is next called. They are counted first: if there are more than LEGIBLE_OPTION_MAX_CROSSINGS, this gives
 * their `count` and LEGIBLE_BAD_INPUT. Runs as legible_details() does, and then takes 80 bytes a crossing.
 * With NULL `crossings`, it only frees the last list. */
LEGIBLE_API legible_status legible_list_crossings(legible_context *context, const double *xy,
                                                  const legible_crossing **crossings, size_t *count);

/* ---- 4. GPUs ---------------------------------------------------------------------------------------- */

/* Chooses the CUDA devices that share the work. A count of 0 (default) means one device. */
LEGIBLE_API legible_status legible_set_gpus(legible_context *context, const int *devices, size_t count);

/* Describes a device in `name`. LEGIBLE_GPU_ERROR past the last device, or if CUDA is not usable. */
LEGIBLE_API legible_status legible_gpu_name(legible_context *context, int device, char *name, size_t size);

/* Scores built-in layouts with `method` on a device and on the CPU. LEGIBLE_GPU_ERROR if they differ. */
LEGIBLE_API legible_status legible_check_gpu(legible_context *context, int device, legible_method method);

/* The same on the chosen devices together, with their totals added by NCCL. A score would do without NCCL
 * where this gives LEGIBLE_GPU_ERROR. LEGIBLE_BAD_ARGUMENT if the library was built without it. */
LEGIBLE_API legible_status legible_check_nccl(legible_context *context);

/* ---- 5. Files --------------------------------------------------------------------------------------- */

/* A graph with positions and ids. Paths may name gzipped files; "-" is standard input. Reading takes
 * time in proportion to the text, and memory in proportion to the graph. */
typedef struct legible_layout legible_layout;

LEGIBLE_API legible_layout *legible_layout_create(void); /* NULL if out of memory */
LEGIBLE_API void legible_layout_destroy(legible_layout *layout);
LEGIBLE_API const char *legible_layout_error(const legible_layout *layout);

/* The file that the error is about, which may be the edge list or a companion. NULL if it is about none. */
LEGIBLE_API const char *legible_layout_error_path(const legible_layout *layout);

/* Sets an option for later reads, named and spelt as the command's flag is; a NULL value resets it.
 * The names: input-format, edge-format, ends, header, anchor, encoding, decimal, id-column, x-column,
 * y-column, size-column, source-column, target-column, threads, as-drawn (whose value is "yes"),
 * curve-tolerance and y-axis. */
LEGIBLE_API legible_status legible_layout_set(legible_layout *layout, const char *name, const char *value);

/* Reads a file that holds nodes, positions and edges. The format is detected from the content. */
LEGIBLE_API legible_status legible_layout_read(legible_layout *layout, const char *path);

/* Reads an edge list. Either of the next two then completes the layout, as often as wanted. */
LEGIBLE_API legible_status legible_layout_read_edges(legible_layout *layout, const char *path);
LEGIBLE_API legible_status legible_layout_read_nodes(legible_layout *layout, const char *path);
LEGIBLE_API legible_status legible_layout_randomize(legible_layout *layout, uint64_t seed);

/* Views of a complete layout, valid until it is next read. After a failed read it is empty. */
LEGIBLE_API size_t legible_layout_node_count(const legible_layout *layout);
LEGIBLE_API size_t legible_layout_edge_count(const legible_layout *layout);
LEGIBLE_API const double *legible_layout_positions(const legible_layout *layout);
LEGIBLE_API const uint32_t *legible_layout_ends(const legible_layout *layout);
LEGIBLE_API const double *legible_layout_radii(const legible_layout *layout); /* NaN where there is none */
LEGIBLE_API const char *legible_layout_id(const legible_layout *layout, size_t node); /* UTF-8 */

/* With as-drawn, the route of edge i is the points (x, y) from starts[i] up to starts[i + 1]. It runs from
 * the edge's first end to its second, with curves cut into pieces; one that the file gives none has the two
 * centres. Both are NULL if no edge has a route. */
LEGIBLE_API const size_t *legible_layout_route_starts(const legible_layout *layout);
LEGIBLE_API const double *legible_layout_route_points(const legible_layout *layout);

/* With as-drawn, each node's width and height, or NaN where it has no size, and 1 if it is a box or 0 if it
 * is an ellipse. Both are NULL if no node has a size. */
LEGIBLE_API const double *legible_layout_sizes(const legible_layout *layout);
LEGIBLE_API const uint8_t *legible_layout_boxes(const legible_layout *layout);

typedef enum legible_y_axis { LEGIBLE_Y_UP = 0, LEGIBLE_Y_DOWN = 1 } legible_y_axis;

/* Which way y points in the pictures of the file's writer. No score depends on it. */
LEGIBLE_API legible_y_axis legible_layout_y_axis(const legible_layout *layout);

/* What the last read left out or assumed, one note for each `index` from 0, then NULL. */
LEGIBLE_API const char *legible_layout_note(const legible_layout *layout, size_t index);

/* ---- 6. Reports ------------------------------------------------------------------------------------- */

typedef struct legible_report legible_report;

LEGIBLE_API legible_report *legible_report_create(void); /* NULL if out of memory */
LEGIBLE_API void legible_report_destroy(legible_report *report);

/* Adds the context's last score, which must have been at `xy` and under the options now set. `ids` has a
 * UTF-8 text for each node, or is NULL for their numbers. Takes as long as the details of those metrics do.
 * After a failure the report is unchanged, and legible_error() says why. */
LEGIBLE_API legible_status legible_report_add(legible_report *report, legible_context *context,
                                              const double *xy, const char *name, const char *const *ids,
                                              legible_y_axis y_axis);

/* Puts the layouts in order from best to worst. Ties keep their order, and those without the metric go last.
 */
LEGIBLE_API void legible_report_sort(legible_report *report, legible_metric metric);

/* One HTML page in UTF-8, with no script and nothing to fetch. It is the same in every locale, and valid
 * until this is next called. NULL if out of memory. */
LEGIBLE_API const char *legible_report_html(legible_report *report);

#ifdef __cplusplus
}
#endif

#endif
