#include "cli/baseline.h"

#include <cJSON.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/part_names.h"
#include "cli/terminal.h"
#include "output/escape.h"
#include "output/result.h"

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

const char *without_dot_folder(const char *path) {
  while (starts_with(path, "./") && path[2] != '/') path += 2;
  return path;
}

/* As the text format writes it. NULL if out of memory; otherwise for free(). */
static char *line_of(const char *file, const char *text) {
  char *line = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&line, &size);
  if (!out) return NULL;
  put_plain(out, without_dot_folder(file));
  fprintf(out, ": %s", text);
  const bool written = !ferror(out);
  if (fclose(out) == 0 && written) return line;
  free(line);
  return NULL;
}

/* ---- Reading. Each function returns what is wrong, or NULL ---- */

#define NO_MEMORY "out of memory"
#define NO_CHECK "this is not what --check prints"

static const char *accept(baseline *b, char *line) {
  if (line) b->items[b->count++] = (accepted_fault){line, 1};
  return line ? NULL : NO_MEMORY;
}

static const char *accept_objects(baseline *b, const cJSON *list) {
  if (!cJSON_IsArray(list)) return NO_CHECK;
  b->items = calloc((size_t)cJSON_GetArraySize(list) + 1, sizeof *b->items);
  const char *problem = b->items ? NULL : NO_MEMORY;
  for (const cJSON *object = list->child; object && !problem; object = object->next) {
    const char *file = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, "file"));
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, "fault"));
    problem = file && text ? accept(b, line_of(file, text)) : NO_CHECK;
  }
  return problem;
}

/* The message of an annotation, unescaped in place. Any other line is returned as it is. */
static char *message_in(char *line) {
  char *properties_end = starts_with(line, GITHUB_COMMAND) ? strstr(line + 2, "::") : NULL;
  if (!properties_end) return line;
  char *to = line;
  for (const char *from = properties_end + 2; *from; to++) {
    const bool is_escape = starts_with(from, "%25") || starts_with(from, "%5B");
    *to = (char)(is_escape && from[1] == '5' ? '[' : *from);
    from += is_escape ? 3 : 1;
  }
  *to = '\0';
  return line;
}

static bool is_fault(const char *line) {
  for (legible_kind kind = LEGIBLE_KIND_NODE; kind <= LEGIBLE_KIND_LABEL; kind++) {
    char start[16];
    snprintf(start, sizeof start, ": %s \"", kind_name(kind));
    if (strstr(line, start)) return true;
  }
  return false;
}

static void cut_blanks_from_end(char *line) {
  size_t size = strlen(line);
  while (size && strchr(" \t", line[size - 1])) size--;
  line[size] = '\0';
}

/* A comment, or one of the command's own messages, which 2>&1 puts there. */
static bool is_remark(const char *line) {
  return starts_with(line, "# ") || starts_with(line, "legible: ") || (*line == '#' && !is_fault(line));
}

static const char *accept_lines(baseline *b, char *text) {
  size_t most = 1;
  for (const char *at = text; *at; at++) most += *at == '\n' || *at == '\r';
  b->items = calloc(most, sizeof *b->items);
  const char *problem = b->items ? NULL : NO_MEMORY;
  char *rest = NULL;
  for (char *line = strtok_r(text, "\r\n", &rest); line && !problem; line = strtok_r(NULL, "\r\n", &rest)) {
    cut_blanks_from_end(line);
    if (!*line || is_remark(line)) continue;
    problem = is_fault(line) ? accept(b, strdup(without_dot_folder(message_in(line)))) : NO_CHECK;
  }
  return problem;
}

static const char *accept_all(baseline *b, char *text) {
  static const char byte_order_mark[] = "\xEF\xBB\xBF";
  if (starts_with(text, byte_order_mark)) text += strlen(byte_order_mark);
  cJSON *json = cJSON_ParseWithOpts(text, NULL, true);
  const char *problem = json ? accept_objects(b, json) : accept_lines(b, text);
  cJSON_Delete(json);
  return problem;
}

/* With a NUL as the delimiter, getdelim() reads a whole text. */
static const char *accept_file(baseline *b, FILE *file) {
  char *text = NULL;
  size_t room = 0;
  errno = 0;
  const ssize_t size = getdelim(&text, &room, '\0', file);
  const char *problem = NULL;
  if (ferror(file) || (size < 0 && !feof(file)))
    problem = strerror(errno);
  else if (size > 0)
    problem = text[size - 1] ? accept_all(b, text) : NO_CHECK ", in UTF-8";
  free(text);
  return problem;
}

static int by_line(const void *a, const void *b) {
  return strcmp(((const accepted_fault *)a)->line, ((const accepted_fault *)b)->line);
}

static void merge_equal_lines(baseline *b) {
  size_t kept = 0;
  qsort(b->items, b->count, sizeof *b->items, by_line);
  for (const accepted_fault *next = b->items; next < b->items + b->count; next++) {
    if (kept && by_line(&b->items[kept - 1], next) == 0) {
      b->items[kept - 1].unseen++;
      free(next->line);
    } else {
      b->items[kept++] = *next;
    }
  }
  b->count = kept;
}

bool read_baseline(baseline *b, const char *path) {
  FILE *file = fopen(path, "r");
  const char *problem = file ? accept_file(b, file) : strerror(errno);
  if (file) fclose(file);
  if (!problem && b->count) merge_equal_lines(b);
  if (!problem) return true;
  char message[200];
  snprintf(message, sizeof message, "cannot read the baseline: %s", problem);
  say(path, message);
  return false;
}

void free_baseline(const baseline *b) {
  for (size_t i = 0; i < b->count; i++) free(b->items[i].line);
  free(b->items);
}

/* ---- Comparing ---- */

static size_t first_not_before(const baseline *b, const char *line) {
  size_t low = 0;
  for (size_t high = b->count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (strcmp(b->items[middle].line, line) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* The lines of one file are together, since they start alike. */
bool drop_accepted(baseline *b, finding_list *list, size_t *gone) {
  char *start = line_of(list->file, "");
  if (!start) return false;
  size_t kept = 0;
  size_t next = 0; /* both lists are sorted, so they are merged */
  for (size_t i = first_not_before(b, start); i < b->count && starts_with(b->items[i].line, start); i++) {
    accepted_fault *accepted = &b->items[i];
    const char *text = accepted->line + strlen(start);
    while (next < list->count && strcmp(list->items[next].text, text) < 0)
      list->items[kept++] = list->items[next++];
    for (; next < list->count && accepted->unseen && strcmp(list->items[next].text, text) == 0; next++)
      accepted->unseen--;
    *gone += accepted->unseen;
  }
  while (next < list->count) list->items[kept++] = list->items[next++];
  list->count = kept;
  free(start);
  return true;
}
