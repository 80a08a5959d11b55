#include <errno.h>
#include <iconv.h>
#include <stdlib.h>

#include "read/text.h"

enum { ENCODING_NAME_SIZE = 48 };

static bool starts(const buffer *b, const char *bytes, size_t size) {
  return b->size >= size && memcmp(b->bytes, bytes, size) == 0;
}

/* By a byte-order mark or, since every format starts in ASCII, by where the zero bytes are. */
static const char *wide_encoding(const buffer *b) {
  if (starts(b, "\xFF\xFE\0\0", 4)) return "UTF-32LE";
  if (starts(b, "\0\0\xFE\xFF", 4)) return "UTF-32BE";
  if (starts(b, "\xFF\xFE", 2)) return "UTF-16LE";
  if (starts(b, "\xFE\xFF", 2)) return "UTF-16BE";
  if (b->size < 4) return NULL;
  if (b->bytes[0] && !b->bytes[1] && !b->bytes[3]) return b->bytes[2] ? "UTF-16LE" : "UTF-32LE";
  if (!b->bytes[0] && !b->bytes[2] && b->bytes[3]) return b->bytes[1] ? "UTF-16BE" : "UTF-32BE";
  return NULL;
}

/* A declaration that can be read as ASCII is wrong if it says UTF-16. */
static const char *declared_encoding(const buffer *b, char name[ENCODING_NAME_SIZE]) {
  const char *start = skip_space(b->bytes);
  if (!begins_with(start, "<?xml")) return NULL;
  for (const char *at = start; *at && *at != '>'; at++) {
    if (!begins_with(at, "encoding")) continue;
    at += strlen("encoding");
    at += strspn(at, " \t\r\n=\"'");
    const size_t size = strcspn(at, "\"'/ >");
    if (size == 0 || size >= ENCODING_NAME_SIZE || begins_with(at, "utf")) return NULL;
    memcpy(name, at, size);
    name[size] = '\0';
    return name;
  }
  return NULL;
}

static bool is_utf8(const buffer *b) {
  const unsigned char *at = (const unsigned char *)b->bytes, *end = at + b->size;
  while (at < end) {
    uint64_t eight = UINT64_MAX;
    if (end - at >= 8) memcpy(&eight, at, 8);
    if (!(eight & UINT64_C(0x8080808080808080))) {
      at += 8;
      continue;
    }
    const unsigned lead = *at++;
    if (lead < 0x80) continue;
    if (lead < 0xC2 || lead > 0xF4) return false;
    const unsigned least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    const unsigned most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (*at < least || *at > most) return false;
    for (int more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3; more > 0; more--)
      if ((*at++ & 0xC0) != 0x80) return false;
  }
  return true;
}

/* With `lenient`, a byte that the code page leaves undefined stands for the code point of its value. */
static legible_status convert(iconv_t converter, const buffer *from, buffer *to, bool lenient) {
  char *in = from->bytes;
  for (size_t in_left = from->size; in_left > 0;) {
    RESERVE(to->bytes, to->capacity, to->size + in_left / 2 + 16);
    char *out = to->bytes + to->size;
    size_t out_left = to->capacity - to->size;
    const bool stuck = iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1 && errno != E2BIG;
    to->size = (size_t)(out - to->bytes);
    if (!stuck) continue;
    if (!lenient) return LEGIBLE_BAD_INPUT;
    TRY(lg_append(to, (char[]){'\xC2', *in++}, 2));
    in_left--;
  }
  return lg_append(to, "", 0);
}

static legible_status recode(buffer *b, const char *encoding, bool lenient, messages *log) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return errno == ENOMEM ? LEGIBLE_NO_MEMORY
                           : FAILURE(log, LEGIBLE_BAD_INPUT, "the encoding \"%s\" is not known", encoding);
  buffer raw = *b;
  *b = (buffer){0};
  const legible_status status = convert(converter, &raw, b, lenient);
  iconv_close(converter);
  free(raw.bytes);
  if (status == LEGIBLE_BAD_INPUT) lg_set_error(log, "the text is cut short, or is not valid %s", encoding);
  return status;
}

static legible_status refuse_binary(const buffer *b, messages *log) {
  if (starts(b, "PK\3\4", 4))
    return FAILURE(log, LEGIBLE_BAD_INPUT,
                   "this is a zip archive or a workbook: unpack it, or export it as CSV");
  if (strlen(b->bytes) < b->size) return FAILURE(log, LEGIBLE_BAD_INPUT, "this is binary data, not text");
  return LEGIBLE_OK;
}

/* Drops byte-order marks and the end-of-file mark of DOS, and makes every line end in '\n' alone. Python's
 * csv module on Windows can end one in "\r\r\n". */
static void tidy(buffer *b) {
  const char *from = b->bytes;
  while (strncmp(from, "\xEF\xBB\xBF", 3) == 0) from += 3;
  const char *end = b->bytes + b->size;
  if (end > from && end[-1] == '\x1A') end--;
  char *to = b->bytes;
  if (from == to && !memchr(from, '\r', b->size)) to += end - from, from = end;
  for (; from < end; from++) {
    const bool is_return = *from == '\r',
               doubled = is_return && (from[1] == '\n' || (from[1] == '\r' && from[2] == '\n'));
    *to = (char)(is_return ? '\n' : *from);
    to += !doubled;
  }
  *to = '\0';
  b->size = (size_t)(to - b->bytes);
}

legible_status lg_decode(buffer *b, const char *encoding, messages *log) {
  char declared[ENCODING_NAME_SIZE];
  const char *known = wide_encoding(b);
  if (!known && !starts(b, "\xEF\xBB\xBF", 3)) known = encoding ? encoding : declared_encoding(b, declared);
  if (known) TRY(recode(b, known, false, log));
  TRY(refuse_binary(b, log));
  tidy(b);
  if (is_utf8(b)) return LEGIBLE_OK;
  lg_add_note(log, "the text is not UTF-8 and was read as Windows-1252; if ids look wrong, give --encoding");
  return recode(b, "WINDOWS-1252", true, log);
}
