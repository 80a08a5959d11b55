/* Reads and scores one input after another, on one thread or with all of them. */
#pragma once

#include "cli/run.h"

typedef struct {
  run *run;
  const ranks *together; /* those that score each layout */
  legible_context *context;
  legible_layout *whole, *in_halves; /* the second keeps its edge list while whole files are read */
  const char *edges_read;            /* its path, or NULL */
  result of_edges;                   /* only its notes */
  size_t input;                      /* that is being scored */
  size_t at_once;                    /* how many inputs that score is of */
  double score_began;                /* on the clock, or 0 outside a score */
  size_t notes_said;
} scorer;

/* Call close_scorer() whatever this returns. With 0 `threads`, the settings decide. */
bool open_scorer(scorer *sc, run *r, const ranks *together, int threads);
void close_scorer(const scorer *sc);

/* Makes the scorer move the progress bar. Only the main thread's may. */
void watch_scorer(scorer *sc);
void show_run_progress(const run *r, double more_steps);

/* Fills in the result, unless the layout is left to wait, or a rank other than 0 cannot read it. */
void score_input(scorer *sc, size_t input);

void copy_scores(result *r, const legible_context *context, size_t notes_said);

/* ---- gpu_batch.c ---- */

/* False if the layout has more than straight edges, or if there is no memory. */
bool make_wait(run *r, size_t input, const legible_layout *layout);

/* Scores the waiting layouts among these inputs. If that fails, they are left with no result. */
void score_waiting(scorer *sc, size_t first, size_t past);
