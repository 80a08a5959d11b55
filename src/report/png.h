/* Writes a picture as a data: address, so that the page needs no other file. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { PALETTE_SIZE = 256 };

typedef struct {
  uint8_t red, green, blue, alpha;
} colour;

/* A square of palette indices. False if out of memory. */
bool lg_put_png_address(FILE *out, const uint8_t *pixels, uint32_t side, const colour palette[PALETTE_SIZE]);

void lg_put_svg_address(FILE *out, const char *svg);
