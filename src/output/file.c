#include "output/file.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define DRAFT_SUFFIX ".part-XXXXXX"

static mode_t usual_mode(void) {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

bool open_output(output_file *file, const char *path) {
  struct stat about;
  const bool exists = stat(path, &about) == 0;
  if (exists && !S_ISREG(about.st_mode)) return (file->stream = fopen(path, "w")) != NULL;

  file->path = exists ? realpath(path, NULL) : strdup(path);
  if (!file->path) return false;
  const size_t size = strlen(file->path) + sizeof DRAFT_SUFFIX;
  char *draft = malloc(size);
  if (!draft) return false;
  snprintf(draft, size, "%s" DRAFT_SUFFIX, file->path);
  const int descriptor = mkstemp(draft);
  if (descriptor < 0) {
    free(draft);
    return false;
  }
  file->draft = draft;
  file->stream = fdopen(descriptor, "w");
  if (!file->stream) close(descriptor);
  return file->stream && fchmod(descriptor, exists ? about.st_mode & 0777 : usual_mode()) == 0;
}

bool finish_output(output_file *file) {
  if (!file->stream) return true;
  const bool written = fflush(file->stream) == 0 && !ferror(file->stream) &&
                       (!file->draft || fsync(fileno(file->stream)) == 0);
  const int cause = errno;
  const bool closed = fclose(file->stream) == 0;
  file->stream = NULL;
  if (!written) errno = cause ? cause : EIO;
  return written && closed;
}

bool publish_output(output_file *file) {
  if (!file->draft) return true;
  if (rename(file->draft, file->path) != 0) return false;
  file->draft[0] = '\0';
  return true;
}

void close_output(output_file *file) {
  const output_file old = *file;
  if (old.stream) fclose(old.stream);
  if (old.draft && old.draft[0]) unlink(old.draft);
  *file = (output_file){0};
  free(old.draft);
  free(old.path);
}

/* The identity of a file or, failing that, of its folder. `rest` is what that leaves of the path. */
static bool identify(const char *path, struct stat *about, const char **rest) {
  *rest = "";
  if (strcmp(path, "-") == 0) return fstat(STDIN_FILENO, about) == 0 && S_ISREG(about->st_mode);
  if (stat(path, about) == 0) return S_ISREG(about->st_mode);
  const char *slash = strrchr(path, '/');
  char folder[PATH_MAX];
  *rest = slash ? slash + 1 : path;
  snprintf(folder, sizeof folder, "%.*s.", (int)(*rest - path), path);
  return stat(folder, about) == 0;
}

bool is_same_file(const char *a, const char *b) {
  struct stat first, second;
  const char *first_rest, *second_rest;
  return identify(a, &first, &first_rest) && identify(b, &second, &second_rest) &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino &&
         strcmp(first_rest, second_rest) == 0;
}
