/* Decodes bytes into UTF-8 with plain line ends, a block at a time. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include "base/characters.h"

#include "read/text/source.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define DOS_END_OF_FILE '\x1A'

enum { WORD_SIZE = sizeof(uint64_t) };

/* By a byte-order mark or, since every format starts in ASCII, by where the zero bytes are. */
static const char *wide_encoding(slice b) {
  if (starts_with_bytes(b, "\xFF\xFE\0\0", 4)) return "UTF-32LE";
  if (starts_with_bytes(b, "\0\0\xFE\xFF", 4)) return "UTF-32BE";
  if (starts_with_bytes(b, "\xFF\xFE", 2)) return "UTF-16LE";
  if (starts_with_bytes(b, "\xFE\xFF", 2)) return "UTF-16BE";
  if (b.size < 4) return NULL;
  if (b.at[0] && !b.at[1] && !b.at[3]) return b.at[2] ? "UTF-16LE" : "UTF-32LE";
  if (!b.at[0] && !b.at[2] && b.at[3]) return b.at[1] ? "UTF-16BE" : "UTF-32BE";
  return NULL;
}

/* A declaration that can be read as ASCII is wrong if it says UTF-16. */
static const char *declared_encoding(slice b, char *name, size_t room) {
  const char *start = skip_space(b.at);
  if (!begins_with(start, "<?xml")) return NULL;
  for (const char *at = start; *at && *at != '>'; at++) {
    if (!begins_with(at, "encoding")) continue;
    at += strlen("encoding");
    at += strspn(at, " \t\r\n=\"'");
    const size_t size = strcspn(at, "\"'/ >");
    if (size == 0 || size >= room || begins_with(at, "utf")) return NULL;
    memcpy(name, at, size);
    name[size] = '\0';
    return name;
  }
  return NULL;
}

static legible_status open_converter(decoder *d, const char *encoding) {
  d->converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)d->converter == -1)
    return errno == ENOMEM ? LEGIBLE_NO_MEMORY
                           : FAILURE(d->log, LEGIBLE_BAD_INPUT, "the encoding \"%s\" is not known", encoding);
  snprintf(d->encoding, sizeof d->encoding, "%s", *encoding ? encoding : "in the locale");
  return LEGIBLE_OK;
}

legible_status lg_open_decoder(decoder *d, slice start, const char *encoding, messages *log) {
  *d = (decoder){.log = log};
  char declared[sizeof d->encoding];
  const char *known = wide_encoding(start);
  if (!known && !starts_with_bytes(start, BYTE_ORDER_MARK, 3))
    known = encoding ? encoding : declared_encoding(start, declared, sizeof declared);
  return known ? open_converter(d, known) : LEGIBLE_OK;
}

void lg_close_decoder(decoder *d) {
  if (d->encoding[0]) iconv_close(d->converter);
  free(d->unconverted.bytes);
  free(d->unfinished.bytes);
}

/* ---- Code pages ---- */

/* Converts until the input ends or iconv() is stuck, and says why in `*cause`. A NULL input flushes: some
 * converters hold a letter back in case an accent follows. */
static legible_status convert(const decoder *d, char **in, size_t *left, buffer *to, int *cause) {
  do {
    RESERVE(to->bytes, to->capacity, to->size + (left ? *left : 0) + 64);
    char *out = to->bytes + to->size;
    size_t room = to->capacity - to->size - 1;
    *cause = iconv(d->converter, in, left, &out, &room) == (size_t)-1 ? errno : 0;
    to->size = (size_t)(out - to->bytes);
  } while (*cause == E2BIG);
  to->bytes[to->size] = '\0';
  return LEGIBLE_OK;
}

/* Moves the bytes from `start` on out of the text, to follow those that were left unconverted. */
static legible_status set_aside(decoder *d, buffer *text, size_t start) {
  TRY(append(&d->unconverted, text->bytes + start, text->size - start));
  text->size = start;
  return LEGIBLE_OK;
}

static legible_status recode(decoder *d, buffer *text, size_t start, bool is_last) {
  TRY(set_aside(d, text, start));
  char *in = d->unconverted.bytes;
  int cause;
  TRY(convert(d, &in, &d->unconverted.size, text, &cause));
  memmove(d->unconverted.bytes, in, d->unconverted.size);
  if (is_last && !cause) TRY(convert(d, NULL, NULL, text, &cause));
  if (!cause || (cause == EINVAL && !is_last)) return LEGIBLE_OK;
  return FAILURE(d->log, LEGIBLE_BAD_INPUT, "the text is cut short, or is not valid %s", d->encoding);
}

/* How many bytes at the start of a text, which has a NUL after it, are valid UTF-8. The limits on the first
 * two bytes rule out overlong forms, surrogates and code points over U+10FFFF: see table 3-7 of the Unicode
 * standard. */
static size_t utf8_size(const char *text, size_t size) {
  const unsigned char *at = (const unsigned char *)text;
  for (size_t i = 0; i < size;) {
    const unsigned lead = at[i];
    const size_t more = lead < 0x80 ? 0 : lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    const unsigned least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    const unsigned most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (more && (lead < 0xC2 || lead > 0xF4 || at[i + 1] < least || at[i + 1] > most)) return i;
    for (size_t k = 2; k <= more; k++)
      if (!is_continuation_byte((unsigned char)text[i + k])) return i;
    i += more + 1;
  }
  return size;
}

/* In a text that began as UTF-8, only the stray bytes are converted. One that Windows-1252 leaves undefined
 * stands for the code point of its value. */
static legible_status read_as_windows(decoder *d, buffer *text, size_t start) {
  if (!d->encoding[0]) TRY(open_converter(d, "WINDOWS-1252"));
  TRY(set_aside(d, text, start));
  for (char *in = d->unconverted.bytes, *end = in + d->unconverted.size; in < end;) {
    const size_t sound = d->has_utf8 ? utf8_size(in, (size_t)(end - in)) : 0;
    TRY(append(text, in, sound));
    in += sound;
    size_t left = (size_t)(end - in);
    if (d->has_utf8) left = MIN(left, 1);
    int cause;
    TRY(convert(d, &in, &left, text, &cause));
    if (cause) {
      TRY(append(text, (char[]){'\xC2', *in}, 2)); /* U+0080 to U+00BF, in UTF-8 */
      in++;
    }
  }
  d->unconverted.size = 0;
  return LEGIBLE_OK;
}

/* ---- Tidying ---- */

/* Where the bytes start that the next run may complete: the last character if it is not ASCII, and before
 * that a line end or DOS's mark. */
static size_t start_of_unfinished(const buffer *text, size_t start) {
  const char *bytes = text->bytes;
  size_t end = text->size;
  while (end > start && text->size - end < 3 && is_continuation_byte((unsigned char)bytes[end - 1])) end--;
  const bool has_lead =
      end > start && is_beyond_ascii(bytes[end - 1]) && !is_continuation_byte((unsigned char)bytes[end - 1]);
  end = has_lead ? end - 1 : text->size;
  while (end > start && text->size - end < 2 && (bytes[end - 1] == '\r' || bytes[end - 1] == DOS_END_OF_FILE))
    end--;
  return end;
}

/* Puts back what the last run held over, and holds over this one's unfinished character or line end. */
static legible_status rejoin(decoder *d, buffer *text, size_t start, bool is_last) {
  const size_t held = d->unfinished.size, size = text->size - start;
  if (held) {
    TRY(append(text, d->unfinished.bytes, held));
    memmove(text->bytes + start + held, text->bytes + start, size);
    memcpy(text->bytes + start, d->unfinished.bytes, held);
  }
  size_t end = text->size;
  if (!is_last)
    end = start_of_unfinished(text, start);
  else if (end > start && text->bytes[end - 1] == DOS_END_OF_FILE)
    end--;
  d->unfinished.size = 0;
  if (end < text->size) TRY(append(&d->unfinished, text->bytes + end, text->size - end));
  text->size = end;
  text->bytes[end] = '\0';
  return LEGIBLE_OK;
}

/* How many of a word's bytes, in the order of memory, come before the first that is `wanted`. */
static size_t bytes_before(uint64_t word, unsigned char wanted) {
  const uint64_t ones = UINT64_MAX / 255, low_bits = 0x7F * ones, differing = word ^ wanted * ones;
  /* Only the top bit of each byte that does not differ is set. */
  const uint64_t found = ~(((differing & low_bits) + low_bits) | differing | low_bits);
  if (!found) return WORD_SIZE;
  const int bits_before =
      __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? __builtin_ctzll(found) : __builtin_clzll(found);
  return (size_t)bits_before / 8;
}

/* Drops byte-order marks, and makes every line end in '\n' alone. Python's csv module on Windows can end
 * one in "\r\r\n". */
static void tidy(decoder *d, buffer *text, size_t start) {
  char *to = text->bytes + start;
  const char *from = to, *end = text->bytes + text->size;
  while (!d->has_begun && strncmp(from, BYTE_ORDER_MARK, 3) == 0) from += 3;
  d->has_begun |= from < end;
  if (from == to && !memchr(from, '\r', (size_t)(end - from))) return;
  for (; from < end; from++) {
    /* Ordinary bytes go a word at a time, once the copy has fallen a word behind. */
    for (uint64_t word; from - to >= WORD_SIZE && end - from > WORD_SIZE;
         from += WORD_SIZE, to += WORD_SIZE) {
      memcpy(&word, from, WORD_SIZE);
      memcpy(to, &word, WORD_SIZE);
      const size_t ordinary = bytes_before(word, '\r');
      if (ordinary == WORD_SIZE) continue;
      from += ordinary;
      to += ordinary;
      break;
    }
    const bool is_return = *from == '\r';
    const bool doubled = is_return && (from[1] == '\n' || (from[1] == '\r' && from[2] == '\n'));
    *to = (char)(is_return ? '\n' : *from);
    to += !doubled;
  }
  *to = '\0';
  text->size = (size_t)(to - text->bytes);
}

static bool starts_as_utf8(slice text) {
  while (!is_beyond_ascii(*text.at)) text = after(text, 1);
  return utf8_size(text.at, 1) > 0;
}

/* The first character that is not ASCII decides between UTF-8 and Windows-1252. */
legible_status lg_decode(decoder *d, buffer *text, size_t start, bool is_last) {
  if (d->encoding[0] && !d->guessed) TRY(recode(d, text, start, is_last));
  TRY(rejoin(d, text, start, is_last));
  if (memchr(text->bytes + start, '\0', text->size - start))
    return FAILURE(d->log, LEGIBLE_BAD_INPUT, "this is binary data, not text");
  tidy(d, text, start);
  const size_t size = text->size - start;
  if (is_ascii(after(contents_of(text), start))) return LEGIBLE_OK;
  if (!d->has_utf8 && !d->guessed) d->has_utf8 = starts_as_utf8(after(contents_of(text), start));
  if (d->has_utf8 && utf8_size(text->bytes + start, size) == size) return LEGIBLE_OK;
  d->guessed = true;
  return read_as_windows(d, text, start);
}
