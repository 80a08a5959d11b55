/* Names the parts of a diagram and its faults, for both the command and the report. */
#pragma once

#include <inttypes.h>
#include <legible/legible.h>
#include <stdbool.h>
#include <stdio.h>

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
  void (*put)(FILE *out, const char *text);
} part_names;

static inline const char *kind_name(legible_kind kind) {
  static const char *const names[] = {"node", "edge", "group", "label"};
  return names[kind];
}

static inline const char *relation_name(legible_relation relation) {
  static const char *const names[] = {"overlaps", "passes through", "sticks out of"};
  return names[relation];
}

/* Of a part that is no edge. NULL if it has none. */
static inline const char *id_or_text(const part_names *all, legible_part part) {
  if (part.kind == LEGIBLE_KIND_NODE) return all->node_id(all->source, part.index);
  if (part.kind == LEGIBLE_KIND_GROUP) return all->groups[part.index].id;
  return all->labels[part.index].text;
}

/* Its id or its text, or else its number. */
static inline void put_part_name(FILE *out, const part_names *all, legible_part part) {
  if (part.kind == LEGIBLE_KIND_EDGE) {
    put_part_name(out, all, (legible_part){LEGIBLE_KIND_NODE, all->ends[2 * (size_t)part.index]});
    all->put(out, " -> ");
    put_part_name(out, all, (legible_part){LEGIBLE_KIND_NODE, all->ends[2 * (size_t)part.index + 1]});
    return;
  }
  const char *name = id_or_text(all, part);
  if (name)
    all->put(out, name);
  else
    fprintf(out, "%" PRIu32, part.index);
}

/* As in: label "yes" of edge a -> b */
static inline void put_part(FILE *out, const part_names *all, legible_part part) {
  const bool is_label = part.kind == LEGIBLE_KIND_LABEL;
  fprintf(out, "%s %s", kind_name(part.kind), is_label ? "\"" : "");
  put_part_name(out, all, part);
  if (!is_label) return;
  fputs("\" of ", out);
  put_part(out, all, all->labels[part.index].owner);
}

static inline bool rests_on_estimate(const part_names *all, const legible_fault *f) {
  return (f->first.kind == LEGIBLE_KIND_LABEL && all->labels[f->first.index].is_estimate) ||
         (f->second.kind == LEGIBLE_KIND_LABEL && all->labels[f->second.index].is_estimate);
}

static inline void put_fault(FILE *out, const part_names *all, const legible_fault *fault) {
  put_part(out, all, fault->first);
  fprintf(out, " %s ", relation_name(fault->relation));
  put_part(out, all, fault->second);
  if (rests_on_estimate(all, fault)) fputs(" (label size estimated)", out);
}
