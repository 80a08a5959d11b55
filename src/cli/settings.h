/* The settings that the command line gives, and the exit statuses. */
#pragma once

#include "output/study_results.h"
#include "output/tables.h"

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_CONDITION = 3 };
enum { MOST_LISTED = 64 };                        /* GPUs, conditions, or options of either kind */
enum { REPORT_FILE = TABLE_KINDS, OUTPUT_FILES }; /* after a file for each kind of table */

typedef enum { SCORE, SHOW_HELP, SHOW_VERSION, SELF_TEST } action;

/* Of --fail-if. */
typedef struct {
  const char *text;
  int metric;
  bool if_less, if_equal, if_greater;
  long double limit;
} condition;

/* Each function is NULL if the format cannot show that. */
typedef struct {
  const char *name;
  void (*write)(FILE *out, const result_table *t);
  study_writer *write_study;
  findings_writer *write_findings;
} output_format;

/* What to compute for one input, as a bit for each. */
typedef struct {
  uint64_t metrics, details;
} selection;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is only one */
typedef struct {
  const char **inputs;   /* layout files and tables of positions, or else the edge list itself */
  const char **edges_of; /* each input's edge list, or NULL */
  size_t input_count;
  const char *edge_lists[MOST_LISTED]; /* only a study may have several */
  size_t edge_list_count;
  bool is_study; /* those paths are then patterns, until the files are listed */
  bool is_check;
  const char *baseline; /* of a check, or NULL */
  uint64_t seed;

  struct {
    const char *name, *value;
  } reading[MOST_LISTED];
  size_t reading_count;
  double option[MOST_LISTED]; /* by legible_option */
  bool option_given[MOST_LISTED];
  int gpus[MOST_LISTED];
  size_t gpu_count;
  bool random, radii_from_file, without_mpi;
  uint64_t fingerprint; /* of the arguments that all ranks must share */

  const output_format *format;
  uint64_t named_metrics;  /* by their keys, in any flag */
  uint64_t listed_metrics; /* by --metrics, in which "all" is not counted */
  bool lists_all;
  selection chosen[2]; /* for an input that is no picture, and for one that is */
  int sort_metric;     /* or -1 */
  condition conditions[MOST_LISTED];
  size_t condition_count;
  const char *outputs[OUTPUT_FILES];
  bool has_piped_output; /* one of those is "-", so the scores go to standard error */
  bool quiet;
  action action;

  char problem[800]; /* why parsing failed */
} settings;

/* ---- flags.c ---- */

typedef struct flag flag;

/* A flag of the command's own, or one of the library's options that the command parses in its own way. */
struct flag {
  legible_option_info about; /* for the second kind, only its name */
  bool (*take)(settings *s, const flag *f, const char *value);
  int target; /* an output or an action, for the functions that serve several flags */
};

/* The command's flags, for an `index` from 0, and then NULL. */
const flag *own_flag(size_t index);

const output_format *usual_format(void);

/* Takes the flag at `*argument`, and steps over its value. */
bool take_flag(settings *s, char ***argument);

/* Records the problem unless there is one, and returns false. */
__attribute__((format(printf, 2, 3))) bool usage_error(settings *s, const char *format, ...);

/* ---- arguments.c ---- */

/* Returns an exit status. Call free_settings() whatever it is. */
int parse_arguments(settings *s, int count, char **arguments);
void free_settings(const settings *s);

/* Makes room for so many inputs, in place of any earlier ones. */
bool allocate_inputs(settings *s, size_t count);

/* No output may replace an input or another output. */
bool check_output_paths(settings *s);

bool looks_like_svg(const char *path); /* takes nothing from a pipe */
bool has_reading_option(const settings *s, const char *name);
uint64_t metrics_by_lengths(void); /* a bit for each */

/* Any --radius makes every node a circle. */
static inline bool keeps_shapes(const settings *s) {
  return !s->radii_from_file && !s->option_given[LEGIBLE_OPTION_RADIUS];
}

static inline bool lists_metrics(const settings *s) {
  return s->listed_metrics || s->lists_all;
}

/* Gives a context the metrics and details for an input. */
legible_status select_metrics(const settings *s, legible_context *context, bool is_picture);

/* Gives a context and a layout the settings. */
legible_status configure(const settings *s, legible_context *context, legible_layout *layout);
legible_status limit_threads(legible_context *context, legible_layout *layout, int threads); /* 0 for none */

void write_help(FILE *out);
int self_test(const settings *s);
