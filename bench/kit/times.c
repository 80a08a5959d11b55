/* Times one GPU beside all the CPU's cores, and beside `pairs` on that GPU. Any difference in a digit fails
 * it.
 *
 *     legible-gpu-times FIGURES.csv cuda | nccl | SECONDS
 *
 * Every case runs at one size before any runs at ten times that. A case stops growing when its next size
 * would not end within the SECONDS. A time is the median of three scores after a first, or of the first alone
 * if that takes over a second. The graph is set beforehand, except in a batch of graphs. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/threads.h"
#include "kit.h"

enum { FEWEST_EDGES = 1000, MOST_EDGES = 10000000, GROWTH = 10, REPEATS = 3 };

#define LONG_SCORE 1.0     /* seconds */
#define LONGEST_PAIRS 0.05 /* of the time limit */
#define STRESSES (1 << LEGIBLE_STRESS | 1 << LEGIBLE_KRUSKAL_STRESS)
#define DEFAULT_EIGHT ((1 << LEGIBLE_STRESS) - 1) /* the metrics before stress */

/* The cases of one metric show which step takes the time. */
static const timed_case cases[] = {
    {"mesh", "mesh"},
    {"social", "social"},
    {"random", "random"},
    {"stress", "social", STRESSES},
    {"many-150", "random", DEFAULT_EIGHT | STRESSES, MANY_LAYOUTS, 150},
    {"graphs-1000", "social", DEFAULT_EIGHT | STRESSES, MANY_GRAPHS, 1000},
    {"many-30000", "mesh", 0, MANY_LAYOUTS, 30000},
    {"mesh-occlusion", "mesh", 1 << LEGIBLE_NODE_OCCLUSION},
    {"mesh-angles", "mesh", 1 << LEGIBLE_MINIMUM_ANGLE},
    {"mesh-crossings", "mesh", 1 << LEGIBLE_EDGE_CROSSINGS},
};

typedef enum { CPU, GPU, GPU_PAIRS, SCORERS } scorer_kind;

static const char *const scorer_names[SCORERS] = {"cpu", "gpu", "gpu-pairs"};

typedef struct {
  legible_context *contexts[SCORERS]; /* one each, so that the GPU stays open */
  FILE *figures;
  double limit, deadline;
} timer;

/* What the last size of a case took. */
typedef struct {
  double seconds[SCORERS];
  double growth; /* of the CPU's and the GPU's time together, from the size before */
  bool has_stopped;
} case_history;

/* Every score is compared, since a data race may spoil only some. The CPU has scored the workload by now. */
static bool time_and_compare(const timer *t, scorer_kind scorer, const workload *w, size_t edges,
                             double *seconds) {
  if (!time_once(t->contexts[scorer], w, seconds)) return false;
  if (digits_of(t->contexts[scorer], w) == digits_of(t->contexts[CPU], w)) return true;
  printf("FAILED: %s at %zu edges: the scores of %s differ from the CPU's\n", w->of->name, edges,
         scorer_names[scorer]);
  return false;
}

static bool time_scorer(const timer *t, scorer_kind scorer, const workload *w, size_t edges,
                        double *seconds) {
  if (!prepare(t->contexts[scorer], w) || !time_and_compare(t, scorer, w, edges, seconds)) return false;
  if (*seconds > LONG_SCORE) {
    record(t->figures, w->of->name, w->count, edges, scorer_names[scorer], *seconds);
    return true;
  }
  double each[REPEATS];
  for (int i = 0; i < REPEATS; i++) {
    if (!time_and_compare(t, scorer, w, edges, &each[i])) return false;
    record(t->figures, w->of->name, w->count, edges, scorer_names[scorer], each[i]);
  }
  *seconds = fmax(fmin(each[0], each[1]), fmin(fmax(each[0], each[1]), each[2]));
  return true;
}

static bool takes_pairs(const timer *t, const timed_case *c, const case_history *last) {
  return c->call == ONE_LAYOUT && c->metrics == 0 &&
         GROWTH * GROWTH * last->seconds[GPU_PAIRS] < LONGEST_PAIRS * t->limit;
}

static bool time_workload(const timer *t, const workload *w, case_history *last) {
  const size_t edges = w->of->call == MANY_LAYOUTS ? w->edge_count * w->count : w->edge_count;
  const double before = last->seconds[CPU] + last->seconds[GPU];
  double *seconds = last->seconds;
  if (!time_scorer(t, CPU, w, edges, &seconds[CPU]) || !time_scorer(t, GPU, w, edges, &seconds[GPU]))
    return false;
  last->growth = before > 0 ? (seconds[CPU] + seconds[GPU]) / before : 0;
  if (!takes_pairs(t, w->of, last))
    seconds[GPU_PAIRS] = INFINITY;
  else if (!time_scorer(t, GPU_PAIRS, w, edges, &seconds[GPU_PAIRS]))
    return false;
  printf("%-15s %8zu %9zu %10.5f %10.5f %10.1f", w->of->name, w->count, edges, seconds[CPU], seconds[GPU],
         usable_cores(1) * seconds[CPU] / seconds[GPU]);
  if (isfinite(seconds[GPU_PAIRS])) printf(" %10.5f", seconds[GPU_PAIRS]);
  putchar('\n');
  return true;
}

/* Stress grows with the square of the size. The others are taken to grow as they last did, or in proportion.
 */
static bool fits_in_time(const timer *t, const timed_case *c, const case_history *last) {
  const double growth = c->metrics == STRESSES ? GROWTH * GROWTH : fmax(1.5 * last->growth, GROWTH);
  const double once = growth * (last->seconds[CPU] + last->seconds[GPU]);
  return seconds_now() + once + REPEATS * fmin(once, 2 * LONG_SCORE) < t->deadline;
}

static bool time_cases(const timer *t) {
  case_history histories[LENGTH(cases)] = {0};
  bool passed = true;
  printf("The CPU has %d cores. \"Cores\" is how many of them the GPU equals.\n", usable_cores(1));
  printf("%-15s %8s %9s %10s %10s %10s %10s\n", "Case", "Layouts", "Edges", "CPU, s", "GPU, s", "Cores",
         "pairs, s");
  for (size_t edges = FEWEST_EDGES; edges <= MOST_EDGES; edges *= GROWTH)
    for (size_t i = 0; i < LENGTH(cases); i++) {
      case_history *last = &histories[i];
      if (last->has_stopped || edges < 2 * cases[i].edges_each) continue;
      if (!fits_in_time(t, &cases[i], last)) {
        printf("%-15s has no time for %zu edges\n", cases[i].name, edges);
        last->has_stopped = true;
        continue;
      }
      workload w;
      last->has_stopped = !make_workload(&w, &cases[i], edges) || !time_workload(t, &w, last);
      passed &= !last->has_stopped;
      free_workload(&w);
    }
  return passed;
}

/* A tiny layout starts each GPU context, so that no case pays for that. */
static bool open_scorers(const timer *t) {
  workload w;
  bool is_open = make_workload(&w, &cases[0], 300);
  for (scorer_kind scorer = 0; is_open && scorer < SCORERS; scorer++) {
    legible_context *context = t->contexts[scorer];
    double seconds;
    is_open = legible_set(context, LEGIBLE_OPTION_BACKEND,
                          scorer == CPU ? LEGIBLE_BACKEND_CPU : LEGIBLE_BACKEND_CUDA) == LEGIBLE_OK &&
              legible_set(context, LEGIBLE_OPTION_METHOD,
                          scorer == GPU_PAIRS ? LEGIBLE_METHOD_PAIRS : LEGIBLE_METHOD_EXACT) == LEGIBLE_OK &&
              prepare(context, &w) && time_once(context, &w, &seconds);
  }
  free_workload(&w);
  return is_open;
}

static bool run(timer *t, const char *what) {
  if (strcmp(what, "cuda") == 0) return time_cuda_start(t->contexts[GPU], t->figures);
  if (strcmp(what, "nccl") == 0) return time_nccl_start(t->contexts[GPU], t->figures);
  t->limit = strtod(what, NULL);
  t->deadline = seconds_now() + t->limit;
  /* Every score is compared with the CPU's here, and the library's own check would be timed with some. */
  return setenv("LEGIBLE_NO_GPU_CHECK", "1", 1) == 0 && open_scorers(t) && time_cases(t);
}

int main(int count, char **arguments) {
  if (count != 3) {
    fputs("usage: legible-gpu-times FIGURES.csv cuda | nccl | SECONDS\n", stderr);
    return 2;
  }
  setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
  timer t = {{legible_create(), legible_create(), legible_create()}, fopen(arguments[1], "a")};
  const bool is_ready = t.contexts[CPU] && t.contexts[GPU] && t.contexts[GPU_PAIRS] && t.figures;
  if (!is_ready) perror("legible-gpu-times");
  bool passed = is_ready && run(&t, arguments[2]);
  for (scorer_kind scorer = 0; scorer < SCORERS; scorer++) legible_destroy(t.contexts[scorer]);
  if (t.figures) passed &= fclose(t.figures) == 0;
  return !passed;
}
