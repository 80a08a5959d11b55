/* The declarations in a style attribute. */
#pragma once

#include "read/text/slice.h"

/* The value that wins: the last, unless an earlier one is more important. It is absent if there is none.
 * `property` is its names in lower case, separated by '|'. */
slice lg_css_value(slice style, const char *property);

/* Whether a transform has a length or an angle with no unit. A browser then drops it from a style. */
bool lg_lacks_units(slice functions);
