#include "report/png.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

typedef struct {
  FILE *out;
  uint32_t bits;
  int bit_count;
} base64;

static void put_bytes(base64 *b, const uint8_t *bytes, size_t size) {
  for (size_t i = 0; i < size; i++) {
    b->bits = b->bits << 8 | bytes[i];
    for (b->bit_count += 8; b->bit_count >= 6; b->bit_count -= 6)
      fputc(alphabet[(b->bits >> (b->bit_count - 6)) % 64], b->out);
  }
}

static void end_base64(base64 *b) {
  const int left_over = b->bit_count;
  if (!left_over) return;
  b->bits <<= 6 - left_over;
  fputc(alphabet[b->bits % 64], b->out);
  fputs(left_over == 2 ? "==" : "=", b->out);
}

static void store_big_endian(uint8_t *to, uint32_t value) {
  for (int i = 0; i < 4; i++) to[i] = (uint8_t)(value >> (24 - 8 * i));
}

static void put_chunk(base64 *b, const char *type, const uint8_t *data, size_t size) {
  uint8_t head[8], check[4];
  store_big_endian(head, (uint32_t)size);
  memcpy(head + 4, type, 4);
  store_big_endian(check, (uint32_t)crc32(crc32(0, head + 4, 4), data, (uInt)size));
  put_bytes(b, head, sizeof head);
  put_bytes(b, data, size);
  put_bytes(b, check, sizeof check);
}

static void put_png(FILE *out, uint32_t side, const colour palette[PALETTE_SIZE], const uint8_t *packed,
                    size_t size) {
  uint8_t header[13] = {[8] = 8 /* bits */, [9] = 3 /* a palette */};
  uint8_t colours[PALETTE_SIZE][3];
  uint8_t alphas[PALETTE_SIZE];
  store_big_endian(header, side);
  store_big_endian(header + 4, side);
  for (int i = 0; i < PALETTE_SIZE; i++) {
    memcpy(colours[i], &palette[i], 3);
    alphas[i] = palette[i].alpha;
  }
  base64 b = {out, 0, 0};
  fputs("data:image/png;base64,", out);
  put_bytes(&b, (const uint8_t *)"\x89PNG\r\n\x1A\n", 8);
  put_chunk(&b, "IHDR", header, sizeof header);
  put_chunk(&b, "PLTE", (const uint8_t *)colours, sizeof colours);
  put_chunk(&b, "tRNS", alphas, sizeof alphas);
  put_chunk(&b, "IDAT", packed, size);
  put_chunk(&b, "IEND", header, 0);
  end_base64(&b);
}

void lg_put_svg_address(FILE *out, const char *svg) {
  base64 b = {out, 0, 0};
  fputs("data:image/svg+xml;base64,", out);
  put_bytes(&b, (const uint8_t *)svg, strlen(svg));
  end_base64(&b);
}

bool lg_put_png_address(FILE *out, const uint8_t *pixels, uint32_t side, const colour palette[PALETTE_SIZE]) {
  /* Each row starts with the number of its filter, and 0 is none. */
  const size_t size = (size_t)side * (side + 1);
  uLongf packed_size = compressBound(size);
  uint8_t *rows = calloc(size + packed_size, 1);
  if (!rows) return false;
  for (size_t row = 0; row < side; row++) memcpy(rows + row * (side + 1) + 1, pixels + row * side, side);
  const bool packed = compress(rows + size, &packed_size, rows, size) == Z_OK;
  if (packed) put_png(out, side, palette, rows + size, packed_size);
  free(rows);
  return packed;
}
