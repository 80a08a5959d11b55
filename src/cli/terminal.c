#include "cli/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "output/escape.h"
#include "output/result.h"

#define ERASE_LINE "\r\033[K"

enum { BAR_WIDTH = 30 };

/* A process has one terminal, and a signal handler can reach only globals. */
static volatile sig_atomic_t bar_is_shown;
static double next_redraw; /* 0 while there is to be no bar */
static const output_file *volatile guarded_files;
static volatile size_t guarded_count;

static void say_lines(const char *subject, const char *kind, const char *text) {
  hide_progress();
  while (*text) {
    char line[REMARKS_SIZE];
    const size_t size = strcspn(text, "\n");
    snprintf(line, sizeof line, "%.*s", (int)size, text);
    text += size + (text[size] == '\n');
    fputs("legible: ", stderr);
    put_plain(stderr, subject ? subject : "");
    fprintf(stderr, "%s%s", subject ? ": " : "", kind);
    put_plain(stderr, line);
    fputc('\n', stderr);
  }
}

void say(const char *subject, const char *text) {
  say_lines(subject, "", text);
}

void say_note(const char *subject, const char *text) {
  say_lines(subject, "note: ", text);
}

int terminal_width(FILE *stream) {
  struct winsize size;
  if (ioctl(fileno(stream), TIOCGWINSZ, &size) != 0) return 0;
  return size.ws_col ? size.ws_col : USUAL_WIDTH;
}

void enable_progress(void) {
  if (isatty(STDERR_FILENO)) next_redraw = seconds_now() + 1;
}

void show_progress(double done) {
  if (next_redraw == 0 || seconds_now() < next_redraw) return;
  next_redraw = seconds_now() + 0.1;
  bar_is_shown = 1;
  fputs("\rScoring [", stderr);
  for (int i = 0; i < BAR_WIDTH; i++) fputc(i < done * BAR_WIDTH ? '#' : '.', stderr);
  fprintf(stderr, "] %3.0f%%", 100 * done);
  fflush(stderr);
}

void hide_progress(void) {
  if (!bar_is_shown) return;
  fputs(ERASE_LINE, stderr);
  fflush(stderr);
  bar_is_shown = 0;
}

static void clean_up_and_exit(int number) {
  for (size_t i = 0; i < guarded_count; i++)
    if (guarded_files[i].draft) unlink(guarded_files[i].draft);
  if (bar_is_shown && write(STDERR_FILENO, ERASE_LINE, sizeof ERASE_LINE - 1) < 0) bar_is_shown = 0;
  signal(number, SIG_DFL);
  raise(number);
}

void guard_against_signals(const output_file *files, size_t count) {
  static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
  guarded_count = 0;
  guarded_files = files;
  guarded_count = count;
  for (size_t i = 0; i < LENGTH(fatal); i++)
    if (signal(fatal[i], clean_up_and_exit) == SIG_IGN) signal(fatal[i], SIG_IGN); /* as under nohup */
  signal(SIGXFSZ, SIG_IGN); /* so that a size limit is an error like a full disk */
}

int divert_standard_output(void) {
  enum { OUT_OF_THE_WAY = 64 }; /* of the numbers that an input's name, /dev/fd/N, may stand for */
  const int kept = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, OUT_OF_THE_WAY);
  if (kept < 0 || dup2(STDERR_FILENO, STDOUT_FILENO) >= 0) return kept;
  close(kept);
  return -1;
}

void restore_standard_output(int kept) {
  if (kept < 0) return;
  fflush(stdout);
  clearerr(stdout);
  if (dup2(kept, STDOUT_FILENO) < 0) close(STDOUT_FILENO); /* so that writing the scores fails */
  close(kept);
}

bool flush_standard_output(void) {
  if (fflush(stdout) == 0 && !ferror(stdout)) return true;
  say("cannot write to standard output", strerror(errno));
  return false;
}
