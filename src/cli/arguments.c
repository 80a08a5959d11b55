/* Parses and checks the command line, and passes its options to the library. */
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/companion.h"
#include "base/random.h"
#include "cli/settings.h"
#include "output/file.h"

static __attribute__((format(printf, 2, 3))) bool usage_error(settings *s, const char *format, ...) {
  if (s->problem[0]) return false; /* the first is the one to report */
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(s->problem, sizeof s->problem, format, arguments);
  va_end(arguments);
  return false;
}

typedef struct flag flag;

struct flag {
  const char *name;
  bool (*take)(settings *s, const flag *f, const char *value);
  int target; /* an option or an output, for the functions that serve several flags */
  const char *const *choices;
};

static bool set_option(settings *s, int option, double value) {
  s->option[option] = value;
  return s->option_given[option] = true;
}

static bool take_number(settings *s, const flag *f, const char *value) {
  char *end;
  const double number = strtod(value, &end);
  if (end == value || *end || !(number > 0))
    return usage_error(s, "--%s needs a number over 0, not \"%s\"", f->name, value);
  return set_option(s, f->target, number);
}

static bool take_real(settings *s, const flag *f, const char *value) {
  char *end;
  const double number = strtod(value, &end);
  if (end == value || *end) return usage_error(s, "--%s needs a number, not \"%s\"", f->name, value);
  return set_option(s, f->target, number);
}

/* The library says which are too small. */
static bool take_whole(settings *s, const flag *f, const char *value) {
  if (!*value || value[strspn(value, "0123456789")])
    return usage_error(s, "--%s needs a whole number, not \"%s\"", f->name, value);
  return set_option(s, f->target, strtod(value, NULL));
}

static bool take_radius(settings *s, const flag *f, const char *value) {
  s->radii_from_file = strcmp(value, "file") == 0;
  return s->radii_from_file || take_number(s, f, value);
}

static bool take_choice(settings *s, const flag *f, const char *value) {
  for (int i = 0; i < 3; i++)
    if (strcmp(value, f->choices[i]) == 0) return set_option(s, f->target, i);
  return usage_error(s, "--%s is %s, %s or %s, not \"%s\"", f->name, f->choices[0], f->choices[1],
                     f->choices[2], value);
}

static bool take_format(settings *s, const flag *f, const char *value) {
  s->write = strcmp(value, "text") == 0           ? write_text
             : strcmp(value, "json") == 0         ? write_json
             : strcmp(value, "csv") == 0          ? write_csv
             : strcmp(value, "greadability") == 0 ? write_greadability
                                                  : NULL;
  return s->write || usage_error(s, "--%s is text, json, csv or greadability, not \"%s\"", f->name, value);
}

static bool find_metric(settings *s, const flag *f, const char *key, size_t size, int *metric) {
  for (*metric = 0; *metric < METRICS; ++*metric) {
    const char *name = legible_metric_name((legible_metric)*metric);
    if (strlen(name) != size || strncmp(name, key, size) != 0) continue;
    s->named_metrics |= UINT64_C(1) << *metric;
    return !about_metric(*metric)->is_for_diagrams || set_option(s, LEGIBLE_OPTION_AS_DRAWN, 1);
  }
  char all[sizeof s->problem - 100] = "";
  for (int i = 0; i < METRICS; i++)
    snprintf(all + strlen(all), sizeof all - strlen(all), "%s %s", i ? "," : "", about_metric(i)->key);
  return usage_error(s, "--%s: \"%.*s\" is not a metric; they are%s", f->name, (int)MIN(size, 60), key, all);
}

static bool take_metrics(settings *s, const flag *f, const char *value) {
  for (;; value++) {
    int metric = 0;
    value += strspn(value, " ");
    const size_t size = strcspn(value, ",");
    const bool is_all = size == 3 && strncmp(value, "all", 3) == 0;
    const bool is_diagram = size == 7 && strncmp(value, "diagram", 7) == 0;
    if (!is_all && !is_diagram && !find_metric(s, f, value, size, &metric)) return false;
    if (is_diagram) set_option(s, LEGIBLE_OPTION_AS_DRAWN, 1);
    s->lists_all |= is_all;
    s->listed_metrics |= is_all ? 0 : is_diagram ? LEGIBLE_DIAGRAM_METRICS : UINT64_C(1) << metric;
    value += size;
    if (!*value) return true;
  }
}

static bool take_sort(settings *s, const flag *f, const char *value) {
  return find_metric(s, f, value, strlen(value), &s->sort_metric);
}

static bool take_condition(settings *s, const flag *f, const char *value) {
  if (s->condition_count == MOST_LISTED)
    return usage_error(s, "--%s may be given %d times", f->name, MOST_LISTED);
  condition *c = &s->conditions[s->condition_count++];
  const char *key = value + strspn(value, " "), *sign = key + strcspn(key, " <>=!");
  if (!find_metric(s, f, key, (size_t)(sign - key), &c->metric)) return false;
  sign += strspn(sign, " ");
  const bool known = *sign == '<' || *sign == '>' || *sign == '=' || strncmp(sign, "!=", 2) == 0;
  const char *number = known ? sign + 1 + (sign[1] == '=') : sign;
  char *end;
  /* A score is compared as the double that it is printed as; a count may need more bits. */
  c->limit = about_metric(c->metric)->is_count ? strtold(number, &end) : strtod(number, &end);
  if (!known || end == number || end[strspn(end, " ")] || isnan(c->limit))
    return usage_error(s, "--%s needs a condition such as 'edge_crossings>100', in quotes, not \"%s\"",
                       f->name, value);
  c->text = value;
  c->if_less = *sign == '<' || *sign == '!';
  c->if_greater = *sign == '>' || *sign == '!';
  c->if_equal = *sign != '!' && number[-1] == '=';
  return true;
}

static bool take_gpus(settings *s, const flag *f, const char *value) {
  s->gpu_count = 0;
  for (const char *at = value;;) {
    const size_t digits = strspn(at, "0123456789");
    if (!digits || digits > 6 || (at[digits] && at[digits] != ',') || s->gpu_count == MOST_LISTED)
      return usage_error(s, "--%s needs device numbers such as 0,1, not \"%s\"", f->name, value);
    s->gpus[s->gpu_count++] = (int)strtol(at, NULL, 10);
    if (!at[digits]) return true;
    at += digits + 1;
  }
}

static bool take_seed(settings *s, const flag *f, const char *value) {
  errno = 0;
  s->seed = strtoull(value, NULL, 10);
  s->random = *value && !value[strspn(value, "0123456789")] && errno == 0;
  return s->random ||
         usage_error(s, "--%s needs a whole number below 2^64 as its seed, not \"%s\"", f->name, value);
}

static bool take_edges(settings *s, const flag *f, const char *value) {
  if (s->edges) return usage_error(s, "--%s may be given once", f->name);
  s->edges = value;
  return true;
}

static bool take_nodes(settings *s, const flag *f, const char *value) {
  (void)f;
  s->inputs[s->input_count++] = value;
  return true;
}

static bool take_reading_option(settings *s, const flag *f, const char *value) {
  size_t i = 0;
  while (i < s->reading_count && s->reading[i].name != f->name) i++;
  s->reading_count += i == s->reading_count;
  s->reading[i].name = f->name;
  s->reading[i].value = value;
  return true;
}

static bool take_output(settings *s, const flag *f, const char *value) {
  s->outputs[f->target] = value;
  if (f->target == PER_FAULT) set_option(s, LEGIBLE_OPTION_AS_DRAWN, 1);
  return *value || usage_error(s, "--%s needs the name of a file, or -", f->name);
}

static const flag flags[] = {{"format", take_format},
                             {"metrics", take_metrics},
                             {"sort", take_sort},
                             {"fail-if", take_condition},
                             {"edges", take_edges},
                             {"nodes", take_nodes},
                             {"random-layout", take_seed},
                             {"gpus", take_gpus},
                             {"radius", take_radius, LEGIBLE_OPTION_RADIUS},
                             {"ideal-angle", take_number, LEGIBLE_OPTION_IDEAL_ANGLE},
                             {"margin", take_real, LEGIBLE_OPTION_MARGIN},
                             {"threads", take_number, LEGIBLE_OPTION_THREADS},
                             {"hops", take_number, LEGIBLE_OPTION_HOPS},
                             {"sample", take_number, LEGIBLE_OPTION_SAMPLE},
                             {"seed", take_whole, LEGIBLE_OPTION_SEED},
                             {"strip-width", take_number, LEGIBLE_OPTION_STRIP_WIDTH},
                             {"timeout", take_number, LEGIBLE_OPTION_TIMEOUT},
                             {"reduce", take_choice, LEGIBLE_OPTION_REDUCE, reduce_names},
                             {"method", take_choice, LEGIBLE_OPTION_METHOD, method_names},
                             {"backend", take_choice, LEGIBLE_OPTION_BACKEND, backend_names},
                             {"orientation", take_choice, LEGIBLE_OPTION_ORIENTATION, orientation_names},
                             {"per-node", take_output, PER_NODE},
                             {"per-edge", take_output, PER_EDGE},
                             {"per-crossing", take_output, PER_CROSSING},
                             {"per-fault", take_output, PER_FAULT},
                             {"max-crossings", take_number, LEGIBLE_OPTION_MAX_CROSSINGS},
                             {"report", take_output, REPORT_FILE},
                             {"input-format", take_reading_option},
                             {"edge-format", take_reading_option},
                             {"ends", take_reading_option},
                             {"header", take_reading_option},
                             {"anchor", take_reading_option},
                             {"y-axis", take_reading_option},
                             {"curve-tolerance", take_reading_option},
                             {"encoding", take_reading_option},
                             {"decimal", take_reading_option},
                             {"id-column", take_reading_option},
                             {"x-column", take_reading_option},
                             {"y-column", take_reading_option},
                             {"size-column", take_reading_option},
                             {"source-column", take_reading_option},
                             {"target-column", take_reading_option}};

static bool take_switch(settings *s, const char *word) {
  if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
    s->action = SHOW_HELP;
  else if (strcmp(word, "--version") == 0)
    s->action = SHOW_VERSION;
  else if (strcmp(word, "--self-test") == 0)
    s->action = SELF_TEST;
  else if (strcmp(word, "--quiet") == 0 || strcmp(word, "-q") == 0)
    s->quiet = true;
  else if (strcmp(word, "--no-mpi") == 0)
    s->without_mpi = true;
  else if (strcmp(word, "--strict") == 0)
    s->strict = true;
  else if (strcmp(word, "--as-drawn") == 0)
    set_option(s, LEGIBLE_OPTION_AS_DRAWN, 1);
  else
    return false;
  return true;
}

/* Ranks may differ in their hardware, and the order of flags is free. */
static void add_to_fingerprint(settings *s, const flag *f, const char *value) {
  if (f->take != take_gpus && strcmp(f->name, "threads") != 0)
    s->fingerprint += hash_of_text(hash_of_text(0, f->name), value);
}

/* Names are never abbreviated, so that a new flag cannot break a script. */
static bool take_flag(settings *s, char ***word) {
  const char *name = **word + 2;
  const size_t size = (**word)[1] == '-' ? strcspn(name, "=") : 0;
  for (const flag *f = flags; f < flags + LENGTH(flags); f++) {
    if (strlen(f->name) != size || strncmp(f->name, name, size) != 0) continue;
    const char *value = name[size] ? name + size + 1 : *++*word;
    if (!value) return usage_error(s, "--%s needs a value", f->name);
    add_to_fingerprint(s, f, value);
    return f->take(s, f, value);
  }
  return usage_error(s, "there is no option %s", **word);
}

static bool check_inputs(settings *s, size_t files) {
  const size_t tables = s->input_count - files;
  if (files && (s->edges || tables || s->random))
    return usage_error(s, "give layout files, or else --edges with --nodes or --random-layout");
  if (!s->edges && (tables || s->random)) return usage_error(s, "--nodes and --random-layout need --edges");
  if (s->edges && (tables > 0) == s->random)
    return usage_error(s, "--edges needs positions from either --nodes FILE or --random-layout SEED");
  if (s->random) s->inputs[s->input_count++] = s->edges;
  if (!s->input_count) return usage_error(s, "give a layout file, or - for standard input");

  size_t from_stdin = s->edges && !s->random && strcmp(s->edges, "-") == 0;
  for (size_t i = 0; i < s->input_count; i++) from_stdin += strcmp(s->inputs[i], "-") == 0;
  return from_stdin < 2 || usage_error(s, "standard input can be read only once");
}

static bool check_tolerance(settings *s) {
  for (size_t i = 0; i < s->reading_count && !s->option_given[LEGIBLE_OPTION_AS_DRAWN]; i++)
    if (strcmp(s->reading[i].name, "curve-tolerance") == 0)
      return usage_error(s, "--curve-tolerance needs --as-drawn");
  return true;
}

static bool is_companion(const char *output, const char *input) {
  char name[PATH_MAX];
  for (int which = 0; which < COMPANION_NAMES; which++)
    if (companion_name(name, input, which) && writes_to_input(output, name)) return true;
  return false;
}

static bool check_outputs(settings *s) {
  if (s->option_given[LEGIBLE_OPTION_MAX_CROSSINGS] && !s->outputs[PER_CROSSING] && !s->outputs[PER_FAULT])
    return usage_error(
        s, "--max-crossings limits --per-crossing and --per-fault; to guard a layout, give --fail-if");
  for (size_t i = 0; i < OUTPUT_FILES; i++) {
    const char *path = s->outputs[i];
    if (!path) continue;
    s->has_piped_output |= strcmp(path, "-") == 0;
    bool is_input = s->edges && writes_to_input(path, s->edges);
    for (size_t k = 0; k < s->input_count; k++)
      is_input |= writes_to_input(path, s->inputs[k]) || is_companion(path, s->inputs[k]);
    if (is_input)
      return usage_error(s, "%s is an input, and will not be replaced: choose another name", path);
    for (size_t k = 0; k < i; k++)
      if (s->outputs[k] && is_same_output(path, s->outputs[k]))
        return usage_error(s, "%s is given for two outputs", path);
  }
  return true;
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
  for (int i = 0; i < OPTIONS && status == LEGIBLE_OK; i++)
    if (s->option_given[i]) status = legible_set(context, (legible_option)i, s->option[i]);
  for (size_t i = 0; i < s->reading_count && status == LEGIBLE_OK; i++)
    status = legible_layout_set(layout, s->reading[i].name, s->reading[i].value);
  if (status == LEGIBLE_OK && s->option_given[LEGIBLE_OPTION_AS_DRAWN])
    status = legible_layout_set(layout, "as-drawn", "yes");
  if (status == LEGIBLE_OK && s->strict) status = legible_layout_set(layout, "strict", "yes");
  return status == LEGIBLE_OK ? limit_threads(context, layout, (int)s->option[LEGIBLE_OPTION_THREADS])
                              : status;
}

static uint64_t details_to_write(const settings *s) {
  uint64_t found = s->outputs[PER_CROSSING] ? UINT64_C(1) << LEGIBLE_PER_EDGE_CROSSINGS : 0;
  for (int detail = 0; detail < DETAILS; detail++)
    if (s->outputs[table_of(detail)] || s->outputs[REPORT_FILE]) found |= UINT64_C(1) << detail;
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
  chosen->metrics = s->lists_all ? LEGIBLE_ALL_METRICS : is_diagram ? LEGIBLE_DIAGRAM_METRICS : 0;
  legible_status status = select_metrics(s, context, is_picture);
  chosen->metrics =
      s->listed_metrics | (s->lists_all || !s->listed_metrics ? legible_chosen_metrics(context) : 0);
  if (s->write == write_greadability) chosen->metrics &= greadability_metrics();
  if (!chosen->metrics)
    return usage_error(s, "--format greadability has none of those metrics"), LEGIBLE_BAD_ARGUMENT;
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
  if (status != LEGIBLE_BAD_ARGUMENT)
    usage_error(s, "%s", legible_status_text(status));
  else
    usage_error(s, "%s%s", legible_error(context), legible_layout_error(layout));
  legible_destroy(context);
  legible_layout_destroy(layout);
  return status == LEGIBLE_OK ? EXIT_DONE : status == LEGIBLE_BAD_ARGUMENT ? EXIT_USAGE : EXIT_FAILED;
}

int parse_arguments(settings *s, int count, char **arguments) {
  *s = (settings){
      .write = write_text, .sort_metric = -1, .inputs = calloc((size_t)count + 1, sizeof *s->inputs)};
  if (!s->inputs) return usage_error(s, "out of memory"), EXIT_FAILED;
  size_t files = 0;
  bool only_files = false;
  for (char **word = arguments + 1; word < arguments + count; word++) {
    if (only_files || (*word)[0] != '-' || !(*word)[1]) {
      s->inputs[s->input_count++] = *word;
      files++;
    } else if (strcmp(*word, "--") == 0) {
      only_files = true;
    } else if (!take_switch(s, *word)) {
      (void)take_flag(s, &word); /* after an error this goes on, since a later --no-mpi still counts */
    }
  }
  if (s->problem[0]) return EXIT_USAGE;
  s->fingerprint =
      scramble(s->fingerprint + s->action) + 2U * s->option_given[LEGIBLE_OPTION_AS_DRAWN] + s->strict;
  for (size_t i = 0; i < s->input_count; i++) s->fingerprint = hash_of_text(s->fingerprint, s->inputs[i]);
  if (s->action != SCORE) return EXIT_DONE;
  return check_inputs(s, files) && check_tolerance(s) && check_outputs(s) ? check_values(s) : EXIT_USAGE;
}
