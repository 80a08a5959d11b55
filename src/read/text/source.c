#include "read/text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* Real layouts shrink 3 to 60 times, and gzip can reach 1,000. */
enum {
  PACKED_RUN = 2 * LONGEST_GZIP_HEADER,
  GREATEST_RATIO = 250,
  RATIO_APPLIES_FROM = 64 << 20,
  LONGEST_RUN = 1 << 30
};

#define GZIP_MAGIC "\x1F\x8B"

static legible_status system_failure(messages *log, const char *doing) {
  char reason[128];
  const int code = errno;
  return FAILURE(log, code == ENOMEM ? LEGIBLE_NO_MEMORY : LEGIBLE_IO_ERROR, "cannot %s: %s", doing,
                 strerror_r(code, reason, sizeof reason) ? "unknown error" : reason);
}

/* `*got` is 0 only at the end. */
static legible_status read_some(source *s, char *into, size_t room, size_t *got) {
  if (s->file < 0) {
    *got = MIN(room, s->memory.size - s->read_size);
    if (*got) memcpy(into, s->memory.at + s->read_size, *got);
  } else {
    ssize_t result;
    do result = read(s->file, into, room);
    while (result < 0 && errno == EINTR);
    if (result < 0) return system_failure(s->log, "read");
    *got = (size_t)result;
  }
  s->read_size += *got;
  return LEGIBLE_OK;
}

legible_status lg_open_source(source *s, const char *path, const slice *memory, messages *log) {
  *s = (source){.log = log, .file = memory ? -1 : STDIN_FILENO, .memory = memory ? *memory : (slice){0}};
  if (!memory && strcmp(path, "-") != 0) {
    s->file = open(path, O_RDONLY | O_CLOEXEC);
    if (s->file < 0) return system_failure(log, "open");
    s->owns_file = true;
  }
  if (!memory) s->start = lseek(s->file, 0, SEEK_CUR);
  RESERVE(s->packed.bytes, s->packed.capacity, 2);
  for (size_t got = 1; got && s->packed.size < 2; s->packed.size += got)
    TRY(read_some(s, s->packed.bytes + s->packed.size, 2 - s->packed.size, &got));
  if (!spells(contents_of(&s->packed), GZIP_MAGIC)) return LEGIBLE_OK;
  RESERVE(s->packed.bytes, s->packed.capacity, PACKED_RUN);
  s->between_members = true;
  s->zip = lg_create_inflater();
  return s->zip ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

legible_status lg_rewind_source(source *s) {
  if (s->file >= 0 && lseek(s->file, s->start, SEEK_SET) < 0) return system_failure(s->log, "read again");
  s->packed.size = s->packed_used = 0;
  s->read_size = s->size = 0;
  s->between_members = true;
  s->is_all_read = s->ended = false;
  return LEGIBLE_OK;
}

void lg_close_source(source *s) {
  lg_destroy_inflater(s->zip);
  if (s->owns_file) close(s->file);
  free(s->packed.bytes);
}

static legible_status copy_some(source *s, char *into, size_t room, size_t *got) {
  *got = MIN(room, s->packed.size - s->packed_used);
  memcpy(into, s->packed.bytes + s->packed_used, *got);
  s->packed_used += *got;
  if (*got == 0) TRY(read_some(s, into, room, got));
  s->ended = *got == 0;
  return LEGIBLE_OK;
}

/* Reads on until `least` packed bytes are at hand, or the file ends. */
static legible_status top_up(source *s, size_t least) {
  buffer *packed = &s->packed;
  if (packed->size - s->packed_used >= least || s->is_all_read) return LEGIBLE_OK;
  packed->size -= s->packed_used;
  memmove(packed->bytes, packed->bytes + s->packed_used, packed->size);
  s->packed_used = 0;
  while (packed->size < least && !s->is_all_read) {
    size_t got = 0;
    TRY(read_some(s, packed->bytes + packed->size, PACKED_RUN - packed->size, &got));
    packed->size += got;
    s->is_all_read = got == 0;
  }
  return LEGIBLE_OK;
}

/* A file may hold several members, and tapes and some servers pad it with zeros. */
static legible_status find_member(source *s) {
  do {
    while (s->packed_used < s->packed.size && !s->packed.bytes[s->packed_used]) s->packed_used++;
    TRY(top_up(s, LONGEST_GZIP_HEADER));
    s->ended = s->packed_used == s->packed.size;
  } while (!s->ended && !s->packed.bytes[s->packed_used]);
  if (!s->ended && !starts_with_bytes(after(contents_of(&s->packed), s->packed_used), GZIP_MAGIC, 2))
    return FAILURE(s->log, LEGIBLE_BAD_INPUT, "the gzip data is damaged: other bytes follow it");
  lg_start_member(s->zip);
  return LEGIBLE_OK;
}

static legible_status unzip_some(source *s, char *into, size_t room, size_t *got) {
  *got = 0;
  TRY(s->between_members ? find_member(s) : top_up(s, 1));
  if (s->ended) return LEGIBLE_OK;
  inflation done;
  const legible_status status =
      lg_inflate(s->zip, after(contents_of(&s->packed), s->packed_used), into, room, &done);
  if (status == LEGIBLE_BAD_INPUT) return FAILURE(s->log, status, "the gzip data is damaged");
  TRY(status);
  if (!done.used && !done.made && !done.has_ended)
    return FAILURE(s->log, LEGIBLE_BAD_INPUT, "the gzip data is cut short");
  s->packed_used += done.used;
  s->between_members = done.has_ended;
  *got = done.made;
  if (s->size > RATIO_APPLIES_FROM && s->size / GREATEST_RATIO > s->read_size)
    return FAILURE(s->log, LEGIBLE_BAD_INPUT,
                   "the gzip data expands over %d times, which is the limit; if it is sound, unzip it first",
                   GREATEST_RATIO);
  return LEGIBLE_OK;
}

legible_status lg_read_bytes(source *s, buffer *to, size_t count) {
  RESERVE(to->bytes, to->capacity, to->size + count + 1);
  for (size_t got; count > 0 && !s->ended; count -= got) {
    char *into = to->bytes + to->size;
    const size_t room = MIN(count, LONGEST_RUN);
    TRY(s->zip ? unzip_some(s, into, room, &got) : copy_some(s, into, room, &got));
    to->size += got;
    s->size += got;
  }
  to->bytes[to->size] = '\0';
  return LEGIBLE_OK;
}
