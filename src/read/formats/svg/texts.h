/* Gathers the text of an element and of those within it, and finds its box. */
#pragma once

#include "read/formats/svg/picture.h"

/* What an element inherits. */
typedef struct {
  transform transform;
  double font_size;
  double alignment; /* the share of a line that lies before its anchor */
  svg_role role;
  bool is_off, is_invisible; /* by "display" or "opacity", and by "visibility" */
  size_t frame; /* the number of the nearest <svg> around it that places or scales what it holds */
  box view;     /* what the whole picture shows, or no_box() */
} svg_state;

typedef struct {
  int depth;    /* of the element that is open, or 0 */
  size_t start; /* of its lines in the picture's characters */
  svg_state state;
  point pen, anchor; /* the current line's start on its baseline, and the first line's */
  box sized;         /* or no_box() */

  struct {
    box bounds; /* before the transform */
    point anchor;
    double alignment;
  } last; /* text of the item, which the next may continue */
} text_gatherer;

/* `sized` is where the file puts it, transformed; or else no_box(). */
void lg_open_svg_text(xml_reader *x, svg_picture *p, text_gatherer *g, const svg_element *e, svg_state state,
                      box sized);
legible_status lg_start_within_text(xml_reader *x, svg_picture *p, text_gatherer *g, const svg_element *e);

/* Adds it to the item, as a text or as its name. */
legible_status lg_close_svg_text(xml_reader *x, svg_picture *p, text_gatherer *g, svg_item *item, slice name);
