/* Maps a part of a layout into a square picture. */
#pragma once

#include "report/view.h"

typedef struct {
  point centre;
  double side;   /* in layout units, margins included */
  double height; /* the part of the square that is worth showing, about its middle */
  double down;   /* 1 if the layout's y points down, as a picture's does; otherwise -1 */
} frame;

/* Around every route, shape, group and label. */
frame lg_whole_frame(const layout_view *v);

/* Around most of the edges' ends. False if that is not much less than the whole. */
bool lg_dense_frame(const layout_view *v, frame whole, frame *dense);

/* In a picture of `size` units a side, which the point may lie outside. */
static inline point framed(frame f, point a, double size) {
  return (point){size * (0.5 + (a.x - f.centre.x) / f.side),
                 size * (0.5 + f.down * (a.y - f.centre.y) / f.side)};
}

static inline bool is_in_picture(point a, double size) {
  return lesser(a.x, a.y) >= 0 && greater(a.x, a.y) < size;
}

/* Maps a segment, and cuts it a five-hundredth short of the picture's borders. False if nothing is left. */
bool lg_frame_segment(frame f, point *a, point *b, double size);
