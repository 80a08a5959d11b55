/* --self-test: compares each method on each GPU with the CPU, times both, and then tests NCCL over all the
 * GPUs. */
#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/random.h"
#include "cli/settings.h"
#include "cli/terminal.h"

enum { FEWEST_NODES = 256, MOST_NODES = 1 << 20, EDGES_PER_NODE = 3 };

#define LONG_ENOUGH 0.1 /* seconds, on the slower side, for a layout to be the last of its kind */

typedef struct {
  const char *name;
  bool is_mesh;
  uint64_t metrics; /* 0 for the default ones */
} trial;

static const trial trials[] = {{"random", false}, {"mesh", true}, {"stress", false, 1 << LEGIBLE_STRESS}};

typedef struct {
  legible_context *context;
  uint32_t *ends;
  double *xy;
} bench;

static legible_status make_layout(const bench *b, const trial *t, size_t nodes) {
  const size_t side = (size_t)sqrt((double)nodes);
  const size_t steps[EDGES_PER_NODE] = {1, side, side + 1};
  uint64_t seed = 1;
  for (size_t i = 0; i < 2 * nodes; i++)
    b->xy[i] = (double)(i % 2 ? i / 2 / side : i / 2 % side) + 0.7 * next_fraction(&seed);
  for (size_t i = 0; i < EDGES_PER_NODE * nodes; i++) {
    const size_t u = i / EDGES_PER_NODE;
    const size_t next = u + steps[i % EDGES_PER_NODE];
    const size_t in_mesh = next < nodes && next % side ? next : u; /* a self loop at the border */
    b->ends[2 * i] = (uint32_t)u;
    b->ends[2 * i + 1] = (uint32_t)(t->is_mesh ? in_mesh : next_random(&seed) % nodes);
  }
  return legible_set_graph(b->context, nodes, EDGES_PER_NODE * nodes, b->ends);
}

/* The second score is timed, so that starting the device and taking memory are left out. */
static bool time_score(const bench *b, legible_backend backend, double *values, double *seconds) {
  if (legible_set(b->context, LEGIBLE_OPTION_BACKEND, backend) || legible_score(b->context, b->xy))
    return false;
  const double start = seconds_now();
  if (legible_score(b->context, b->xy) != LEGIBLE_OK) return false;
  *seconds = seconds_now() - start;
  for (int metric = 0; metric < METRICS; metric++)
    values[metric] = legible_value(b->context, (legible_metric)metric);
  return true;
}

static bool run_trial(const bench *b, const trial *t) {
  double on_gpu = 0;
  double on_cpu = 0;
  double found[METRICS];
  double wanted[METRICS];
  bool ran = legible_set(b->context, LEGIBLE_OPTION_METRICS, (double)t->metrics) == LEGIBLE_OK;
  bool same = true;
  for (size_t nodes = FEWEST_NODES; ran && same && nodes <= MOST_NODES && fmax(on_gpu, on_cpu) < LONG_ENOUGH;
       nodes *= 4) {
    ran = make_layout(b, t, nodes) == LEGIBLE_OK && time_score(b, LEGIBLE_BACKEND_CUDA, found, &on_gpu) &&
          time_score(b, LEGIBLE_BACKEND_CPU, wanted, &on_cpu);
    for (int metric = 0; ran && metric < METRICS; metric++)
      same &= found[metric] == wanted[metric] || (isnan(found[metric]) && isnan(wanted[metric]));
  }
  if (ran && same)
    printf("  %-7s %.0f nodes, %.0f edges: %.4f s, and %.4f s on the CPU\n", t->name,
           legible_get(b->context, LEGIBLE_FACT_NODES), legible_get(b->context, LEGIBLE_FACT_EDGES), on_gpu,
           on_cpu);
  else
    printf("  %-7s FAILED: %s\n", t->name, ran ? "the scores differ" : legible_error(b->context));
  return ran && same;
}

static bool test_device(const bench *b, int device) {
  bool passed = true;
  const char *const *methods = choices_of(LEGIBLE_OPTION_METHOD);
  for (size_t method = 0; methods[method]; method++) {
    const bool agrees = legible_check_gpu(b->context, device, (legible_method)method) == LEGIBLE_OK;
    printf("  %-7s %s%s\n", methods[method],
           agrees ? "agrees with the CPU" : "FAILED: ", legible_error(b->context));
    passed &= agrees;
  }
  passed &= legible_set_gpus(b->context, &device, 1) == LEGIBLE_OK;
  for (size_t i = 0; passed && i < LENGTH(trials); i++) passed = run_trial(b, &trials[i]);
  return passed;
}

static bool test_nccl(legible_context *context, const int *devices, size_t count) {
  legible_status status = legible_set_gpus(context, devices, count);
  if (status == LEGIBLE_OK) status = legible_check_nccl(context);
  const bool is_absent = status == LEGIBLE_BAD_ARGUMENT;
  const char *failure = is_absent ? "not tested: " : "FAILED: ";
  printf("NCCL over %zu GPU%s: %s%s\n", count, count > 1 ? "s" : "",
         status == LEGIBLE_OK ? "agrees with the CPU" : failure, legible_error(context));
  return status == LEGIBLE_OK || is_absent;
}

static bool test_devices(const bench *b, const settings *s) {
  int devices[MOST_LISTED];
  size_t count = 0;
  bool passed = true;
  for (; count < (s->gpu_count ? s->gpu_count : MOST_LISTED); count++) {
    char name[400];
    devices[count] = s->gpu_count ? s->gpus[count] : (int)count;
    if (legible_gpu_name(b->context, devices[count], name, sizeof name) != LEGIBLE_OK) {
      if (count > 0 && !s->gpu_count) break;
      say(NULL, legible_error(b->context));
      return false;
    }
    printf("GPU %d: %s\n", devices[count], name);
    passed &= test_device(b, devices[count]);
    fflush(stdout);
  }
  return passed && test_nccl(b->context, devices, count);
}

static bool forward_option(legible_context *context, const settings *s, legible_option option) {
  if (!s->option_given[option] || legible_set(context, option, s->option[option]) == LEGIBLE_OK) return true;
  say(NULL, legible_error(context));
  return false;
}

int self_test(const settings *s) {
  const bench b = {legible_create(), calloc((size_t)2 * EDGES_PER_NODE * MOST_NODES, sizeof *b.ends),
                   calloc((size_t)2 * MOST_NODES, sizeof *b.xy)};
  const bool ready = b.context && b.ends && b.xy;
  if (!ready) say(NULL, "out of memory");
  const bool passed = ready && forward_option(b.context, s, LEGIBLE_OPTION_THREADS) &&
                      forward_option(b.context, s, LEGIBLE_OPTION_TIMEOUT) && test_devices(&b, s);
  legible_destroy(b.context);
  free(b.ends);
  free(b.xy);
  return passed ? EXIT_DONE : EXIT_FAILED;
}
