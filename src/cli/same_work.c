/* A launcher's variables are inherited, so a script that runs a separate command on each rank looks like one
 * job. Only rank 0 reads, and the others' layouts would go unscored without a word. */
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/random.h"
#include "cli/run.h"

/* Of a file's size and of how it starts. 0 for what is not a regular file. */
static uint64_t print_of_file(const char *path) {
  struct stat about;
  FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
  if (!file) return 0;
  uint64_t words[8192] = {0}, print = (uint64_t)about.st_size + fread(words, 1, sizeof words, file);
  fclose(file);
  for (size_t i = 0; i < sizeof words / sizeof *words; i++) print = scramble(print + words[i]);
  return print | 1;
}

bool ranks_have_the_same_work(const ranks *everyone, const settings *s) {
  if (everyone->count == 1) return true;
  if (!all_ranks(everyone, of_rank_zero(everyone, s->print) == s->print)) return false;

  /* In different folders, one name may stand for different files. A rank need not have the file at all. */
  char folder[PATH_MAX];
  const uint64_t here = getcwd(folder, sizeof folder) ? hash_of_text(0, folder) : 0;
  if (all_ranks(everyone, of_rank_zero(everyone, here) == here)) return true;
  bool same = true;
  for (size_t i = 0; i < s->input_count + (s->edges != NULL); i++) {
    const uint64_t mine = print_of_file(i < s->input_count ? s->inputs[i] : s->edges);
    const uint64_t first = of_rank_zero(everyone, mine);
    same &= !mine || !first || mine == first;
  }
  return all_ranks(everyone, same);
}
