/* Names the parts of a diagram and its faults, for both the command and the report. */
#pragma once

#include <inttypes.h>
#include <legible/legible.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* Nodes, edges and labels in all. Up to here the text output names faults, and the report is mostly the
 * picture. */
enum { SMALL_DIAGRAM = 1000 };

/* Where the names are. `put` writes a text, escaped for where it goes. */
typedef struct {
  const char *(*node_id)(const void *source, uint32_t node); /* may return NULL */
  const void *source;
  const uint32_t *ends; /* of the edges as they were given */
  const legible_group *groups;
  const legible_label *labels;
  const legible_looks *looks;
  bool has_own_shapes; /* the nodes are not scored as circles of a given radius */
  void (*put)(FILE *out, const char *text);
  bool by_text; /* a part is named as a reader sees it, in quotes, and not by its id */
} part_names;

static inline const char *kind_name(legible_kind kind) {
  static const char *const names[] = {"node", "edge", "group", "label"};
  return names[kind];
}

static inline const char *relation_name(legible_relation relation) {
  static const char *const names[] = {"overlaps", "passes through", "sticks out of"};
  return names[relation];
}

/* What is written in a node or above a group. NULL if there is none. */
static inline const char *seen_text(const legible_looks *looks, legible_part part) {
  const char *const *texts = part.kind == LEGIBLE_KIND_NODE ? looks->node_texts : looks->group_texts;
  return texts ? texts[part.index] : NULL;
}

/* Of a part that is no edge. NULL if it has none. */
static inline const char *id_or_text(const part_names *all, legible_part part) {
  if (part.kind == LEGIBLE_KIND_LABEL) return all->labels[part.index].text;
  if (all->by_text && seen_text(all->looks, part)) return seen_text(all->looks, part);
  if (part.kind == LEGIBLE_KIND_NODE) return all->node_id(all->source, part.index);
  return all->groups[part.index].id;
}

static inline legible_part end_of(const part_names *all, legible_part link, int end) {
  return (legible_part){LEGIBLE_KIND_NODE, all->ends[2 * (size_t)link.index + (size_t)end]};
}

/* Its id or its text, or else its number. */
static inline void put_part_name(FILE *out, const part_names *all, legible_part part, const char *quote) {
  if (part.kind == LEGIBLE_KIND_EDGE) {
    put_part_name(out, all, end_of(all, part, 0), quote);
    all->put(out, " -> ");
    put_part_name(out, all, end_of(all, part, 1), quote);
    return;
  }
  const char *name = id_or_text(all, part);
  fputs(quote, out);
  if (name)
    all->put(out, name);
  else
    fprintf(out, "%" PRIu32, part.index);
  fputs(quote, out);
}

/* As in: label "yes" of edge a -> b */
static inline void put_part(FILE *out, const part_names *all, legible_part part) {
  const bool is_label = part.kind == LEGIBLE_KIND_LABEL;
  fprintf(out, "%s ", kind_name(part.kind));
  put_part_name(out, all, part, is_label || all->by_text ? "\"" : "");
  if (!is_label) return;
  fputs(" of ", out);
  put_part(out, all, all->labels[part.index].owner);
}

/* Negative if `a` is named before `b`. */
static inline int compare_parts(const part_names *all, legible_part a, legible_part b) {
  if (a.kind != b.kind) return (int)a.kind - (int)b.kind;
  if (a.kind == LEGIBLE_KIND_EDGE) {
    const int by_source = compare_parts(all, end_of(all, a, 0), end_of(all, b, 0));
    return by_source ? by_source : compare_parts(all, end_of(all, a, 1), end_of(all, b, 1));
  }
  const char *first = id_or_text(all, a);
  const char *second = id_or_text(all, b);
  const int order = strcmp(first ? first : "", second ? second : "");
  if (order || a.kind != LEGIBLE_KIND_LABEL) return order;
  return compare_parts(all, all->labels[a.index].owner, all->labels[b.index].owner);
}

static inline bool is_estimated_label(const part_names *all, legible_part part) {
  return part.kind == LEGIBLE_KIND_LABEL && all->labels[part.index].is_estimate;
}

static inline bool is_rough_node(const part_names *all, legible_part part) {
  return part.kind == LEGIBLE_KIND_NODE && all->has_own_shapes && all->looks->is_rough &&
         all->looks->is_rough[part.index];
}

/* Why the fault may not be in the picture, or NULL. A shape sticks out of a group just if its box does. */
static inline const char *doubt_about(const part_names *all, const legible_fault *f) {
  if (is_estimated_label(all, f->first) || is_estimated_label(all, f->second)) return "label size estimated";
  const bool is_rough = is_rough_node(all, f->first) || is_rough_node(all, f->second);
  return is_rough && f->relation != LEGIBLE_STICKS_OUT_OF ? "shape estimated by its box" : NULL;
}

/* By text, the words do not depend on the order of the parts in the file. */
static inline void put_fault(FILE *out, const part_names *all, const legible_fault *f) {
  const bool swaps = all->by_text && f->relation == LEGIBLE_OVERLAPS && f->first.kind == f->second.kind &&
                     compare_parts(all, f->first, f->second) > 0;
  put_part(out, all, swaps ? f->second : f->first);
  fprintf(out, " %s ", relation_name(f->relation));
  put_part(out, all, swaps ? f->first : f->second);
  if (doubt_about(all, f)) fprintf(out, " (%s)", doubt_about(all, f));
}
