#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE */
#include "output/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define DRAFT_SUFFIX ".part-XXXXXX"

enum { MOST_LINKS = 40, PERMISSIONS = S_IRWXU | S_IRWXG | S_IRWXO };

static mode_t usual_mode(void) {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

static bool is_one_file(const struct stat *a, const struct stat *b) {
  return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Writes the folder that a path is in, and returns the rest of the path. */
static const char *split_path(const char *path, char folder[PATH_MAX]) {
  const char *slash = strrchr(path, '/');
  const char *rest = slash ? slash + 1 : path;
  snprintf(folder, PATH_MAX, "%.*s.", (int)(rest - path), path);
  return rest;
}

/* Looks at the folder that a path is in, and returns the rest of the path. NULL if there is no folder. */
static const char *stat_folder(const char *path, struct stat *about) {
  char folder[PATH_MAX];
  const char *rest = split_path(path, folder);
  return stat(folder, about) == 0 ? rest : NULL;
}

/* Whether a folder lists open descriptors, as /dev/fd does. Linux has one for each process and thread, and a
 * shell's descriptors are the ones that this process inherits. */
static bool lists_descriptors(const char *path, const char *rest, const struct stat *folder) {
  struct stat own;
  const bool is_called_fd = rest - path > 3 && strncmp(rest - 4, "/fd/", 4) == 0;
  return stat("/dev/fd", &own) == 0 &&
         (is_one_file(folder, &own) || (is_called_fd && folder->st_dev == own.st_dev));
}

/* The N of a path that is, or links to, /dev/fd/N. Otherwise -1. */
static int descriptor_named(const char *path) {
  struct stat folder;
  char name[PATH_MAX], target[PATH_MAX];
  snprintf(name, sizeof name, "%s", path);
  for (int links = 0; links < MOST_LINKS; links++) {
    const char *rest = stat_folder(name, &folder);
    if (!rest || !*rest) break;
    if (lists_descriptors(name, rest, &folder) && !rest[strspn(rest, "0123456789")] && strlen(rest) < 10)
      return (int)strtol(rest, NULL, 10);
    const ssize_t size = readlink(name, target, sizeof target);
    if (size <= 0) break;
    const size_t kept = target[0] == '/' ? 0 : (size_t)(rest - name);
    snprintf(name + kept, sizeof name - kept, "%.*s", (int)size, target);
  }
  return -1;
}

/* The open descriptor that a path names, or -1. Replacing its file would lose what the shell has written
 * there, and reopening it would lose the file offset. */
static int descriptor_for(const char *path) {
  if (strcmp(path, "-") == 0) return STDOUT_FILENO;
  const int named = descriptor_named(path);
  struct stat file, stream;
  if (named >= 0 || stat(path, &file) != 0) return named;
  for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
    if (fstat(descriptor, &stream) == 0 && is_one_file(&file, &stream)) return descriptor;
  return -1;
}

/* Takes ownership of the descriptor, which may be the -1 of a failed call. */
static bool open_stream(output_file *file, int descriptor) {
  if (descriptor < 0) return false;
  if (fcntl(descriptor, F_SETFD, FD_CLOEXEC) == 0) file->stream = fdopen(descriptor, "w");
  if (!file->stream) close(descriptor);
  return file->stream != NULL;
}

/* A close-on-exec descriptor was not inherited: this program opened it, under a number that the caller left
 * free. */
static bool open_inherited(output_file *file, int descriptor) {
  if (fcntl(descriptor, F_GETFD) == 0) return open_stream(file, dup(descriptor));
  errno = EBADF;
  return false;
}

static bool open_draft(output_file *file, mode_t mode) {
  snprintf(file->draft, strlen(file->path) + sizeof DRAFT_SUFFIX, "%s" DRAFT_SUFFIX, file->path);
  const int descriptor = mkstemp(file->draft);
  if (descriptor < 0) file->draft[0] = '\0';
  return open_stream(file, descriptor) && fchmod(descriptor, mode & PERMISSIONS) == 0;
}

/* Swaps the stream of an unlinked file for one that can be given a name, if the file system has those. */
static bool prefer_linkable(output_file *file, mode_t mode) {
#ifdef O_TMPFILE
  char folder[PATH_MAX];
  split_path(file->path, folder);
  const int descriptor = open(folder, O_TMPFILE | O_RDWR, 0600);
  if (descriptor < 0) return true;
  fclose(file->stream); /* nothing was written */
  file->stream = NULL;
  return open_stream(file, descriptor) && fchmod(descriptor, mode & PERMISSIONS) == 0;
#else
  (void)file;
  (void)mode;
  return true;
#endif
}

bool open_output(output_file *file, const char *path) {
  const int inherited = descriptor_for(path);
  if (inherited >= 0) return open_inherited(file, inherited);
  struct stat about;
  const bool exists = stat(path, &about) == 0;
  if (exists && !S_ISREG(about.st_mode)) return open_stream(file, open(path, O_WRONLY));

  file->path = exists ? realpath(path, NULL) : strdup(path);
  file->draft = file->path ? calloc(strlen(file->path) + sizeof DRAFT_SUFFIX, 1) : NULL;
  const mode_t mode = exists ? about.st_mode : usual_mode();
  if (!file->draft || !open_draft(file, mode)) return false;
  if (unlink(file->draft) != 0) return true; /* it stays the draft */
  file->draft[0] = '\0';
  return prefer_linkable(file, mode);
}

void flush_output(output_file *file) {
  if ((fflush(file->stream) != 0 || ferror(file->stream)) && !file->failure)
    file->failure = errno ? errno : EIO;
}

/* Names the unlinked file as the draft. That fails unless it was opened with O_TMPFILE and /proc is there. */
static bool link_to_draft(output_file *file) {
  char source[64];
  snprintf(source, sizeof source, "/proc/self/fd/%d", fileno(file->stream));
  snprintf(file->draft, strlen(file->path) + sizeof DRAFT_SUFFIX, "%s.part-%06x", file->path,
           (unsigned)getpid() & 0xFFFFFF);
  if (linkat(AT_FDCWD, source, AT_FDCWD, file->draft, AT_SYMLINK_FOLLOW) == 0) return true;
  file->draft[0] = '\0';
  return false;
}

/* Replaces the stream of the unlinked file with that of a draft, which may be NULL after a failure. */
static void copy_to_draft(output_file *file) {
  FILE *unlinked = file->stream;
  file->stream = NULL;
  struct stat about;
  char bytes[1 << 16];
  bool copied = fstat(fileno(unlinked), &about) == 0 && open_draft(file, about.st_mode);
  for (ssize_t at = 0; copied;) {
    const ssize_t size = pread(fileno(unlinked), bytes, sizeof bytes, at);
    if (size == 0) break;
    copied = size > 0 && fwrite(bytes, (size_t)size, 1, file->stream) == 1;
    at += size;
  }
  if (!copied || fflush(file->stream) != 0) file->failure = errno;
  if (fclose(unlinked) != 0 && !file->failure) file->failure = errno;
}

bool finish_output(output_file *file) {
  if (!file->stream) return true;
  flush_output(file);
  if (!file->failure && file->draft && !file->draft[0] && !link_to_draft(file)) copy_to_draft(file);
  if (!file->failure && file->draft && fsync(fileno(file->stream)) != 0) file->failure = errno;
  const bool closed = file->stream && fclose(file->stream) == 0;
  file->stream = NULL;
  if (file->failure) errno = file->failure;
  return closed && !file->failure;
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

/* Calls stat() on a regular file or, if it does not exist yet, on its folder. Returns the rest of the path
 * after what was found, or NULL. "-" means the descriptor `standard`. */
static const char *identify(const char *path, int standard, struct stat *about) {
  if (strcmp(path, "-") == 0) return fstat(standard, about) == 0 && S_ISREG(about->st_mode) ? "" : NULL;
  if (stat(path, about) == 0) return S_ISREG(about->st_mode) ? "" : NULL;
  return stat_folder(path, about);
}

static bool is_same_file(const char *output, const char *other, int others_standard) {
  struct stat first, second;
  const char *first_rest = identify(output, STDOUT_FILENO, &first);
  const char *second_rest = identify(other, others_standard, &second);
  return first_rest && second_rest && is_one_file(&first, &second) && strcmp(first_rest, second_rest) == 0;
}

bool writes_to_input(const char *output, const char *input) {
  return is_same_file(output, input, STDIN_FILENO);
}

bool is_same_output(const char *a, const char *b) {
  const bool has_dash = strcmp(a, "-") == 0 || strcmp(b, "-") == 0;
  return (has_dash && descriptor_for(a) == descriptor_for(b)) || is_same_file(a, b, STDOUT_FILENO);
}
