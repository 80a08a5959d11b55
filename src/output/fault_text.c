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

static part_names names_in(const legible_layout *layout, void (*put)(FILE *out, const char *text)) {
  const legible_diagram *d = legible_layout_diagram(layout);
  return (part_names){layout_id, layout, legible_layout_ends(layout), d->groups, d->labels, put};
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

bool spell_first_faults(result *r, const legible_layout *layout, const legible_fault *faults) {
  const part_names all = names_in(layout, put_shortened);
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
    put_part_name(d->stream, all, part);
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

bool write_fault_rows(FILE *out, const char *file, const legible_layout *layout, const legible_fault *faults,
                      size_t count) {
  const part_names all = names_in(layout, put_as_it_is);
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
    fprintf(out, ",%s,%s,%d\n", round_trip(x, f->x), round_trip(y, f->y), rests_on_estimate(&all, f));
  }
  if (d.stream) written &= fclose(d.stream) == 0;
  free(d.text);
  return written;
}
