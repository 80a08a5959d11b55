/* A libFuzzer target for the parser named by FORMAT. What parses must be a sound layout, and is scored. */
#include <math.h>
#include <stdlib.h>

#include "read/read.h"

static void require(bool holds) {
  if (!holds) abort();
}

static legible_status parse(legible_layout *layout, const uint8_t *bytes, size_t size, parser *how) {
  buffer text = {0};
  require(lg_append(&text, (const char *)bytes, size) == LEGIBLE_OK);
  const legible_status status = lg_parse(layout, "/dev/null/absent", &text, how);
  require(status == LEGIBLE_OK || (status == LEGIBLE_BAD_INPUT && layout->log.error[0]));
  free(text.bytes);
  return status;
}

/* A form feed parts the edges from the nodes. */
static legible_status parse_halves(legible_layout *layout, const uint8_t *bytes, size_t size) {
  const uint8_t *cut = memchr(bytes, '\f', size);
  const size_t first = cut ? (size_t)(cut - bytes) : size, second = cut ? size - first - 1 : 0;
  TRY(parse(layout, bytes, first, lg_parse_edges));
  return parse(layout, bytes + size - second, second, lg_parse_nodes);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  legible_layout *layout = legible_layout_create();
  const bool in_halves = strcmp(FORMAT, "tables") == 0;
  const bool detected = in_halves || strcmp(FORMAT, "xml") == 0;
  require(legible_layout_set(layout, "input-format", detected ? NULL : FORMAT) == LEGIBLE_OK);
  const bool is_xml = size > 0 && bytes[0] == '<';
  if ((in_halves || !detected || is_xml) &&
      (in_halves ? parse_halves(layout, bytes, size) : parse(layout, bytes, size, lg_parse_layout)) ==
          LEGIBLE_OK) {
    double scores[LEGIBLE_ANGULAR_DEVIATION + 1];
    require(legible_score_once(layout->node_count, layout->xy, layout->edge_count, layout->ends, scores,
                               LENGTH(scores)) == LEGIBLE_OK);
    for (size_t i = 0; i < LENGTH(scores); i++) require(isfinite(scores[i]));
    for (size_t node = 0; node < layout->node_count; node++) require(legible_layout_id(layout, node) != NULL);
  }
  legible_layout_destroy(layout);
  return 0;
}
