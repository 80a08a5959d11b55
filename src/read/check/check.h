/* The last stage of reading, which is the same for every format. It adds notes on what was left out, and
 * doubts on signs of a misreading, such as no edges, or routes that end far from their nodes. */
#pragma once

#include "read/formats/reader.h"
#include "read/join/arrays.h"

legible_status lg_check_drawing(reader *r, const layout_arrays *drawing);

/* The part of that check which also applies to a file of edges alone. */
void lg_check_unread_keys(const reader *r);
