/* Parses one flag: an option from the library's table, or one of the command's own. */
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "cli/settings.h"

bool usage_error(settings *s, const char *format, ...) {
  if (s->problem[0]) return false; /* the first is the one to report */
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(s->problem, sizeof s->problem, format, arguments);
  va_end(arguments);
  return false;
}

/* ---- The library's options. It checks their ranges, and all values of the options of reading ---- */

static bool parse_number(settings *s, const legible_option_info *about, const char *value, double *number) {
  char *end;
  *number = strtod(value, &end);
  const bool is_number = end != value && !*end;
  if (about->least > 0 && !(is_number && *number > 0))
    return usage_error(s, "--%s needs a number over 0, not \"%s\"", about->name, value);
  const char *kind = about->kind == LEGIBLE_TAKES_WHOLE_NUMBER ? "whole number" : "number";
  return is_number || usage_error(s, "--%s needs a %s, not \"%s\"", about->name, kind, value);
}

static bool parse_choice(settings *s, const legible_option_info *about, const char *value, double *number) {
  char all[200] = "";
  for (size_t i = 0; about->choices[i]; i++) {
    *number = (double)i;
    if (strcmp(value, about->choices[i]) == 0) return true;
    const char *joint = about->choices[i + 1] ? ", " : " or ";
    snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", i ? joint : "", about->choices[i]);
  }
  return usage_error(s, "--%s is %s, not \"%s\"", about->name, all, value);
}

static void set_reading_option(settings *s, const char *name, const char *value) {
  size_t i = 0;
  while (i < s->reading_count && s->reading[i].name != name) i++;
  if (i == s->reading_count) s->reading_count++;
  s->reading[i].name = name;
  s->reading[i].value = value;
}

static bool take_option(settings *s, const flag *f, const char *value) {
  const legible_option_info *about = &f->about;
  if (about->option < 0) {
    set_reading_option(s, about->name, value);
    return true;
  }
  double *number = &s->option[about->option];
  s->option_given[about->option] = true;
  if (about->kind == LEGIBLE_TAKES_CHOICE) return parse_choice(s, about, value, number);
  if (about->kind != LEGIBLE_TAKES_NOTHING) return parse_number(s, about, value, number);
  *number = 1;
  return true;
}

/* ---- The command's own flags ---- */

static bool take_radius(settings *s, const flag *f, const char *value) {
  s->radii_from_file = strcmp(value, "file") == 0;
  return s->radii_from_file || take_option(s, f, value);
}

/* clang-format off */
static const output_format formats[] = {
  {"text", write_text, write_study_text, write_findings_text},
  {"json", write_json, write_study_json, write_findings_json},
  {"csv", write_csv, write_study_csv},
  {"greadability", write_greadability},
  {"markdown", NULL, write_study_markdown},
  {"latex", NULL, write_study_latex},
  {"github", NULL, NULL, write_findings_github}};
/* clang-format on */

const output_format *usual_format(void) {
  return formats;
}

static bool take_format(settings *s, const flag *f, const char *value) {
  for (size_t i = 0; i < LENGTH(formats); i++) {
    if (strcmp(value, formats[i].name) != 0) continue;
    s->format = &formats[i];
    return true;
  }
  return usage_error(s,
                     "--%s is text, json, csv or greadability, for a study markdown or latex, or for a check "
                     "github, not \"%s\"",
                     f->about.name, value);
}

static bool find_metric(settings *s, const flag *f, const char *key, size_t size, int *metric) {
  for (*metric = 0; *metric < METRICS; ++*metric) {
    const char *name = legible_metric_name((legible_metric)*metric);
    if (strlen(name) != size || strncmp(name, key, size) != 0) continue;
    s->named_metrics |= UINT64_C(1) << *metric;
    return true;
  }
  char all[sizeof s->problem - 100] = "";
  for (int i = 0; i < METRICS; i++)
    snprintf(all + strlen(all), sizeof all - strlen(all), "%s %s", i ? "," : "", about_metric(i)->key);
  return usage_error(s, "--%s: \"%.*s\" is not a metric; they are%s", f->about.name, (int)MIN(size, 60), key,
                     all);
}

static bool take_metrics(settings *s, const flag *f, const char *value) {
  for (;; value++) {
    int metric = 0;
    value += strspn(value, " ");
    const size_t size = strcspn(value, ",");
    if (size == strlen("all") && strncmp(value, "all", size) == 0)
      s->lists_all = true;
    else if (size == strlen("diagram") && strncmp(value, "diagram", size) == 0)
      s->listed_metrics |= LEGIBLE_DIAGRAM_METRICS;
    else if (find_metric(s, f, value, size, &metric))
      s->listed_metrics |= UINT64_C(1) << metric;
    else
      return false;
    value += size;
    if (!*value) return true;
  }
}

static bool take_sort(settings *s, const flag *f, const char *value) {
  return find_metric(s, f, value, strlen(value), &s->sort_metric);
}

static bool take_condition(settings *s, const flag *f, const char *value) {
  if (s->condition_count == MOST_LISTED)
    return usage_error(s, "--%s may be given %d times", f->about.name, MOST_LISTED);
  condition *c = &s->conditions[s->condition_count++];
  const char *key = value + strspn(value, " ");
  const char *sign = key + strcspn(key, " <>=!");
  if (!find_metric(s, f, key, (size_t)(sign - key), &c->metric)) return false;
  sign += strspn(sign, " ");
  const bool known = *sign == '<' || *sign == '>' || *sign == '=' || strncmp(sign, "!=", 2) == 0;
  const char *number = known ? sign + 1 + (sign[1] == '=') : sign;
  char *end;
  /* A score is compared as the double that it is printed as; a count may need more bits. */
  c->limit = about_metric(c->metric)->is_count ? strtold(number, &end) : strtod(number, &end);
  if (!known || end == number || end[strspn(end, " ")] || isnan(c->limit))
    return usage_error(s, "--%s needs a condition such as 'edge_crossings>100', in quotes, not \"%s\"",
                       f->about.name, value);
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
      return usage_error(s, "--%s needs device numbers such as 0,1, not \"%s\"", f->about.name, value);
    s->gpus[s->gpu_count++] = (int)strtol(at, NULL, 10);
    if (!at[digits]) return true;
    at += digits + 1;
  }
}

static bool take_seed(settings *s, const flag *f, const char *value) {
  if (s->random) return usage_error(s, "--%s may be given once", f->about.name);
  errno = 0;
  s->seed = strtoull(value, NULL, 10);
  s->random = *value && !value[strspn(value, "0123456789")] && errno == 0;
  return s->random ||
         usage_error(s, "--%s needs a whole number below 2^64 as its seed, not \"%s\"", f->about.name, value);
}

static bool take_edges(settings *s, const flag *f, const char *value) {
  if (s->edge_list_count == MOST_LISTED)
    return usage_error(s, "--%s may be given %d times", f->about.name, MOST_LISTED);
  s->edge_lists[s->edge_list_count++] = value;
  return true;
}

static bool take_nodes(settings *s, const flag *f, const char *value) {
  (void)f;
  s->edges_of[s->input_count] = ""; /* until all flags are read */
  s->inputs[s->input_count++] = value;
  return true;
}

static bool take_output(settings *s, const flag *f, const char *value) {
  s->outputs[f->target] = value;
  return *value || usage_error(s, "--%s needs the name of a file, or -", f->about.name);
}

static bool take_baseline(settings *s, const flag *f, const char *value) {
  if (s->baseline) return usage_error(s, "--%s may be given once", f->about.name);
  s->baseline = value;
  return true;
}

typedef enum { QUIET, NO_MPI, STUDY, CHECK } own_switch;

static bool take_switch(settings *s, const flag *f, const char *value) {
  (void)value;
  if (f->target == QUIET) s->quiet = true;
  if (f->target == NO_MPI) s->without_mpi = true;
  if (f->target == STUDY) s->is_study = true;
  if (f->target == CHECK) s->is_check = true;
  return true;
}

static bool take_action(settings *s, const flag *f, const char *value) {
  (void)value;
  s->action = (action)f->target;
  return true;
}

#define TEXT(name, heading, stand_in, text) \
  { name, LEGIBLE_TAKES_TEXT, .section = (heading), .value = (stand_in), .help = (text) }
#define SWITCH(name, heading, text) \
  { name, LEGIBLE_TAKES_NOTHING, .section = (heading), .help = (text) }

/* In the order of the help. Those with no section are in its lines of usage, or in the library's table. */
/* clang-format off */
static const flag own_flags[] = {
  {{"metrics"}, take_metrics},
  {{"radius"}, take_radius},
  {{"gpus"}, take_gpus},
  {{"edges", LEGIBLE_TAKES_TEXT}, take_edges},
  {{"nodes", LEGIBLE_TAKES_TEXT}, take_nodes},
  {{"random-layout", LEGIBLE_TAKES_TEXT}, take_seed},
  {{"help", LEGIBLE_TAKES_NOTHING}, take_action, SHOW_HELP},
  {{"version", LEGIBLE_TAKES_NOTHING}, take_action, SHOW_VERSION},
  {TEXT("format", "Output", "F", "text (default), json, csv or greadability; for a study also markdown or latex, and for a check github"), take_format},
  {SWITCH("study", "Output", "take paths as patterns with {graph}, {method} and {run}, and print a table of graphs by methods"), take_switch, STUDY},
  {SWITCH("check", "Output", "print only the faults of diagrams, and exit with status 3 if there are any. By default those are overlaps and edges through nodes, with a margin of 2"), take_switch, CHECK},
  {TEXT("baseline", "Output", "FILE", "accept the faults in this earlier output of --check"), take_baseline},
  {TEXT("sort", "Output", "KEY", "list the layouts from best to worst"), take_sort},
  {TEXT("fail-if", "Output", "CONDITION", "exit with status 3 if CONDITION is true; may be repeated"), take_condition},
  {TEXT("per-node", "Output", "FILE", "write the values for each node, as CSV"), take_output, PER_NODE},
  {TEXT("per-edge", "Output", "FILE", "write the values for each edge, as CSV"), take_output, PER_EDGE},
  {TEXT("per-crossing", "Output", "FILE", "write each crossing's edges, point and angle, as CSV"), take_output, PER_CROSSING},
  {TEXT("per-fault", "Output", "FILE", "write each overlap and pass with the names of its parts, as CSV"), take_output, PER_FAULT},
  {TEXT("report", "Output", "FILE", "write a self-contained HTML report"), take_output, REPORT_FILE},
  {SWITCH("quiet", "Output", "no notes and no progress bar; -q for short"), take_switch, QUIET},
  {SWITCH("no-mpi", "Hardware", "do not use MPI, even under mpirun or srun (or set LEGIBLE_NO_MPI=1)"), take_switch, NO_MPI},
  {SWITCH("self-test", "Hardware", "check each GPU and NCCL against the CPU, and time them"), take_action, SELF_TEST}};
/* clang-format on */

const flag *own_flag(size_t index) {
  return index < LENGTH(own_flags) ? &own_flags[index] : NULL;
}

static bool is_called(const legible_option_info *about, const char *name, size_t size) {
  return strlen(about->name) == size && strncmp(about->name, name, size) == 0;
}

/* Its `take` is NULL if there is none. Names are never abbreviated, so that a new flag cannot break a script.
 */
static flag find_flag(const char *name, size_t size) {
  flag found = {{0}};
  for (size_t i = 0; own_flag(i); i++)
    if (is_called(&own_flag(i)->about, name, size)) found = *own_flag(i);
  for (size_t i = 0; legible_about_option(i); i++) {
    const legible_option_info *about = legible_about_option(i);
    if (!about->section || !is_called(about, name, size)) continue;
    found.about = *about;
    if (!found.take) found.take = take_option;
  }
  return found;
}

/* Ranks may differ in their hardware and in their noise, and the order of flags is free. */
static void add_to_fingerprint(settings *s, const flag *f, const char *value) {
  const bool is_noise = f->take == take_switch && (f->target == QUIET || f->target == NO_MPI);
  if (f->take != take_gpus && !is_noise && strcmp(f->about.name, "threads") != 0)
    s->fingerprint += hash_of_text(hash_of_text(0, f->about.name), value);
}

static const char *long_form(const char *argument) {
  if (strcmp(argument, "-h") == 0) return "--help";
  return strcmp(argument, "-q") == 0 ? "--quiet" : argument;
}

bool take_flag(settings *s, char ***argument) {
  const char *whole = long_form(**argument);
  const char *name = whole + 2;
  const size_t size = whole[1] == '-' ? strcspn(name, "=") : 0;
  const flag f = find_flag(name, size);
  const bool is_switch = f.about.kind == LEGIBLE_TAKES_NOTHING;
  if (!f.take || (is_switch && name[size])) return usage_error(s, "there is no option %s", whole);
  const char *value = "yes";
  if (name[size] == '=') {
    value = name + size + 1;
  } else if (!is_switch) {
    ++*argument;
    value = **argument;
  }
  if (!value) return usage_error(s, "--%s needs a value", f.about.name);
  add_to_fingerprint(s, &f, value);
  return f.take(s, &f, value);
}
