#include "output/fault_text.h"

#include <stdlib.h>
#include <string.h>

#include "base/characters.h"
#include "output/escape.h"

enum { MOST_NAMED = 8 };     /* faults */
enum { LONGEST_SHOWN = 60 }; /* characters of a name */

static const char *layout_id(const void *layout, uint32_t node) {
  return legible_layout_id(layout, node);
}

part_names names_in(const legible_layout *layout, bool has_own_shapes) {
  const legible_diagram *d = legible_layout_diagram(layout);
  return (part_names){layout_id,     layout,    legible_layout_ends(layout),
                      d->groups,     d->labels, legible_layout_looks(layout),
                      has_own_shapes};
}

/* ---- For people ---- */

static void put_shortened(FILE *out, const char *text) {
  for (int shown = 0; *text && shown < LONGEST_SHOWN; shown++) {
    const character c = next_character(&text);
    if (is_control(c.code))
      fputc(' ', out);
    else
      fwrite(c.bytes, 1, c.size, out);
  }
  if (*text) fputs("...", out);
}

static bool starts_metric(const legible_fault *faults, size_t i) {
  return i == 0 || faults[i].metric != faults[i - 1].metric;
}

/* The first of each metric is always named, since any of them may be what --fail-if fails on. */
static void put_first_faults(FILE *out, const part_names *all, const legible_fault *faults, size_t count) {
  int spare = MOST_NAMED;
  for (size_t i = 0; i < count; i++) spare -= starts_metric(faults, i);
  for (size_t i = 0; i < count; i++)
    if (starts_metric(faults, i) || spare-- > 0) {
      put_fault(out, all, &faults[i]);
      fputc('\n', out);
    }
}

bool spell_first_faults(result *r, part_names all, const legible_fault *faults) {
  all.put = put_shortened;
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (out) put_first_faults(out, &all, faults, r->fault_count);
  const bool written = out && !ferror(out);
  const bool closed = out && fclose(out) == 0 && written;
  if (closed) {
    size = MIN(size, FAULTS_SIZE - 1);
    while (size && text[size - 1] != '\n') size--; /* keeps only whole lines */
    memcpy(r->first_faults, text, size);
    r->first_faults[size] = '\0';
  }
  free(text);
  return closed;
}

uint64_t metrics_in_doubt(part_names all, const legible_fault *faults, size_t count) {
  uint64_t found = 0;
  for (size_t i = 0; i < count; i++)
    if (doubt_about(&all, &faults[i])) found |= UINT64_C(1) << faults[i].metric;
  return found;
}

/* ---- For a check ---- */

/* The rest decides between equal texts, so that the order never depends on qsort(). */
static int by_text(const void *a, const void *b) {
  const finding *first = a, *second = b;
  const int order = strcmp(first->text, second->text);
  if (order) return order;
  if (first->x != second->x) return first->x < second->x ? -1 : 1;
  return (first->y > second->y) - (first->y < second->y);
}

/* Each ends in a NUL. */
static bool write_texts(finding_list *list, const part_names *all, const legible_fault *faults) {
  size_t size = 0;
  FILE *out = open_memstream(&list->texts, &size);
  if (!out) return false;
  for (size_t i = 0; i < list->count; i++) {
    put_fault(out, all, &faults[i]);
    fputc('\0', out);
  }
  const bool written = !ferror(out);
  return fclose(out) == 0 && written;
}

bool spell_findings(finding_list *list, part_names all, const legible_fault *faults, size_t count) {
  all.put = put_shortened;
  all.by_text = true;
  list->items = calloc(count + 1, sizeof *list->items);
  list->count = list->items ? count : 0;
  if (!list->items || !write_texts(list, &all, faults)) return false;
  const char *text = list->texts;
  for (size_t i = 0; i < count; i++, text += strlen(text) + 1) {
    const legible_fault *f = &faults[i];
    list->items[i] = (finding){text, f->metric, f->x, f->y, doubt_about(&all, f) != NULL};
  }
  qsort(list->items, count, sizeof *list->items, by_text);
  return true;
}

/* ---- For programs. A name is put together in memory, since a field is quoted as a whole ---- */

typedef struct {
  FILE *stream;
  char *text;
  size_t size;
} draft;

static void put_as_it_is(FILE *out, const char *text) {
  fputs(text, out);
}

static bool put_field(FILE *out, draft *d, const part_names *all, legible_part part, bool with_kind) {
  rewind(d->stream);
  if (with_kind)
    put_part(d->stream, all, part);
  else
    put_part_name(d->stream, all, part, "");
  if (fputc('\0', d->stream) == EOF || fflush(d->stream) != 0 || ferror(d->stream)) return false;
  put_csv_field(out, d->text);
  return true;
}

/* The part's kind, its name and, for a label, its owner. */
static bool put_columns(FILE *out, draft *d, const part_names *all, legible_part part) {
  fprintf(out, ",%s,", kind_name(part.kind));
  const bool written = put_field(out, d, all, part, false);
  fputc(',', out);
  return written &&
         (part.kind != LEGIBLE_KIND_LABEL || put_field(out, d, all, all->labels[part.index].owner, true));
}

bool write_fault_rows(FILE *out, const char *file, part_names all, const legible_fault *faults,
                      size_t count) {
  all.put = put_as_it_is;
  draft d = {0};
  d.stream = open_memstream(&d.text, &d.size);
  bool written = d.stream != NULL;
  for (size_t i = 0; written && i < count; i++) {
    const legible_fault *f = &faults[i];
    char x[NUMBER_SIZE], y[NUMBER_SIZE];
    if (file) {
      put_csv_field(out, file);
      fputc(',', out);
    }
    fputs(legible_metric_name(f->metric), out);
    written = put_columns(out, &d, &all, f->first);
    fprintf(out, ",%s", relation_name(f->relation));
    written &= put_columns(out, &d, &all, f->second);
    fprintf(out, ",%s,%s,%d\n", round_trip(x, f->x), round_trip(y, f->y), doubt_about(&all, f) != NULL);
  }
  if (d.stream) written &= fclose(d.stream) == 0;
  free(d.text);
  return written;
}
