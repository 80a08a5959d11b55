/* The legible command, a client of the public API. */
#include <stdlib.h>

#include "cli/launcher.h"
#include "cli/run.h"
#include "cli/terminal.h"

static int run_inputs(run *r) {
  const bool is_rank_zero = r->ranks->rank == 0;
  const bool allocated = all_ranks(r->ranks, r->results && r->findings && r->report);
  if (allocated && !all_ranks(r->ranks, !is_rank_zero || open_files(r))) return EXIT_FAILED;
  if (is_rank_zero && !r->settings->quiet) enable_progress();
  const int kept = divert_standard_output();
  const bool scored = allocated && score_inputs(r);
  restore_standard_output(kept);
  if (scored && !is_rank_zero) return EXIT_DONE;
  if (scored && r->settings->is_check) return present_check(r);
  if (scored) return r->settings->is_study ? present_study(r) : present_results(r);
  if (is_rank_zero) say(NULL, "out of memory");
  return EXIT_FAILED;
}

static int score_all(const settings *s, const ranks *everyone, const study_listing *listing) {
  run r = {.settings = s, .ranks = everyone, .listing = listing};
  r.results = calloc(s->input_count, sizeof *r.results);
  r.findings = calloc(s->input_count, sizeof *r.findings);
  r.report = legible_report_create();
  guard_against_signals(r.files, OUTPUT_FILES);
  const int status = run_inputs(&r);
  for (size_t i = 0; i < OUTPUT_FILES; i++) close_output(&r.files[i]);
  guard_against_signals(NULL, 0);
  legible_report_destroy(r.report);
  for (size_t i = 0; r.findings && i < s->input_count; i++) {
    free(r.findings[i].items);
    free(r.findings[i].texts);
  }
  free(r.findings);
  free(r.results);
  return status;
}

static int score_study(settings *s, const ranks *everyone) {
  study_listing listing = {0};
  int status = list_study(&listing, s, everyone);
  if (status == EXIT_DONE) status = score_all(s, everyone, &listing);
  free_listing(&listing);
  return status;
}

static void show_version(void) {
  printf("legible %s\n", legible_version());
  for (size_t i = 0; legible_built_with(i); i++) printf("built with %s\n", legible_built_with(i));
  legible_context *context = legible_create();
  if (!context) return;
  char name[400];
  int device = 0;
  for (; legible_gpu_name(context, device, name, sizeof name) == LEGIBLE_OK; device++)
    printf("GPU %d: %s\n", device, name);
  if (device == 0) puts(legible_error(context));
  legible_destroy(context);
}

static int act(settings *s, const ranks *everyone) {
  if (!ranks_have_the_same_work(everyone, s)) {
    if (everyone->rank == 0)
      say(NULL, "the ranks were given different arguments or files; for each to work alone, " TO_WORK_ALONE);
    return EXIT_USAGE;
  }
  if (s->action == SCORE) return s->is_study ? score_study(s, everyone) : score_all(s, everyone, NULL);
  if (everyone->rank > 0) return EXIT_DONE;
  const int status = s->action == SELF_TEST ? self_test(s) : EXIT_DONE;
  if (s->action == SHOW_HELP) write_help(stdout);
  if (s->action == SHOW_VERSION) show_version();
  return flush_standard_output() ? status : EXIT_FAILED;
}

int main(int count, char **arguments) {
  setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
  settings s;
  ranks everyone;
  int status = parse_arguments(&s, count, arguments);
  const bool only_prints = status == EXIT_DONE && (s.action == SHOW_HELP || s.action == SHOW_VERSION);
  if (!join_ranks(&everyone, !only_prints && !s.without_mpi && !environment_forbids_mpi())) {
    free_settings(&s);
    return EXIT_FAILED;
  }
  if (all_ranks(&everyone, status == EXIT_DONE)) {
    status = act(&s, &everyone);
  } else if (everyone.rank == 0) {
    say(NULL, status == EXIT_DONE ? "another rank could not start" : s.problem);
    if (status == EXIT_USAGE) fputs("Try 'legible --help'.\n", stderr);
    if (status == EXIT_DONE) status = EXIT_FAILED;
  }
  free_settings(&s);
  return leave_ranks(&everyone, status);
}
