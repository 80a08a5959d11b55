#include "read/text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* Real layouts shrink 3 to 60 times, and gzip can reach 1,000. */
enum { PACKED_RUN = 1 << 16, GREATEST_RATIO = 250, RATIO_APPLIES_FROM = 64 << 20, LONGEST_RUN = 1 << 30 };

#define GZIP_MAGIC "\x1F\x8B"
enum { GZIP_WINDOW_BITS = 16 + MAX_WBITS }; /* to zlib, the 16 means that there is a gzip header */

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
  s->is_gzip = inflateInit2(&s->zip, GZIP_WINDOW_BITS) == Z_OK;
  return s->is_gzip ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

legible_status lg_rewind_source(source *s) {
  if (s->file >= 0 && lseek(s->file, s->start, SEEK_SET) < 0) return system_failure(s->log, "read again");
  if (s->is_gzip && inflateReset(&s->zip) != Z_OK) return LEGIBLE_NO_MEMORY;
  s->packed.size = s->packed_used = 0;
  s->read_size = s->size = 0;
  s->between_members = s->ended = false;
  return LEGIBLE_OK;
}

void lg_close_source(source *s) {
  if (s->is_gzip) inflateEnd(&s->zip);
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

/* A file may hold several members, and tapes and some servers pad it with zeros. */
static legible_status unzip_some(source *s, char *into, size_t room, size_t *got) {
  *got = 0;
  if (s->packed_used == s->packed.size) {
    s->packed_used = 0;
    TRY(read_some(s, s->packed.bytes, PACKED_RUN, &s->packed.size));
    s->ended = s->packed.size == 0 && s->between_members;
  }
  while (s->between_members && s->packed_used < s->packed.size && !s->packed.bytes[s->packed_used])
    s->packed_used++;
  if (s->between_members && s->packed_used == s->packed.size) return LEGIBLE_OK;

  z_stream *z = &s->zip;
  z->next_in = (Bytef *)s->packed.bytes + s->packed_used;
  z->avail_in = (uInt)(s->packed.size - s->packed_used);
  z->next_out = (Bytef *)into;
  z->avail_out = (uInt)room;
  const int result = inflate(z, Z_NO_FLUSH);
  s->packed_used = s->packed.size - z->avail_in;
  s->between_members = result == Z_STREAM_END;
  *got = room - z->avail_out;
  if (result == Z_MEM_ERROR) return LEGIBLE_NO_MEMORY;
  if (result == Z_BUF_ERROR) return FAILURE(s->log, LEGIBLE_BAD_INPUT, "the gzip data is cut short");
  if (result == Z_STREAM_END ? inflateReset(z) != Z_OK : result != Z_OK)
    return FAILURE(s->log, LEGIBLE_BAD_INPUT, "the gzip data is damaged: %s",
                   z->msg ? z->msg : "unknown cause");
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
    TRY(s->is_gzip ? unzip_some(s, into, room, &got) : copy_some(s, into, room, &got));
    to->size += got;
    s->size += got;
  }
  to->bytes[to->size] = '\0';
  return LEGIBLE_OK;
}
