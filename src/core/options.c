#include "core/options.h"

#include "base/sizes.h"
#include "core/invariant.h"
#include "geometry/point.h"

options lg_default_options(void) {
  options made = {0};
  for (size_t i = 0; legible_about_option(i); i++) {
    const legible_option_info *about = legible_about_option(i);
    INVARIANT(about->option < OPTION_COUNT);
    if (about->option >= 0) made.of[about->option] = about->usual;
  }
  return made;
}

legible_status lg_set_metrics(options *o, bit_set metrics, messages *log) {
  if (metrics != LEGIBLE_ALL_METRICS && metrics >> LEGIBLE_METRIC_COUNT)
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the set of metrics has one that this version lacks");
  o->metrics = metrics;
  return LEGIBLE_OK;
}

legible_status lg_check_range(const legible_option_info *about, double value, messages *log) {
  const bool is_whole = about->kind != LEGIBLE_TAKES_NUMBER;
  const bool is_in_range =
      value >= about->least && value <= about->most && (!is_whole || value == floor(value));
  if (is_in_range || (about->option >= 0 && value == about->usual)) return LEGIBLE_OK;
  char name[MESSAGE_SIZE];
  lg_spell_option(log, about->name, name);
  if (is_whole)
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s must be a whole number from %.0f to %.0f", name,
                   about->least, about->most);
  const bool is_any_positive = about->least > 0 && about->least <= SMALLEST_COORDINATE;
  if (is_any_positive && about->most > LARGEST_COORDINATE)
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s must be over 0", name);
  if (is_any_positive && !(value > 0 && value < about->least))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s must be over 0 and at most %g", name, about->most);
  return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s must be from %g to %g", name, about->least, about->most);
}

legible_status lg_set_option(options *o, legible_option option, double value, messages *log) {
  const option_row *row = lg_option_numbered(option);
  if (!row) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "this version has no option %d", (int)option);
  TRY(lg_check_range(&row->about, value, log));
  if (option == LEGIBLE_OPTION_METRICS) return lg_set_metrics(o, (bit_set)(int64_t)value, log);
  if (option == LEGIBLE_OPTION_DETAILS) o->details = (bit_set)value;
  if (option == LEGIBLE_OPTION_SPELLING) log->spelling = (legible_spelling)value;
  o->of[option] = flush_tiny(value);
  return LEGIBLE_OK;
}

legible_status lg_set_gpus(options *o, const int *devices, size_t count, messages *log) {
  if (count > MOST_GPUS || (count && !devices))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "give a list of at most %d GPUs", MOST_GPUS);
  for (size_t i = 0; i < count; i++) {
    if (devices[i] < 0) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "GPUs are numbered from 0");
    for (size_t j = 0; j < i; j++)
      if (devices[j] == devices[i])
        return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "GPU %d is listed twice", devices[i]);
  }
  for (size_t i = 0; i < count; i++) o->gpus[i] = devices[i];
  o->gpu_count = count;
  return LEGIBLE_OK;
}

int legible_implies_as_drawn(uint64_t metrics) {
  return metrics != LEGIBLE_ALL_METRICS && metrics & FOR_DIAGRAMS_ONLY;
}

bool lg_scores_as_drawn(const options *o) {
  return o->of[LEGIBLE_OPTION_AS_DRAWN] == 1 || legible_implies_as_drawn(o->metrics);
}

bit_set lg_chosen_metrics(const options *o) {
  const bool as_drawn = lg_scores_as_drawn(o);
  bit_set usual = lg_default_metrics();
  if (as_drawn) usual |= only(LEGIBLE_NODE_EDGE_OCCLUSION) | only(LEGIBLE_BENDING);
  bit_set possible = lg_metrics_of_method((legible_method)o->of[LEGIBLE_OPTION_METHOD]);
  if (!as_drawn) possible &= ~FOR_DIAGRAMS_ONLY;
  if (o->metrics == LEGIBLE_ALL_METRICS) possible &= ~NEED_LENGTHS;
  return (o->metrics ? o->metrics : usual) & possible;
}

bit_set lg_metrics_for_drawing(const options *o, bool has_lengths) {
  const bit_set chosen = lg_chosen_metrics(o);
  return has_lengths ? chosen | (o->metrics & NEED_LENGTHS) : chosen & ~NEED_LENGTHS;
}

/* ---- Contradictions ---- */

/* Fails with a message, or adds it as a note with the `outcome` of scoring all the same. */
static legible_status contradict(strictness how, messages *log, const char *cause, const char *metric,
                                 const char *outcome) {
  if (how == REFUSE) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s%s", SPELT(log, cause), metric);
  lg_add_note(log, "%s%s, so %s", SPELT(log, cause), metric, outcome);
  return LEGIBLE_OK;
}

legible_status lg_check_contradictions(const options *o, strictness how, messages *log) {
  const double *value = o->of;
  const bit_set chosen = lg_chosen_metrics(o);
  const bit_set impossible = o->metrics == LEGIBLE_ALL_METRICS ? 0 : o->metrics & ~chosen;
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (has(impossible, metric))
      TRY(contradict(how, log, "{method strips} does not count ", lg_metrics[metric].about.key,
                     "it is left out"));

  const bool shapes_strips =
      value[LEGIBLE_OPTION_STRIP_WIDTH] > 0 || value[LEGIBLE_OPTION_ORIENTATION] != LEGIBLE_STRIPS_VERTICAL;
  const bool is_on_cpu = value[LEGIBLE_OPTION_BACKEND] == LEGIBLE_BACKEND_CPU;
  const bool has_sample = value[LEGIBLE_OPTION_SAMPLE] > 0;
  /* clang-format off */
  const struct {
    bool holds;
    const char *cause, *outcome;
  } rules[] = {
    {shapes_strips && value[LEGIBLE_OPTION_METHOD] != LEGIBLE_METHOD_STRIPS,
     "{strip-width} and {orientation} need {method strips}", "they are ignored"},
    {is_on_cpu && o->gpu_count,
     "{gpus} cannot go with {backend cpu}", "no GPU is used"},
    {is_on_cpu && value[LEGIBLE_OPTION_REDUCE] == LEGIBLE_REDUCE_NCCL,
     "{reduce nccl} cannot go with {backend cpu}", "it is ignored"},
    {value[LEGIBLE_OPTION_HOPS] != DEFAULT_HOPS && !has(chosen, LEGIBLE_NEIGHBORHOOD_PRESERVATION),
     "{hops} needs {metrics} to name neighborhood_preservation", "it is ignored"},
    {has_sample && !(chosen & lg_sampled_metrics()),
     "{sample} needs {metrics} to name one that uses hops, such as stress", "it is ignored"},
    {value[LEGIBLE_OPTION_MARGIN] != 0 && !(chosen & LEGIBLE_FAULT_METRICS),
     "{margin} needs {metrics} to name an occlusion count, such as node_occlusion", "it is ignored"},
    {value[LEGIBLE_OPTION_SEED] > 0 && !has_sample,
     "{seed} needs {sample}", "it is ignored"}};
  /* clang-format on */
  for (size_t i = 0; i < LENGTH(rules); i++)
    if (rules[i].holds) TRY(contradict(how, log, rules[i].cause, "", rules[i].outcome));
  return LEGIBLE_OK;
}
