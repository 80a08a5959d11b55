/* The last stage of reading, the same for every format: says what was left out, and doubts a drawing that
 * does not look like one that its writer would have made. */
#pragma once

#include "read/formats/reader.h"
#include "read/join/arrays.h"

legible_status lg_check_drawing(reader *r, const layout_arrays *drawing);

/* The part of that check which also applies to a file of edges alone. */
void lg_check_unread_keys(const reader *r);
