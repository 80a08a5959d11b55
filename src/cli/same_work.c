/* Checks that all ranks were given the same arguments and files. Child processes inherit a launcher's
 * environment variables, so a script that runs a separate command on each rank looks like one MPI job. Only
 * rank 0 reads the input, so without this check the other ranks' layouts would be silently ignored. */
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/random.h"
#include "cli/launcher.h"
#include "cli/run.h"
#include "cli/terminal.h"

enum { MOST_COMPARED = 64 };                    /* inputs, since every rank opens each */
enum { NO_FILE, A_PIPE, REGULAR_FILE_BIT = 2 }; /* the fingerprint of a regular file has that bit set */

/* Of a regular file's size and of how it starts. Nothing is taken from standard input. */
static uint64_t fingerprint_of(const char *path) {
  const bool is_standard = strcmp(path, "-") == 0;
  struct stat about;
  if ((is_standard ? fstat(STDIN_FILENO, &about) : stat(path, &about)) != 0) return NO_FILE;
  if (!S_ISREG(about.st_mode)) return S_ISFIFO(about.st_mode) ? A_PIPE : NO_FILE;
  const int file = is_standard ? dup(STDIN_FILENO) : open(path, O_RDONLY);
  if (file < 0) return NO_FILE;
  uint64_t words[8192] = {0};
  uint64_t fingerprint = (uint64_t)(about.st_size + pread(file, words, sizeof words, 0));
  close(file);
  for (size_t i = 0; i < LENGTH(words); i++) fingerprint = scramble(fingerprint + words[i]);
  return fingerprint | REGULAR_FILE_BIT;
}

/* One name may stand for different files, and a rank need not have the file at all. A pipe cannot be
 * compared, and some launchers give every rank the same one. */
bool ranks_have_the_same_work(const ranks *everyone, const settings *s) {
  if (everyone->count == 1) return true;
  if (!all_ranks(everyone, of_rank_zero(everyone, s->fingerprint) == s->fingerprint)) return false;
  bool same = true, is_sure = true;
  const size_t edge_lists = MIN(s->edge_list_count, 1);
  for (size_t i = 0; i < edge_lists + MIN(s->input_count, MOST_COMPARED); i++) {
    const uint64_t mine = fingerprint_of(i < edge_lists ? s->edge_lists[0] : s->inputs[i - edge_lists]);
    const uint64_t first = of_rank_zero(everyone, mine);
    if (everyone->rank == 0 || mine == NO_FILE || first == NO_FILE) continue;
    is_sure &= mine != A_PIPE && first != A_PIPE;
    same &= mine == A_PIPE || first == A_PIPE || mine == first;
  }
  if (!all_ranks(everyone, is_sure) && everyone->rank == 0 && !s->quiet)
    say_note(NULL,
             "other ranks have a pipe or an input of their own, and only rank 0's is scored; for each to "
             "work alone, " TO_WORK_ALONE);
  return all_ranks(everyone, same);
}
