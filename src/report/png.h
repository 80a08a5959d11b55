/* Encodes a picture as a PNG in base64, so that the page needs no other file. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { PALETTE_SIZE = 256 };

typedef struct {
  uint8_t red, green, blue, alpha;
} colour;

/* Writes a square picture of palette indices as a data: address. False if out of memory. */
bool lg_put_png_address(FILE *out, const uint8_t *pixels, uint32_t side, const colour palette[PALETTE_SIZE]);
