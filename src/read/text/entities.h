/* Character references, as HTML and GML write them. */
#pragma once

#include "read/text/buffer.h"

/* If the text has an &, points it at a copy in `to` with &amp; &quot; &lt; &gt; and numbered references
 * decoded. */
legible_status lg_decode_entities(slice *text, buffer *to);
