#include "output/findings.h"

#include <string.h>

#include "base/characters.h"
#include "output/escape.h"
#include "output/result.h"

void write_findings_text(FILE *out, const finding_list *lists, size_t count) {
  for (const finding_list *list = lists; list < lists + count; list++)
    for (size_t i = 0; i < list->count; i++) {
      put_plain(out, list->file);
      fprintf(out, ": %s\n", list->items[i].text);
    }
}

static void write_object(FILE *out, const char *file, const finding *f) {
  char x[NUMBER_SIZE], y[NUMBER_SIZE];
  fputs("{\"file\": ", out);
  put_json_string(out, file);
  fputs(", \"fault\": ", out);
  put_json_string(out, f->text);
  fprintf(out, ", \"metric\": \"%s\", \"x\": %s, \"y\": %s, \"estimated\": %s}",
          legible_metric_name(f->metric), round_trip(x, f->x), round_trip(y, f->y),
          f->is_estimate ? "true" : "false");
}

void write_findings_json(FILE *out, const finding_list *lists, size_t count) {
  bool has_any = false;
  fputc('[', out);
  for (const finding_list *list = lists; list < lists + count; list++)
    for (size_t i = 0; i < list->count; i++) {
      fputs(has_any ? ",\n  " : "\n  ", out);
      write_object(out, list->file, &list->items[i]);
      has_any = true;
    }
  fputs(has_any ? "\n]\n" : "]\n", out);
}

/* A command starts a line, and no line break is written. The runner's older syntax, "##[name]", can start
 * anywhere. */
static void put_for_github(FILE *out, const char *text, const char *to_escape) {
  for (const char *at = text; *at;) {
    const bool opens_command = at >= text + 2 && strncmp(at - 2, "##[", 3) == 0;
    const character c = next_character(&at);
    if (opens_command || (c.code < 0x80 && strchr(to_escape, (int)c.code)))
      fprintf(out, "%%%02X", c.code);
    else if (!is_control(c.code))
      fwrite(c.bytes, 1, c.size, out);
  }
}

/* The log shows only the message, so that names the file too. */
void write_findings_github(FILE *out, const finding_list *lists, size_t count) {
  for (const finding_list *list = lists; list < lists + count; list++)
    for (const finding *f = list->items; f && f < list->items + list->count; f++) {
      fputs(GITHUB_COMMAND "file=", out);
      put_for_github(out, list->file, "%:,\r\n");
      fprintf(out, ",title=%s::", legible_about_metric(f->metric)->title);
      put_for_github(out, list->file, "%");
      fputs(": ", out);
      put_for_github(out, f->text, "%");
      fputc('\n', out);
    }
}
