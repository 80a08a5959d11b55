/* The fast path for GEXF and GraphML. It reads a node or an edge, with its children, only if it has proved
 * that text well formed: the names are known and in lower case, no attribute repeats, and the only references
 * are XML's own five. expat never sees such an element, and judges all the rest. */
#pragma once

#include "read/formats/batch.h"
#include "read/formats/unread.h"

typedef enum {
  TAG_EDGE,
  TAG_NODE,
  TAG_DATA,
  TAG_POSITION,
  TAG_SIZE,
  TAG_COLOR,
  TAG_ATTVALUE,
  TAG_ATTVALUES,
  TAG_SHAPE,
  TAG_THICKNESS,
  TAG_KINDS
} tag_kind;

/* Other known attributes mean nothing to a reader. */
typedef enum {
  XML_ID,
  XML_SOURCE,
  XML_TARGET,
  XML_KEY,
  XML_X,
  XML_Y,
  XML_Z,
  XML_VALUE,
  XML_FOR,
  XML_A,
  READ_ATTRIBUTES
} tag_attribute;

typedef struct {
  tag_kind kind;
  slice name; /* with any prefix */
  bool is_empty;
  uint32_t given;                /* a bit for each attribute */
  slice values[READ_ATTRIBUTES]; /* of those that are given. A "value" with a reference is ANY_VALUE */
} plain_tag;

static inline slice value_in(const plain_tag *tag, tag_attribute which) {
  return tag->given >> which & 1 ? tag->values[which] : (slice){0};
}

/* A value with a reference might be anything. */
static inline bool may_be_noticed(const reader *r, unsigned owners, slice key, slice value) {
  return spells(value, ANY_VALUE) ? lg_is_noticed(r, owners, key) : lg_would_notice(r, owners, key, value);
}

/* Each of these returns where the next thing starts, or NULL if this one is not plain. */

/* Reads a child, whose start tag has been read, up to the end of its own end tag. */
typedef const char *child_scanner(const reader *r, const void *how, const char *at, const plain_tag *child,
                                  plain_element *found);

/* The white space and children after a start tag, and the end tag. */
const char *lg_scan_children(const reader *r, const void *how, const char *at, const plain_tag *parent,
                             child_scanner *scan, plain_element *found);

/* The text after a start tag, and the end tag. Text with a reference is given as ANY_VALUE. */
const char *lg_scan_content(const char *at, const plain_tag *tag, slice *text);

/* A node with a position, or an edge, and the white space around it. */
const char *lg_scan_xml_element(const reader *r, const void *how, const char *at, child_scanner *scan,
                                plain_element *found);

const char *lg_guess_xml_start(const char *at, const char *end);
