/* legible: exact readability metrics for 2D graph layouts.
 *
 *   1. One call      legible_score_once()
 *   2. A context     options, exact counts, and scoring one graph many times
 *   3. Details       values for each node and each edge, and the lists of crossings and of faults
 *   4. GPUs          listing and checking devices
 *   5. Files         reading layouts as other tools save them
 *   6. Reports       a page that compares layouts, and shows what is wrong with each
 *   7. Moves         the scores after one node moves, without scoring the whole layout again
 *   8. Studies       tables of graphs by methods, with means and ranks
 *
 * A layout is n points, passed as 2n doubles (x0, y0, x1, y1, ...), and m straight undirected edges,
 * passed as 2m node indices (u0, v0, u1, v1, ...). Self loops and repeated edges are dropped.
 * Coordinates must be finite and at most 1e100 in magnitude; magnitudes under 1e-100 are read as 0.
 *
 * The library copies the arrays and strings that it is given. It owns every pointer that it returns, and
 * each function says how long that pointer stays valid. Destroying an object ends all pointers into it.
 *
 * The library never prints and never exits, but OpenMP's runtime ends the process if it cannot start a
 * thread. Only one thread at a time may use an object, but separate objects are independent. Enumerations
 * only ever gain members, so compiled callers keep working. */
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
#define LEGIBLE_VERSION_MINOR 3
#define LEGIBLE_VERSION_PATCH 0

/* The version of the library in use, as "major.minor.patch". The string is static. */
LEGIBLE_API const char *legible_version(void);

/* Each optional part that the library was built with, and then NULL. Its first word is "OpenMP", "MPI" or
 * "CUDA", and details may follow. The strings are static. */
LEGIBLE_API const char *legible_built_with(size_t index);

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

/* A static text for a status. legible_error() and legible_layout_error() give fuller messages. */
LEGIBLE_API const char *legible_status_text(legible_status status);

typedef enum legible_metric {
  LEGIBLE_NODE_OCCLUSION = 0,        /* pairs of nodes that overlap; best 0 */
  LEGIBLE_MINIMUM_ANGLE = 1,         /* how wide the narrowest angle at each node is; best 1 */
  LEGIBLE_EDGE_LENGTH_VARIATION = 2, /* best 0 */
  LEGIBLE_EDGE_CROSSINGS = 3,        /* pairs of edges that meet and share no node; best 0 */
  LEGIBLE_CROSSING_ANGLE = 4,        /* how near the crossings are to the ideal angle; best 1 */
  LEGIBLE_TOUCHING = 5,              /* crossings where edges only touch or overlap; best 0 */
  LEGIBLE_CROSSLESSNESS = 6,         /* the share of possible crossings avoided; best 1 */
  LEGIBLE_ANGULAR_DEVIATION = 7,     /* how evenly the edges spread around each node; best 1 */
  /* Those above are the default set. docs/metrics.md defines them all. */
  LEGIBLE_STRESS = 8,                     /* drawn distances against path lengths; best 0 */
  LEGIBLE_KRUSKAL_STRESS = 9,             /* the same, comparing only their order; best 0 */
  LEGIBLE_NEIGHBORHOOD_PRESERVATION = 10, /* graph neighbours are drawn nearest; best 1 */
  LEGIBLE_GABRIEL_SHAPE = 11,             /* likeness to the Gabriel graph; best 1 */
  LEGIBLE_NODE_EDGE_OCCLUSION = 12,       /* passes of edges through nodes; best 0 */
  LEGIBLE_MAX_EDGE_CROSSINGS = 13,        /* crossings on the most crossed edge; best 0 */
  LEGIBLE_BENDING = 14,                   /* how far routes turn, in right angles; best 0 */
  LEGIBLE_ASPECT_RATIO = 15,              /* shorter over longer side of the drawing; best 1 */
  LEGIBLE_NODE_RESOLUTION = 16,           /* least over greatest distance of two nodes; best 1 */
  LEGIBLE_EDGE_ORTHOGONALITY = 17,        /* how near the edges are to the axes; best 1 */
  /* For diagrams; see legible_set_diagram(). To name one is to set LEGIBLE_OPTION_AS_DRAWN too. */
  LEGIBLE_LABEL_OCCLUSION = 18,      /* labels on other labels or on nodes; best 0 */
  LEGIBLE_LABEL_EDGE_OCCLUSION = 19, /* passes of edges through labels; best 0 */
  LEGIBLE_GROUP_OCCLUSION = 20,      /* strangers on a group, and members that stick out; best 0 */
  LEGIBLE_GROUP_EDGE_OCCLUSION = 21, /* passes of edges through groups that hold neither end; best 0 */
  LEGIBLE_FLOW = 22,                 /* the share of edges that point the same way; best 1 */
  LEGIBLE_COMPACTNESS = 23,          /* the share of the picture that nodes cover; best 1 */
  LEGIBLE_DETOUR = 24,               /* the share of the routes' length that is a detour; best 0 */
  LEGIBLE_WEIGHTED_STRESS = 25,      /* STRESS by the lengths of legible_set_lengths(); best 0 */
  LEGIBLE_METRIC_COUNT               /* in this header; a later library has more */
} legible_metric;

/* Later versions may add fields at the end. */
typedef struct legible_metric_info {
  const char *key;     /* "edge_crossings" */
  const char *title;   /* "Edge crossings" */
  const char *meaning; /* a short description */
  int is_count;        /* legible_count() gives its exact value */
  int lower_is_better; /* if so the best value is 0, and otherwise it is 1 */
  int is_default;      /* computed unless other metrics are chosen */
  int can_be_sampled;  /* LEGIBLE_OPTION_SAMPLE makes it an estimate */
  int is_for_diagrams; /* among "all" only under LEGIBLE_OPTION_AS_DRAWN */
  int needs_lengths;   /* among "all" only if edges have lengths. Otherwise it is left out, with a note */
} legible_metric_info;

/* The description of a metric, or just its key. Both are static, and NULL for an unknown metric. */
LEGIBLE_API const legible_metric_info *legible_about_metric(legible_metric metric);
LEGIBLE_API const char *legible_metric_name(legible_metric metric);

/* ---- 1. One call ------------------------------------------------------------------------------------ */

/* Scores a layout with the default options. `scores[metric]` receives each metric below `score_count`,
 * or NaN if it is not in the default set. For the time taken, see LEGIBLE_METHOD_EXACT. */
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
  LEGIBLE_OPTION_METRICS = 2,     /* as for legible_set_metrics(), with -1 for all */
  LEGIBLE_OPTION_METHOD = 3,      /* a legible_method */
  LEGIBLE_OPTION_THREADS = 4,     /* at most this many; 0 (default) is every core the process may use */
  LEGIBLE_OPTION_BACKEND = 5,     /* a legible_backend */
  LEGIBLE_OPTION_STRIP_WIDTH = 6, /* 0 (default) is the longer side / 1000 */
  LEGIBLE_OPTION_ORIENTATION = 7, /* a legible_orientation */
  LEGIBLE_OPTION_TIMEOUT = 8,     /* seconds to wait for NCCL before giving up; default 60 */
  /* For processes that score separate layouts on one machine: the index of this process (default 0), and
   * the number of processes (default 1). They then divide the machine's GPUs as MPI ranks would. */
  LEGIBLE_OPTION_LOCAL_RANK = 9,
  LEGIBLE_OPTION_LOCAL_RANKS = 10,
  LEGIBLE_OPTION_HOPS = 11,          /* a node's neighbourhood is within this many edges; default 2 */
  LEGIBLE_OPTION_SAMPLE = 12,        /* estimate from this many nodes (2 or more); 0 (default) is exact */
  LEGIBLE_OPTION_SEED = 13,          /* of that sample: a whole number below 2^53; default 0 */
  LEGIBLE_OPTION_AS_DRAWN = 14,      /* 1 adds NODE_EDGE_OCCLUSION and BENDING to the default set */
  LEGIBLE_OPTION_MAX_CROSSINGS = 15, /* the most crossings or faults to list; default 10 million */
  LEGIBLE_OPTION_SPELLING = 16,      /* a legible_spelling */
  LEGIBLE_OPTION_REDUCE = 17,        /* a legible_reduce */
  LEGIBLE_OPTION_DETAILS = 18,       /* those to keep, as the sum of 1 << detail; see legible_details() */
  /* Taken off every side of each node, label and group for the six occlusion counts; default 0. A negative
   * margin asks for clearance. */
  LEGIBLE_OPTION_MARGIN = 19
} legible_option;

/* What adds up the totals of several GPUs. The scores are the same either way. */
typedef enum legible_reduce {
  LEGIBLE_REDUCE_AUTO =
      0, /* NCCL if the context has it open, or if the job is long enough to hide its start */
  LEGIBLE_REDUCE_NCCL = 1, /* even for one GPU. If NCCL fails, the hosts add, and there is a note */
  LEGIBLE_REDUCE_HOST = 2  /* the CPUs, and MPI among ranks */
} legible_reduce;

/* How errors and notes name an option. */
typedef enum legible_spelling {
  LEGIBLE_SPELL_CONSTANTS = 0, /* LEGIBLE_OPTION_STRIP_WIDTH, the default */
  LEGIBLE_SPELL_FLAGS = 1,     /* --strip-width */
  LEGIBLE_SPELL_KEYWORDS = 2   /* strip_width= */
} legible_spelling;

typedef enum legible_method {
  /* Gives the same result as PAIRS. It takes about m steps for a mesh, and at most about m * sqrt(n) for
   * most other layouts. It takes up to m * n if many long edges lie, to within rounding, on a few parallel
   * sloping lines. On a GPU that also happens when those lines are not parallel. */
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

typedef enum legible_option_kind {
  LEGIBLE_TAKES_NUMBER = 0,
  LEGIBLE_TAKES_WHOLE_NUMBER = 1,
  LEGIBLE_TAKES_CHOICE = 2,  /* legible_set() takes its index among the choices, and a layout its word */
  LEGIBLE_TAKES_NOTHING = 3, /* a switch: legible_set() takes 0 or 1, and a layout "yes" */
  LEGIBLE_TAKES_TEXT = 4,
  LEGIBLE_TAKES_LIST = 5 /* it has a function of its own, such as legible_set_gpus() */
} legible_option_kind;

/* An option of a context, of a layout, or of both. Later versions may add fields at the end, and kinds. */
typedef struct legible_option_info {
  const char *name; /* "ideal-angle": the command's flag, and the name for legible_layout_set() */
  legible_option_kind kind;
  int option;          /* its legible_option, or -1 if legible_set() does not take it */
  int is_for_reading;  /* legible_layout_set() takes it */
  const char *section; /* "Scoring", "Output", "Input" or "Hardware". NULL if it is only for programs */
  const char *value;   /* what stands for its value in `help`, such as "A" */
  const char *help;
  const char *const *choices; /* then NULL; or NULL for another kind */
  double least, most;         /* of a number */
  double usual; /* a context's default. Where it is below `least`, it means that the library decides */
} legible_option_info;

/* Each option, for an `index` from 0, and then NULL. They are static. A later version may have another order.
 */
LEGIBLE_API const legible_option_info *legible_about_option(size_t index);

/* Chooses the metrics to compute, as a sum of (uint64_t)1 << metric. 0 chooses the default set, and
 * LEGIBLE_ALL_METRICS every metric that the method can compute. LEGIBLE_DIAGRAM_METRICS is the default set of
 * LEGIBLE_OPTION_AS_DRAWN and the seven metrics for diagrams. */
#define LEGIBLE_ALL_METRICS UINT64_MAX
#define LEGIBLE_DIAGRAM_METRICS UINT64_C(0x1FC50FF)
LEGIBLE_API legible_status legible_set_metrics(legible_context *context, uint64_t metrics);

/* 1 if to choose these metrics is to set LEGIBLE_OPTION_AS_DRAWN too, so that a file should be read as drawn.
 */
LEGIBLE_API int legible_implies_as_drawn(uint64_t metrics);

/* The metrics that a score would compute under the current options, in the same form. */
LEGIBLE_API uint64_t legible_chosen_metrics(const legible_context *context);

/* Returns LEGIBLE_BAD_ARGUMENT if the options contradict each other, such as a strip width without the STRIPS
 * method. legible_score() does not refuse such options: it ignores them, and adds a note for each. */
LEGIBLE_API legible_status legible_check_options(legible_context *context);

/* Called on the calling thread as scoring starts, and then up to 50 times a second, with `done` in
 * [0, 1]. A non-zero return ends the call with LEGIBLE_CANCELLED. NULL removes the callback.
 * The callback may call legible_note(), to see an early warning that the score will take minutes. It must
 * not change the context or score with it. */
typedef int (*legible_progress)(double done, void *user);
LEGIBLE_API void legible_set_progress(legible_context *context, legible_progress progress, void *user);

/* Copies a graph of up to 500 million nodes and edges, and forgets any sizes, lengths and diagram.
 * `ends` may be the context's own legible_edges(). O(n + m). A large graph is built on up to
 * LEGIBLE_OPTION_THREADS threads, which end with the call. */
LEGIBLE_API legible_status legible_set_graph(legible_context *context, size_t node_count, size_t edge_count,
                                             const uint32_t *ends);

/* Copies a radius for each node, to use in place of LEGIBLE_OPTION_RADIUS. NULL forgets them. O(n). */
LEGIBLE_API legible_status legible_set_radii(legible_context *context, const double *radii);

/* Copies a width and a height for each node, in place of any radii. NULL `sizes` forgets them. Node i is an
 * upright box if `boxes` is not NULL and boxes[i] is not 0, and otherwise an upright ellipse. A node whose
 * width is NaN is a circle of LEGIBLE_OPTION_RADIUS. */
LEGIBLE_API legible_status legible_set_shapes(legible_context *context, const double *sizes,
                                              const uint8_t *boxes);

/* Copies a length from 0 to 1e100 for each edge as it was given, for LEGIBLE_WEIGHTED_STRESS. Of repeated
 * edges, the shortest counts. NULL forgets them. O(n + m). */
LEGIBLE_API legible_status legible_set_lengths(legible_context *context, const double *lengths);

/* As legible_set_graph(), for edges that follow routes. The route of edge i is the points with
 * indices starts[i] to starts[i + 1] - 1, from its first end to its second. It has two or more points, the
 * two ends included. Routes do not move when other positions are scored. An edge is dropped as a repeat only
 * if its route repeats too. With NULL `starts`, edges are straight. docs/drawn.md says how the metrics follow
 * routes and shapes. */
LEGIBLE_API legible_status legible_set_routed_graph(legible_context *context, size_t node_count,
                                                    size_t edge_count, const uint32_t *ends,
                                                    const size_t *starts, const double *points);

#define LEGIBLE_NONE UINT32_MAX /* in place of an index */

typedef enum legible_kind {
  LEGIBLE_KIND_NODE = 0,
  LEGIBLE_KIND_EDGE = 1,
  LEGIBLE_KIND_GROUP = 2,
  LEGIBLE_KIND_LABEL = 3
} legible_kind;

/* A part of a diagram. An edge's index is its place among the edges as they were given, with self loops and
 * repeats, and not in legible_edges(). */
typedef struct legible_part {
  legible_kind kind;
  uint32_t index;
} legible_part;

/* An upright box that holds nodes and other groups. Groups may nest 256 deep. */
typedef struct legible_group {
  double x, y, width, height; /* x and y are its centre */
  uint32_t parent;            /* the group that holds it, or LEGIBLE_NONE */
  uint32_t node;              /* the node that stands for it where edges end on it, or LEGIBLE_NONE */
  const char *id;             /* UTF-8, for reports; may be NULL */
} legible_group;

/* An upright box of text. A node's label moves with the node, so its x and y are measured from the node's
 * centre. If that point is within the node's own box, the text is part of the node, and is not scored. */
typedef struct legible_label {
  double x, y, width, height; /* x and y are its centre */
  legible_part owner;         /* a node, an edge or a group */
  int is_estimate;            /* its size is; the two label metrics are then estimates too */
  const char *text;           /* UTF-8, for reports; may be NULL */
} legible_label;

typedef struct legible_diagram {
  size_t group_count;
  const legible_group *groups;
  /* For each node, the group that holds it directly, or LEGIBLE_NONE. It is ignored for a node that stands
   * for a group. NULL if no group holds a node. */
  const uint32_t *group_of;
  size_t label_count;
  const legible_label *labels;
} legible_diagram;

/* Copies groups and labels for the context's graph. NULL forgets them. A node that stands for a group is left
 * out of NODE_OCCLUSION and NODE_EDGE_OCCLUSION. Like routes, groups and the labels of edges and groups do
 * not move when other positions are scored. Linear time. docs/diagrams.md defines the metrics. */
LEGIBLE_API legible_status legible_set_diagram(legible_context *context, const legible_diagram *diagram);

/* Scores the context's graph at the positions `xy`. After a failure there are no
 * scores. With the default method and metrics and up to 200 edges, only the first call allocates memory. If
 * there are also at most 2,000 nodes, no call starts a thread. The stresses take O(n * m) time and
 * O(n + m) memory. */
LEGIBLE_API legible_status legible_score(legible_context *context, const double *xy);

/* Scores `count` layouts of the graph, whose positions follow each other in `xy`, and selects the first.
 * Each gets exactly the values that legible_score() would give. Where there are enough layouts, each goes
 * whole to one thread, GPU or rank, and a GPU takes small ones many at a time. LEGIBLE_BACKEND_AUTO judges
 * them together. The scores are kept until the next call of this, or until the graph or its nodes' sizes are
 * set. If a layout fails, the error names it and no scores are kept. legible_note() gives the different notes
 * of all the layouts: up to 16, and then one that says that there are more.
 */
LEGIBLE_API legible_status legible_score_many(legible_context *context, size_t count, const double *xy);

/* The same for `count` different graphs with straight edges, given as one graph. Graph i has the nodes
 * starts[i] to starts[i + 1] - 1, and starts[0] is 0. The edges may come in any order, but one that joins two
 * graphs is LEGIBLE_BAD_INPUT. An error names the graph, and counts its nodes from
 * its first. A failure leaves the context's graph as it was. After a success the context has no graph, and
 * legible_get() describes the selected one. */
LEGIBLE_API legible_status legible_score_graphs(legible_context *context, size_t count, const size_t *starts,
                                                const double *xy, size_t edge_count, const uint32_t *ends);

/* Selects layout `index` (from 0) of the last call of those two, so that legible_value() and the
 * functions below return its scores. If there is no such layout, the scores stay as they were. O(1). */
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

/* Whether a metric of the last score is exact, a bound or an estimate. */
LEGIBLE_API legible_accuracy legible_accuracy_of(const legible_context *context, legible_metric metric);

/* "exact", "lower bound", "upper bound", "estimate" or "missing". Static, and NULL for an unknown one. */
LEGIBLE_API const char *legible_accuracy_name(legible_accuracy accuracy);

/* The standard error of a metric that was sampled. NaN for any other. */
LEGIBLE_API double legible_standard_error(const legible_context *context, legible_metric metric);

typedef enum legible_fact {
  LEGIBLE_FACT_NODES = 0, /* these four are known once the graph is set */
  LEGIBLE_FACT_EDGES = 1, /* without self loops and repeats */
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
  LEGIBLE_FACT_REDUCE = 16,      /* never AUTO; NaN unless a GPU was used */
  LEGIBLE_FACT_MARGIN = 17,
  LEGIBLE_FACT_ESTIMATED_LABELS = 18, /* how many of the labels that were scored have an estimated size */
  LEGIBLE_FACT_COUNT                  /* in this header; a later library has more */
} legible_fact;

/* A fact about the graph or about how the last score was computed, or NaN if it is not known. */
LEGIBLE_API double legible_get(const legible_context *context, legible_fact fact);

/* The warnings of the last score, one for each `index` from 0, then NULL. Valid until the context next
 * scores or gets a graph or sizes. */
LEGIBLE_API const char *legible_note(const legible_context *context, size_t index);

/* ---- 3. Details ------------------------------------------------------------------------------------- */

/* The 2 * LEGIBLE_FACT_EDGES ends of the edges kept, in the order that details use. Valid until a graph
 * is next set. */
LEGIBLE_API const uint32_t *legible_edges(const legible_context *context);

/* The `*count` points of the route of kept edge `index`, from its first end, or NULL if the edges are
 * straight. Valid until a graph is next set. */
LEGIBLE_API const double *legible_route(const legible_context *context, size_t index, size_t *count);

typedef enum legible_detail {
  LEGIBLE_PER_NODE_OCCLUSIONS = 0,     /* sums to twice LEGIBLE_NODE_OCCLUSION */
  LEGIBLE_PER_NODE_SMALLEST_ANGLE = 1, /* degrees; 360 for one edge, NaN for none */
  LEGIBLE_PER_EDGE_LENGTH = 2,
  LEGIBLE_PER_EDGE_CROSSINGS = 3, /* exact whatever the method; sums to twice LEGIBLE_EDGE_CROSSINGS */
  /* Without a sample, a node with no edge has 0, and the mean over all nodes is LEGIBLE_STRESS. With one,
   * only the sampled nodes have a value, and the rest have NaN. A sample takes only nodes with an edge, so
   * LEGIBLE_STRESS is then about their mean times the fraction of all nodes that have an edge. A sample
   * large enough to take all such nodes gives the same values as none. */
  LEGIBLE_PER_NODE_STRESS = 4,
  /* NaN for a node with no edge, or outside the sample. The mean of the rest is the metric. */
  LEGIBLE_PER_NODE_NEIGHBORHOOD_PRESERVATION = 5,
  LEGIBLE_PER_NODE_EDGES_THROUGH = 6, /* sums to LEGIBLE_NODE_EDGE_OCCLUSION */
  LEGIBLE_DETAIL_COUNT                /* in this header; a later library has more */
} legible_detail;

/* Later versions may add fields at the end. */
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

/* The static description of a detail, or NULL for an unknown one. */
LEGIBLE_API const legible_detail_info *legible_about_detail(legible_detail detail);

/* The details that go with the chosen metrics and with the default ones, as the sum of 1 << detail. */
LEGIBLE_API uint64_t legible_chosen_details(const legible_context *context);

/* Writes one value for each node, or for each edge kept, to `values`. Runs on this process's CPU, and
 * takes about as long as the metric does. The last score is unchanged.
 *
 * To compute less, name the details in LEGIBLE_OPTION_DETAILS before scoring. legible_score() then finds them
 * in the same pass as their metrics, shared among all ranks, which must name the same details. (A GPU finds
 * only LEGIBLE_PER_EDGE_CROSSINGS.) This function, the list of crossings and the report use them if their
 * positions are the same. They are kept until the next legible_score() or legible_set(), or until the graph
 * or its nodes' sizes are set. */
LEGIBLE_API legible_status legible_details(legible_context *context, const double *xy, legible_detail detail,
                                           double *values);

typedef struct legible_crossing {
  uint32_t first, second; /* edges, in the order of legible_edges(); equal only where a route meets itself */
  double x, y;            /* rounded; if the edges overlap, the shared point with the least x, then y */
  double angle;           /* acute, in degrees; the smallest one at a bend; NaN if the edges overlap */
  int is_touching;        /* and so counted by LEGIBLE_TOUCHING */
} legible_crossing;

/* Lists what LEGIBLE_EDGE_CROSSINGS counts, sorted by edges and then by point. The list is valid until the
 * next call of this or of legible_free_crossings(). If there are more than LEGIBLE_OPTION_MAX_CROSSINGS, this
 * sets `*count` and returns LEGIBLE_BAD_INPUT without a list. It takes as long as legible_details() does, and
 * needs 80 bytes a crossing. With NULL `crossings`, it only frees the last list. */
LEGIBLE_API legible_status legible_list_crossings(legible_context *context, const double *xy,
                                                  const legible_crossing **crossings, size_t *count);

/* Frees that list, if there is one. legible_destroy() also does. */
LEGIBLE_API void legible_free_crossings(legible_context *context);

typedef enum legible_relation {
  LEGIBLE_OVERLAPS = 0,
  LEGIBLE_PASSES_THROUGH = 1, /* the first part is an edge; of repeated edges, the earliest */
  LEGIBLE_STICKS_OUT_OF = 2   /* the first part is a member of the second */
} legible_relation;

/* One overlap or pass. */
typedef struct legible_fault {
  legible_metric metric; /* that counts it */
  legible_relation relation;
  legible_part first, second;
  double x, y; /* about the middle of what two boxes share, or a point of the route inside the second part */
} legible_fault;

/* The six occlusion counts: NODE_OCCLUSION, NODE_EDGE_OCCLUSION, and the four for labels and groups. */
#define LEGIBLE_FAULT_METRICS UINT64_C(0x3C1001)

/* Lists what those of the six count that are among `metrics`, whichever are chosen for scoring. The list is
 * sorted by metric and then by parts, and is valid until the next call of this. The limit, and a NULL
 * `faults`, are as for legible_list_crossings(). It runs on this process's CPU, and needs 80 bytes a fault.
 */
LEGIBLE_API legible_status legible_list_faults(legible_context *context, const double *xy, uint64_t metrics,
                                               const legible_fault **faults, size_t *count);

/* ---- 4. GPUs ---------------------------------------------------------------------------------------- */

/* Chooses the CUDA devices that share the work. A count of 0 (default) means one device. */
LEGIBLE_API legible_status legible_set_gpus(legible_context *context, const int *devices, size_t count);

/* Describes a device in `name`. LEGIBLE_GPU_ERROR past the last device, or if CUDA is not usable. */
LEGIBLE_API legible_status legible_gpu_name(legible_context *context, int device, char *name, size_t size);

/* Scores built-in layouts with `method` on a device and on the CPU. LEGIBLE_GPU_ERROR if they differ. */
LEGIBLE_API legible_status legible_check_gpu(legible_context *context, int device, legible_method method);

/* The same on all the chosen devices, with NCCL adding their totals. Where this returns LEGIBLE_GPU_ERROR,
 * a score would add them without NCCL. LEGIBLE_BAD_ARGUMENT if NCCL cannot be loaded. */
LEGIBLE_API legible_status legible_check_nccl(legible_context *context);

/* ---- 5. Files --------------------------------------------------------------------------------------- */

/* A graph with positions and ids. Paths may name gzipped files; "-" is standard input. Reading takes
 * time in proportion to the text, and memory in proportion to the graph. */
typedef struct legible_layout legible_layout;

LEGIBLE_API legible_layout *legible_layout_create(void); /* NULL if out of memory */
LEGIBLE_API void legible_layout_destroy(legible_layout *layout);

/* Why the last call on the layout failed, and which file was at fault (NULL if none was). That file may be
 * the edge list, or one that was found beside it. Both are valid until the layout is next set or read. */
LEGIBLE_API const char *legible_layout_error(const legible_layout *layout);
LEGIBLE_API const char *legible_layout_error_path(const legible_layout *layout);

/* Sets an option for later reads, with the name and values of the command's flag; a NULL value resets it.
 * legible_about_option() lists them. A switch, such as as-drawn or strict, has the value "yes".
 * A strict read gives LEGIBLE_BAD_INPUT where the reading is
 * doubtful or something in the file is not understood. Messages name these options as flags, or as
 * keyword arguments if "spelling" is set to "keywords". */
LEGIBLE_API legible_status legible_layout_set(legible_layout *layout, const char *name, const char *value);

/* Reads a file that holds nodes, positions and edges. The format is detected from the content. */
LEGIBLE_API legible_status legible_layout_read(legible_layout *layout, const char *path);

/* Reads an edge list. The layout is complete once it has positions, from a file of nodes or at random.
 * That file may be a whole layout, whose own edges are then ignored. The positions can be replaced many times
 * without reading the edges again. */
LEGIBLE_API legible_status legible_layout_read_edges(legible_layout *layout, const char *path);
LEGIBLE_API legible_status legible_layout_read_nodes(legible_layout *layout, const char *path);
LEGIBLE_API legible_status legible_layout_randomize(legible_layout *layout, uint64_t seed);

/* The contents of a complete layout. After a failed read it is empty. These pointers, and those that the
 * legible_layout functions below return, are valid until the layout is next read or randomized. */
LEGIBLE_API size_t legible_layout_node_count(const legible_layout *layout);
LEGIBLE_API size_t legible_layout_edge_count(const legible_layout *layout);
LEGIBLE_API const double *legible_layout_positions(const legible_layout *layout);
LEGIBLE_API const uint32_t *legible_layout_ends(const legible_layout *layout);
LEGIBLE_API const double *legible_layout_radii(const legible_layout *layout); /* NaN where there is none */
LEGIBLE_API const char *legible_layout_id(const legible_layout *layout, size_t node); /* UTF-8 */

/* Each edge's length, if length-column or with-lengths is set. The second reads DOT's "len", and refuses
 * other formats unless the first is set too. Otherwise NULL. */
LEGIBLE_API const double *legible_layout_lengths(const legible_layout *layout);

/* With as-drawn, the route of edge i is the points (x, y) with indices starts[i] to starts[i + 1] - 1. It
 * runs from the edge's first end to its second, with curves cut into straight pieces. If the file gives an
 * edge no route, its points are the centres of its two nodes. Both are NULL if no edge has a route. */
LEGIBLE_API const size_t *legible_layout_route_starts(const legible_layout *layout);
LEGIBLE_API const double *legible_layout_route_points(const legible_layout *layout);

/* With as-drawn, each node's width and height, or NaN where it has no size, and 1 if it is a box or 0 if it
 * is an ellipse. Both are NULL if no node has a size. */
LEGIBLE_API const double *legible_layout_sizes(const legible_layout *layout);
LEGIBLE_API const uint8_t *legible_layout_boxes(const legible_layout *layout);

/* With as-drawn, the groups and labels, and otherwise none. Text within its own node is not among them. */
LEGIBLE_API const legible_diagram *legible_layout_diagram(const legible_layout *layout);

/* What a person sees of a layout that was read as drawn. No score depends on it. Each pointer may be NULL,
 * and so may each text. Later versions may add fields at the end. */
typedef struct legible_looks {
  const char *const *node_texts, *const *group_texts; /* UTF-8, in one line */
  const uint8_t *is_rough; /* for each node, 1 if its box stands for another shape, such as a diamond */
  const char *svg;         /* the picture itself, unless it is over 8 MiB */
  double svg_x, svg_y, svg_width, svg_height; /* what that shows, from its top left corner */
} legible_looks;

LEGIBLE_API const legible_looks *legible_layout_looks(const legible_layout *layout);

typedef enum legible_trait {
  LEGIBLE_READ_AS_DRAWN = 1,
  LEGIBLE_IS_PICTURE = 2,    /* an SVG. It is always read as drawn, and meant for LEGIBLE_DIAGRAM_METRICS */
  LEGIBLE_IS_UNDIRECTED = 4, /* the file says so, and LEGIBLE_FLOW means little */
  /* Only after a failed read: the file is a sound SVG, but no diagram of a kind that legible reads. */
  LEGIBLE_IS_OTHER_PICTURE = 8
} legible_trait;

/* The sum of a layout's traits. */
LEGIBLE_API unsigned legible_layout_traits(const legible_layout *layout);

typedef enum legible_y_axis { LEGIBLE_Y_UP = 0, LEGIBLE_Y_DOWN = 1 } legible_y_axis;

/* Which way y points in the pictures of the file's writer. No score depends on it. */
LEGIBLE_API legible_y_axis legible_layout_y_axis(const legible_layout *layout);

/* How the last read understood its files, in one line for people: format, writer, header and columns. It is
 * empty unless the layout is complete. */
LEGIBLE_API const char *legible_layout_read_as(const legible_layout *layout);

/* What the last read left out or assumed, one note for each `index` from 0, then NULL. */
LEGIBLE_API const char *legible_layout_note(const legible_layout *layout, size_t index);

/* Copies a complete layout's graph into a context, with any lengths, and with its routes, shapes and diagram
 * if it was read as drawn. Score it with legible_score(context, legible_layout_positions(layout)). To add the
 * metrics for routes and shapes to the default set, also set LEGIBLE_OPTION_AS_DRAWN. */
LEGIBLE_API legible_status legible_set_layout(legible_context *context, const legible_layout *layout);

/* For a caller that holds a table itself: finds the index of the heading that a reader would take for an
 * option, such as "source-column" or "x-column". It follows the layout's options. `*column` is `count` if
 * there is none. */
LEGIBLE_API legible_status legible_layout_column(legible_layout *layout, const char *option,
                                                 const char *const *headings, size_t count, size_t *column);

/* Orders that the rows of positions may have, other than that of the nodes' numbers. */
typedef enum legible_order {
  LEGIBLE_ORDER_GIVEN = 0,                /* node i has row rows[i] */
  LEGIBLE_ORDER_ONE_LATER = 1,            /* node i has row i + 1, and the last has the first */
  LEGIBLE_ORDER_ONE_EARLIER = 2,          /* the reverse */
  LEGIBLE_ORDER_FIRST_SEEN = 3,           /* in which the nodes first appear in the edges */
  LEGIBLE_ORDER_FIRST_SEEN_BY_COLUMN = 4, /* the same, with all first ends before the second ends */
  LEGIBLE_ORDER_AS_TEXT = 5               /* 0, 1, 10, 11, 2 */
} legible_order;

/* For a caller that assumed that node i has row i of `xy`: tests whether the rows have another order, as the
 * readers do. If a sample of the edges is then a fifth shorter, and not by chance, `*ratio` is their length
 * as a part of what it was. Otherwise it is 1. Only LEGIBLE_ORDER_GIVEN reads `rows`. Takes O(n + m). */
LEGIBLE_API legible_status legible_test_order(size_t node_count, const double *xy, size_t edge_count,
                                              const uint32_t *ends, legible_order order, const uint32_t *rows,
                                              double *ratio);

/* ---- 6. Reports ------------------------------------------------------------------------------------- */

typedef struct legible_report legible_report;

LEGIBLE_API legible_report *legible_report_create(void); /* NULL if out of memory */
LEGIBLE_API void legible_report_destroy(legible_report *report);

/* Adds the context's last score, which must have been computed at `xy` with the current options. `ids` has a
 * UTF-8 text for each node, or is NULL for their numbers. Takes as long as the details of those metrics do.
 * After a failure the report is unchanged, and legible_error() says why. */
LEGIBLE_API legible_status legible_report_add(legible_report *report, legible_context *context,
                                              const double *xy, const char *name, const char *const *ids,
                                              legible_y_axis y_axis);

/* The same for a layout that was read from a file. Its faults are named and shown as its looks say. */
LEGIBLE_API legible_status legible_report_add_layout(legible_report *report, legible_context *context,
                                                     const legible_layout *layout, const char *name);

/* Puts the layouts in order from best to worst. Ties keep their order. Layouts without the metric go
 * last. */
LEGIBLE_API void legible_report_sort(legible_report *report, legible_metric metric);

/* One HTML page in UTF-8, with no script and nothing to fetch. It is the same in every locale, and valid
 * until the next call of this. NULL if out of memory. */
LEGIBLE_API const char *legible_report_html(legible_report *report);

/* ---- 7. Moves --------------------------------------------------------------------------------------- */

/* A layout and its scores, which it keeps up to date as nodes move. After any number of moves, the counts
 * equal those of legible_score() with the same radius, and the other metrics are within 1e-10. */
typedef struct legible_tracker legible_tracker;

/* Scores the context's graph at `xy` on this process, and makes a tracker with its own copy of the graph and
 * the options. It serves the default metrics, NODE_EDGE_OCCLUSION and MAX_EDGE_CROSSINGS, for straight edges
 * and round nodes. Anything else is LEGIBLE_BAD_ARGUMENT. After a failure `*tracker` is NULL, and
 * legible_error() says why. The context's last score is unchanged. */
LEGIBLE_API legible_status legible_track(legible_context *context, const double *xy,
                                         legible_tracker **tracker);
LEGIBLE_API void legible_tracker_destroy(legible_tracker *tracker);

/* Why the last call on the tracker failed. Valid until the next call on it. */
LEGIBLE_API const char *legible_tracker_error(const legible_tracker *tracker);

/* A tracker gives its scores as a row of doubles. This is the static description of each column from 0, then
 * NULL. The columns are the chosen metrics in their order. With MAX_EDGE_CROSSINGS, the last column is
 * "most_crossed_edges": how many edges have that many crossings. */
LEGIBLE_API const legible_metric_info *legible_tracker_column(const legible_tracker *tracker, size_t column);

/* The present row and the 2n present coordinates. Both are valid as long as the tracker, and follow each
 * move. */
LEGIBLE_API const double *legible_tracker_scores(const legible_tracker *tracker);
LEGIBLE_API const double *legible_tracker_positions(const legible_tracker *tracker);

/* The radius, which stays what it was at the start. NaN if the nodes have radii of their own. */
LEGIBLE_API double legible_tracker_radius(const legible_tracker *tracker);

/* For each of `count` places (x, y), writes the row that the layout would have with `node` there. It changes
 * nothing, and runs on the calling thread. A place tests the edges and nodes near the node's edges, which in
 * a tangled layout is all of them. The two metrics of angles at nodes also visit its neighbours' edges. */
LEGIBLE_API legible_status legible_try_moves(legible_tracker *tracker, size_t node, size_t count,
                                             const double *xy, double *rows);

/* Moves a node. After a failure nothing has changed. */
LEGIBLE_API legible_status legible_move(legible_tracker *tracker, size_t node, double x, double y);

/* As legible_details(), at the present positions. LEGIBLE_PER_EDGE_CROSSINGS takes O(m) if a metric of
 * crossings is tracked. */
LEGIBLE_API legible_status legible_tracker_details(legible_tracker *tracker, legible_detail detail,
                                                   double *values);

/* ---- 8. Studies ------------------------------------------------------------------------------------- */

/* For each metric, a table with a row for each graph and a column for each layout method. A cell sums up the
 * scores of some runs. */
typedef struct legible_study legible_study;

/* The names are UTF-8. NULL if one of them is, or if out of memory. */
LEGIBLE_API legible_study *legible_study_create(size_t graph_count, const char *const *graphs,
                                                size_t method_count, const char *const *methods);
LEGIBLE_API void legible_study_destroy(legible_study *study);

/* Adds one run's score, as legible_value() and legible_accuracy_of() give it. NaN adds nothing. O(1). */
LEGIBLE_API legible_status legible_study_add(legible_study *study, legible_metric metric, size_t graph,
                                             size_t method, double value, legible_accuracy accuracy);

typedef enum legible_statistic {
  LEGIBLE_STUDY_RUNS = 0,
  LEGIBLE_STUDY_MEAN = 1,
  LEGIBLE_STUDY_SD = 2,       /* with n - 1 as the divisor, so NaN for one run */
  LEGIBLE_STUDY_ACCURACY = 3, /* a legible_accuracy: an estimate, if the runs differ in theirs */
  LEGIBLE_STUDY_RANK = 4, /* of the mean within its row, from 1 for the best. Ties share the mean of theirs */
  LEGIBLE_STUDY_IS_BEST = 5, /* 1 if no mean in the row is better, and some is worse */
  /* These ignore `graph`, and use only the graphs that every method has. */
  LEGIBLE_STUDY_MEAN_RANK = 6,
  LEGIBLE_STUDY_RANKED_GRAPHS = 7 /* how many those are */
} legible_statistic;

/* NaN where there is no such value. */
LEGIBLE_API double legible_study_get(const legible_study *study, legible_metric metric, size_t graph,
                                     size_t method, legible_statistic statistic);

/* As legible_report_html(): the tables coloured by rank, each with a plot. */
LEGIBLE_API const char *legible_study_html(legible_study *study);

#ifdef __cplusplus
}
#endif

#endif
