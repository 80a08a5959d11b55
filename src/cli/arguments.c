/* Checks the command line as a whole, and passes its options to the library. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/companion.h"
#include "base/random.h"
#include "cli/patterns.h"
#include "output/file.h"

static bool check_study(settings *s, size_t tables) {
  if (s->random || s->sort_metric >= 0)
    return usage_error(s, "--random-layout and --sort cannot go with --study");
  for (size_t i = 0; i < TABLE_KINDS; i++)
    if (s->outputs[i]) return usage_error(s, "of the output files, only --report can go with --study");
  if (!s->format->write_study) return usage_error(s, "--format %s cannot show a study", s->format->name);
  if ((tables > 0) != (s->edge_list_count > 0)) return usage_error(s, "--edges and --nodes need each other");
  if (!s->input_count)
    return usage_error(s, "--study needs a pattern, such as 'runs/{graph}/{method}_{run}.gv'");
  return check_patterns(s);
}

/* An edge through a title or a group is common in sound diagrams, so a check leaves those out. */
#define USUALLY_CHECKED                                                                 \
  (UINT64_C(1) << LEGIBLE_NODE_OCCLUSION | UINT64_C(1) << LEGIBLE_NODE_EDGE_OCCLUSION | \
   UINT64_C(1) << LEGIBLE_LABEL_OCCLUSION | UINT64_C(1) << LEGIBLE_GROUP_OCCLUSION)

enum { USUAL_MARGIN = 2 };

/* Also sets its defaults. Of "all" and "diagram", it takes the counts that have faults. */
static bool prepare_check(settings *s) {
  if (!s->is_check) return !s->baseline || usage_error(s, "--baseline needs --check");
  if (s->is_study || s->sort_metric >= 0 || s->condition_count || s->edge_list_count)
    return usage_error(s, "--study, --sort, --fail-if and --edges cannot go with --check");
  if (!s->format->write_findings) return usage_error(s, "--format %s cannot show a check", s->format->name);
  if (s->named_metrics & ~LEGIBLE_FAULT_METRICS)
    return usage_error(s, "--check takes only the six occlusion counts: guard other metrics with --fail-if");
  if (!lists_metrics(s)) s->listed_metrics = USUALLY_CHECKED;
  s->listed_metrics = s->lists_all ? LEGIBLE_FAULT_METRICS : s->listed_metrics & LEGIBLE_FAULT_METRICS;
  s->lists_all = false;
  if (!s->option_given[LEGIBLE_OPTION_MARGIN]) s->option[LEGIBLE_OPTION_MARGIN] = USUAL_MARGIN;
  s->option_given[LEGIBLE_OPTION_MARGIN] = true;
  return true;
}

static bool check_inputs(settings *s, size_t files) {
  const size_t tables = s->input_count - files;
  const char *edges = s->edge_lists[0];
  if (s->is_study) return check_study(s, tables);
  if (!s->format->write && !s->is_check)
    return usage_error(s, "--format %s needs --%s", s->format->name,
                       s->format->write_study ? "study" : "check");
  if (s->edge_list_count > 1) return usage_error(s, "--edges may be given once, except under --study");
  if (files && (edges || tables || s->random))
    return usage_error(s, "give layout files, or else --edges with --nodes or --random-layout");
  if (!edges && (tables || s->random)) return usage_error(s, "--nodes and --random-layout need --edges");
  if (edges && (tables > 0) == s->random)
    return usage_error(s, "--edges needs positions from either --nodes FILE or --random-layout SEED");
  if (s->random) s->inputs[s->input_count++] = edges;
  if (!s->input_count) return usage_error(s, "give a layout file, or - for standard input");

  size_t from_stdin = edges && !s->random && strcmp(edges, "-") == 0;
  for (size_t i = 0; i < s->input_count; i++) {
    s->edges_of[i] = edges;
    from_stdin += strcmp(s->inputs[i], "-") == 0;
  }
  return from_stdin < 2 || usage_error(s, "standard input can be read only once");
}

bool has_reading_option(const settings *s, const char *name) {
  for (size_t i = 0; i < s->reading_count; i++)
    if (strcmp(s->reading[i].name, name) == 0) return true;
  return false;
}

uint64_t metrics_by_lengths(void) {
  uint64_t found = 0;
  for (int metric = 0; metric < METRICS; metric++)
    found |= (uint64_t)about_metric(metric)->needs_lengths << metric;
  return found;
}

bool looks_like_svg(const char *path) {
  struct stat about;
  char start[4096] = "";
  if (strstr(path, ".svg")) return true; /* which may be zipped */
  FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "r") : NULL;
  if (!file) return false;
  const bool is_svg = fread(start, 1, sizeof start - 1, file) > 0 && strstr(start, "<svg");
  fclose(file);
  return is_svg;
}

/* A picture is always read as drawn. What a pipe or a pattern will bring is not known yet. */
static bool may_be_drawn(const settings *s) {
  bool may = s->option_given[LEGIBLE_OPTION_AS_DRAWN] || s->is_study;
  for (size_t i = 0; i < s->input_count && !may; i++) {
    struct stat about;
    const bool is_file = stat(s->inputs[i], &about) == 0 && S_ISREG(about.st_mode);
    may = !is_file || looks_like_svg(s->inputs[i]);
  }
  return may;
}

static bool check_reading_options(settings *s) {
  if (has_reading_option(s, "curve-tolerance") && !may_be_drawn(s))
    return usage_error(s, "--curve-tolerance needs --as-drawn");
  if (has_reading_option(s, "length-column") && !s->lists_all && !(s->named_metrics & metrics_by_lengths()))
    return usage_error(s, "--length-column needs --metrics to name weighted_stress");
  return true;
}

static bool is_companion(const char *output, const char *input) {
  char name[PATH_MAX];
  for (int which = 0; which < COMPANION_NAMES; which++)
    if (companion_name(name, input, which) && writes_to_input(output, name)) return true;
  return false;
}

bool check_output_paths(settings *s) {
  for (size_t i = 0; i < OUTPUT_FILES; i++) {
    const char *path = s->outputs[i];
    if (!path) continue;
    s->has_piped_output |= strcmp(path, "-") == 0;
    bool is_input = s->baseline && writes_to_input(path, s->baseline);
    for (size_t k = 0; k < s->input_count; k++) {
      is_input |= writes_to_input(path, s->inputs[k]) || is_companion(path, s->inputs[k]);
      is_input |= s->edges_of[k] && writes_to_input(path, s->edges_of[k]);
    }
    if (is_input)
      return usage_error(s, "%s is an input, and will not be replaced: choose another name", path);
    for (size_t k = 0; k < i; k++)
      if (s->outputs[k] && is_same_output(path, s->outputs[k]))
        return usage_error(s, "%s is given for two outputs", path);
  }
  return true;
}

static bool check_outputs(settings *s) {
  if (s->option_given[LEGIBLE_OPTION_MAX_CROSSINGS] && !s->outputs[PER_CROSSING] && !s->outputs[PER_FAULT] &&
      !s->is_check)
    return usage_error(
        s, "--max-crossings limits --per-crossing and --per-fault; to guard a layout, give --fail-if");
  return check_output_paths(s);
}

legible_status limit_threads(legible_context *context, legible_layout *layout, int threads) {
  char number[NUMBER_SIZE];
  snprintf(number, sizeof number, "%d", threads);
  const legible_status status = legible_set(context, LEGIBLE_OPTION_THREADS, threads);
  return status == LEGIBLE_OK ? legible_layout_set(layout, "threads", number) : status;
}

legible_status configure(const settings *s, legible_context *context, legible_layout *layout) {
  legible_status status = legible_set(context, LEGIBLE_OPTION_SPELLING, LEGIBLE_SPELL_FLAGS);
  if (status == LEGIBLE_OK) status = legible_set_gpus(context, s->gpus, s->gpu_count);
  for (int i = 0; i < MOST_LISTED && status == LEGIBLE_OK; i++)
    if (s->option_given[i]) status = legible_set(context, (legible_option)i, s->option[i]);
  for (size_t i = 0; i < s->reading_count && status == LEGIBLE_OK; i++)
    status = legible_layout_set(layout, s->reading[i].name, s->reading[i].value);
  if (status == LEGIBLE_OK && s->option_given[LEGIBLE_OPTION_AS_DRAWN])
    status = legible_layout_set(layout, "as-drawn", "yes");
  if (status == LEGIBLE_OK && s->named_metrics & metrics_by_lengths())
    status = legible_layout_set(layout, "with-lengths", "yes");
  return status == LEGIBLE_OK ? limit_threads(context, layout, (int)s->option[LEGIBLE_OPTION_THREADS])
                              : status;
}

static uint64_t details_to_write(const settings *s) {
  uint64_t found = s->outputs[PER_CROSSING] ? UINT64_C(1) << LEGIBLE_PER_EDGE_CROSSINGS : 0;
  for (int detail = 0; detail < DETAILS; detail++)
    if (s->outputs[table_of(detail)] || (s->outputs[REPORT_FILE] && !s->is_study))
      found |= UINT64_C(1) << detail;
  return found;
}

legible_status select_metrics(const settings *s, legible_context *context, bool is_picture) {
  legible_status status = legible_set_metrics(context, s->chosen[is_picture].metrics);
  if (status == LEGIBLE_OK)
    status = legible_set(context, LEGIBLE_OPTION_DETAILS, (double)s->chosen[is_picture].details);
  const bool as_drawn = is_picture || s->option_given[LEGIBLE_OPTION_AS_DRAWN];
  return status == LEGIBLE_OK ? legible_set(context, LEGIBLE_OPTION_AS_DRAWN, as_drawn) : status;
}

/* Metrics that only --sort or --fail-if name are computed too, and shown. */
static legible_status choose_metrics(settings *s, legible_context *context, bool is_picture) {
  selection *chosen = &s->chosen[is_picture];
  const bool is_diagram = is_picture || s->outputs[PER_FAULT];
  chosen->metrics = is_diagram ? LEGIBLE_DIAGRAM_METRICS : 0;
  if (s->lists_all) chosen->metrics = LEGIBLE_ALL_METRICS;
  legible_status status = select_metrics(s, context, is_picture);
  chosen->metrics = s->listed_metrics;
  if (s->lists_all || !s->listed_metrics) chosen->metrics |= legible_chosen_metrics(context);
  if (s->lists_all && has_reading_option(s, "length-column")) chosen->metrics |= metrics_by_lengths();
  if (s->format->write == write_greadability) chosen->metrics &= greadability_metrics();
  if (!chosen->metrics) {
    usage_error(s, "--format greadability has none of those metrics");
    return LEGIBLE_BAD_ARGUMENT;
  }
  if (s->sort_metric >= 0) chosen->metrics |= UINT64_C(1) << s->sort_metric;
  for (size_t i = 0; i < s->condition_count; i++) chosen->metrics |= UINT64_C(1) << s->conditions[i].metric;
  if (status == LEGIBLE_OK) status = legible_set_metrics(context, chosen->metrics);
  chosen->details = details_to_write(s) & legible_chosen_details(context);
  return status;
}

/* The library knows the range of each value, and which values contradict each other. */
static int check_values(settings *s) {
  legible_context *context = legible_create();
  legible_layout *layout = legible_layout_create();
  legible_status status = context && layout ? configure(s, context, layout) : LEGIBLE_NO_MEMORY;
  if (status == LEGIBLE_OK) status = choose_metrics(s, context, true);
  if (status == LEGIBLE_OK) status = choose_metrics(s, context, false);
  /* To the library the default orientation is none, but here any that is spelt out needs its method. */
  if (status == LEGIBLE_OK && s->option_given[LEGIBLE_OPTION_ORIENTATION])
    status = legible_set(context, LEGIBLE_OPTION_ORIENTATION, LEGIBLE_STRIPS_BOTH);
  if (status == LEGIBLE_OK) status = legible_check_options(context);
  if (status == LEGIBLE_BAD_ARGUMENT)
    usage_error(s, "%s%s", legible_error(context), legible_layout_error(layout));
  else if (status != LEGIBLE_OK)
    usage_error(s, "%s", legible_status_text(status));
  legible_destroy(context);
  legible_layout_destroy(layout);
  if (status == LEGIBLE_OK) return EXIT_DONE;
  return status == LEGIBLE_BAD_ARGUMENT ? EXIT_USAGE : EXIT_FAILED;
}

void free_settings(const settings *s) {
  free((void *)s->inputs);
  free((void *)s->edges_of);
}

bool allocate_inputs(settings *s, size_t count) {
  free_settings(s);
  s->inputs = calloc(count + 1, sizeof *s->inputs);
  s->edges_of = calloc(count + 1, sizeof *s->edges_of);
  s->input_count = 0;
  return s->inputs && s->edges_of;
}

int parse_arguments(settings *s, int count, char **arguments) {
  *s = (settings){.format = usual_format(), .sort_metric = -1};
  if (!allocate_inputs(s, (size_t)count)) {
    usage_error(s, "out of memory");
    return EXIT_FAILED;
  }
  size_t files = 0;
  bool only_files = false;
  for (char **argument = arguments + 1; argument < arguments + count; argument++) {
    if (only_files || (*argument)[0] != '-' || !(*argument)[1]) {
      s->inputs[s->input_count++] = *argument;
      files++;
    } else if (strcmp(*argument, "--") == 0) {
      only_files = true;
    } else {
      (void)take_flag(s, &argument); /* after an error this goes on, since a later --no-mpi still counts */
    }
  }
  if (s->problem[0]) return EXIT_USAGE;
  if (s->outputs[PER_FAULT] || s->is_check ||
      legible_implies_as_drawn(s->named_metrics | s->listed_metrics)) {
    s->option[LEGIBLE_OPTION_AS_DRAWN] = 1;
    s->option_given[LEGIBLE_OPTION_AS_DRAWN] = true;
  }
  for (size_t i = 0; i < s->input_count; i++) s->fingerprint = hash_of_text(s->fingerprint, s->inputs[i]);
  if (s->action != SCORE) return EXIT_DONE;
  return prepare_check(s) && check_inputs(s, files) && check_reading_options(s) && check_outputs(s)
             ? check_values(s)
             : EXIT_USAGE;
}
