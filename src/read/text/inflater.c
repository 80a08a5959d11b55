#include "read/text/inflater.h"

#include <stdlib.h>

#ifdef LEGIBLE_HAS_ISAL

#include <isa-l/igzip_lib.h>

struct inflater {
  struct inflate_state state;
};

inflater *lg_create_inflater(void) {
  inflater *z = malloc(sizeof *z);
  if (z) lg_start_member(z);
  return z;
}

void lg_destroy_inflater(inflater *z) {
  free(z);
}

void lg_start_member(inflater *z) {
  isal_inflate_init(&z->state);
  z->state.crc_flag = ISAL_GZIP;
}

legible_status lg_inflate(inflater *z, slice packed, char *into, size_t room, inflation *done) {
  struct inflate_state *s = &z->state;
  s->next_in = (uint8_t *)packed.at;
  s->avail_in = (uint32_t)packed.size;
  s->next_out = (uint8_t *)into;
  s->avail_out = (uint32_t)room;
  const int result = isal_inflate(s);
  *done = (inflation){packed.size - s->avail_in, room - s->avail_out, s->block_state == ISAL_BLOCK_FINISH};
  return result < 0 ? LEGIBLE_BAD_INPUT : LEGIBLE_OK;
}

#else

#include <zlib.h>

enum { GZIP_WINDOW_BITS = 16 + MAX_WBITS }; /* to zlib, the 16 means that there is a gzip header */

struct inflater {
  z_stream stream;
};

inflater *lg_create_inflater(void) {
  inflater *z = calloc(1, sizeof *z);
  if (z && inflateInit2(&z->stream, GZIP_WINDOW_BITS) == Z_OK) return z;
  free(z);
  return NULL;
}

void lg_destroy_inflater(inflater *z) {
  if (z) inflateEnd(&z->stream);
  free(z);
}

void lg_start_member(inflater *z) {
  (void)inflateReset(&z->stream); /* which fails only for a stream that was never opened */
}

legible_status lg_inflate(inflater *z, slice packed, char *into, size_t room, inflation *done) {
  z_stream *s = &z->stream;
  s->next_in = (Bytef *)packed.at;
  s->avail_in = (uInt)packed.size;
  s->next_out = (Bytef *)into;
  s->avail_out = (uInt)room;
  const int result = inflate(s, Z_NO_FLUSH);
  *done = (inflation){packed.size - s->avail_in, room - s->avail_out, result == Z_STREAM_END};
  if (result == Z_MEM_ERROR) return LEGIBLE_NO_MEMORY;
  return result == Z_OK || result == Z_STREAM_END || result == Z_BUF_ERROR ? LEGIBLE_OK : LEGIBLE_BAD_INPUT;
}

#endif
