/* Inflates one gzip member at a time: with ISA-L if the build found it, which is faster, and else with zlib.
 */
#pragma once

#include "core/error.h"
#include "read/text/slice.h"

typedef struct inflater inflater;

inflater *lg_create_inflater(void); /* NULL if there is no memory */
void lg_destroy_inflater(inflater *z);
void lg_start_member(inflater *z);

/* ISA-L needs a member's whole header at once, so give it this much of a member's start if there is. */
enum { LONGEST_GZIP_HEADER = 1 << 17 };

typedef struct {
  size_t used, made; /* bytes */
  bool has_ended;    /* the member, whose checksum was right */
} inflation;

/* Stops when the input or the room is used up. Both are under 4 GiB. LEGIBLE_BAD_INPUT if it is damaged. */
legible_status lg_inflate(inflater *z, slice packed, char *into, size_t room, inflation *done);
