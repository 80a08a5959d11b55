#include "report/html.h"

#include <locale.h>
#include <stdlib.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include "base/characters.h"

char *lg_html_of(html_writer *write, const void *data) {
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain) return NULL;
  char *text = NULL;
  size_t size;
  FILE *out = open_memstream(&text, &size);
  locale_t hosts = uselocale(plain); /* for this thread alone */
  const bool written = out && write(out, data) && !ferror(out);
  uselocale(hosts);
  freelocale(plain);
  if (out && fclose(out) == 0 && written) return text;
  free(text);
  return NULL;
}

void lg_put_text(FILE *out, const char *before, const char *text, const char *after) {
  fputs(before, out);
  while (*text) {
    const character c = next_character(&text);
    if (is_control(c.code))
      fputs("&#xFFFD;", out);
    else if (c.code < 0x80 && strchr("<>&\"'", (int)c.code))
      fprintf(out, "&#%u;", c.code);
    else
      fwrite(c.bytes, 1, c.size, out);
  }
  fputs(after, out);
}

void lg_put_edge_name(FILE *out, const layout_view *v, uint32_t route) {
  char number[NUMBER_SIZE];
  const edge e = drawn_graph(&v->job)->edges[route];
  lg_put_text(out, "", node_name(number, v, e.u), " &ndash; ");
  lg_put_text(out, "", node_name(number, v, e.v), "");
}

static const char *given_id(const void *view, uint32_t node) {
  const layout_view *v = view;
  return v->ids ? v->ids[node] : NULL;
}

static void put_escaped(FILE *out, const char *text) {
  lg_put_text(out, "", text, "");
}

part_names lg_names_in(const layout_view *v) {
  const diagram *d = diagram_of(&v->job);
  const bool by_text = v->looks->node_texts || v->looks->group_texts;
  return (part_names){given_id,  v,        v->job.drawing->given_ends,       d->groups,
                      d->labels, v->looks, v->job.drawing->outlines != NULL, put_escaped,
                      by_text};
}
