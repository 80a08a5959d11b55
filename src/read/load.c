#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "read/text.h"

#define LARGEST_TEXT (UINT64_C(16) << 30)

/* Real layouts shrink 3 to 60 times, and gzip can reach 1,000. */
enum { CHUNK = 1 << 18, USUAL_RATIO = 6, GREATEST_RATIO = 250, RATIO_APPLIES_FROM = 64 << 20 };

legible_status lg_append(buffer *b, const char *bytes, size_t size) {
  RESERVE(b->bytes, b->capacity, b->size + size + 1);
  if (size) memcpy(b->bytes + b->size, bytes, size);
  b->size += size;
  b->bytes[b->size] = '\0';
  return LEGIBLE_OK;
}

static legible_status system_failure(messages *log, const char *doing) {
  char reason[128];
  const int code = errno;
  return FAILURE(log, code == ENOMEM ? LEGIBLE_NO_MEMORY : LEGIBLE_IO_ERROR, "cannot %s: %s", doing,
                 strerror_r(code, reason, sizeof reason) ? "unknown error" : reason);
}

static legible_status check_size(uint64_t size, messages *log) {
  return size > LARGEST_TEXT ? FAILURE(log, LEGIBLE_BAD_INPUT, "the text is over the limit of 16 GiB")
                             : LEGIBLE_OK;
}

/* Four NULs in a row are not text in any encoding; saying so at once spares reading the rest. */
static legible_status check_growth(const buffer *b, size_t packed, messages *log) {
  TRY(check_size(b->size, log));
  if (b->size > RATIO_APPLIES_FROM && b->size / GREATEST_RATIO > packed)
    return FAILURE(log, LEGIBLE_BAD_INPUT,
                   "the gzip data expands over %d times, which is the limit; if it is sound, unzip it first",
                   GREATEST_RATIO);
  if (b->size >= 4 && memcmp(b->bytes, "\0\0\0", 4) == 0)
    return FAILURE(log, LEGIBLE_BAD_INPUT, "this is binary data, not text");
  return LEGIBLE_OK;
}

static legible_status read_all(buffer *b, int file, messages *log) {
  struct stat about;
  if (fstat(file, &about) == 0 && S_ISREG(about.st_mode)) {
    TRY(check_size((uint64_t)about.st_size, log));
    RESERVE(b->bytes, b->capacity, (size_t)about.st_size + 2);
  }
  for (;;) {
    RESERVE(b->bytes, b->capacity, b->size + 2);
    const ssize_t got = read(file, b->bytes + b->size, b->capacity - b->size - 1);
    if (got < 0 && errno == EINTR) continue;
    if (got < 0) return system_failure(log, "read");
    b->size += (size_t)got;
    b->bytes[b->size] = '\0';
    if (got == 0) return LEGIBLE_OK;
    TRY(check_growth(b, SIZE_MAX, log));
  }
}

static bool is_gzip(const char *bytes, size_t size) {
  return size >= 2 && bytes[0] == '\x1F' && bytes[1] == '\x8B';
}

static legible_status inflate_all(z_stream *z, const buffer *packed, buffer *b, messages *log) {
  b->bytes = lg_allocate(USUAL_RATIO * packed->size + CHUNK, 1);
  if (!b->bytes) return LEGIBLE_NO_MEMORY;
  b->capacity = USUAL_RATIO * packed->size + CHUNK;
  for (size_t used = 0;;) {
    RESERVE(b->bytes, b->capacity, b->size + CHUNK + 1);
    z->next_in = (Bytef *)packed->bytes + used;
    z->avail_in = (uInt)MIN(packed->size - used, CHUNK);
    z->next_out = (Bytef *)b->bytes + b->size;
    z->avail_out = CHUNK;
    const int result = inflate(z, Z_NO_FLUSH);
    used = (size_t)((char *)z->next_in - packed->bytes);
    b->size += CHUNK - z->avail_out;
    b->bytes[b->size] = '\0';
    TRY(check_growth(b, used, log));
    if (result == Z_STREAM_END && used == packed->size) return LEGIBLE_OK;
    if (result == Z_MEM_ERROR) return LEGIBLE_NO_MEMORY;
    if (result == Z_BUF_ERROR) return FAILURE(log, LEGIBLE_BAD_INPUT, "the gzip data is cut short");
    if (result == Z_STREAM_END ? inflateReset(z) != Z_OK : result != Z_OK)
      return FAILURE(log, LEGIBLE_BAD_INPUT, "the gzip data is damaged: %s",
                     z->msg ? z->msg : "unknown cause");
  }
}

static legible_status unzip(buffer *b, messages *log) {
  z_stream z = {0};
  if (inflateInit2(&z, 16 + MAX_WBITS) != Z_OK) return LEGIBLE_NO_MEMORY;
  buffer packed = *b;
  *b = (buffer){0};
  const legible_status status = inflate_all(&z, &packed, b, log);
  inflateEnd(&z);
  free(packed.bytes);
  return status;
}

legible_status lg_load(buffer *b, const char *path, messages *log) {
  const bool named = strcmp(path, "-") != 0;
  const int file = named ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
  if (file < 0) return system_failure(log, "open");
  const legible_status status = read_all(b, file, log);
  if (named) close(file);
  TRY(status);
  return is_gzip(b->bytes, b->size) ? unzip(b, log) : LEGIBLE_OK;
}
