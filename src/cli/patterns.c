#include "cli/patterns.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/terminal.h"

enum { GRAPH, METHOD, RUN, FIELDS };
static const char *const placeholders[FIELDS] = {"{graph}", "{method}", "{run}"};

/* FIELDS if the text starts with none. */
static int field_at(const char *text) {
  int field = 0;
  while (field < FIELDS && strncmp(text, placeholders[field], strlen(placeholders[field])) != 0) field++;
  return field;
}

static bool check_pattern(settings *s, const char *pattern, bool needs_method) {
  for (const char *at = strchr(pattern, '{'); at; at = strchr(at + 1, '{'))
    if (field_at(at) == FIELDS)
      return usage_error(s, "a pattern may have {graph}, {method} and {run}, but not what %s has", pattern);
  if (strstr(pattern, placeholders[GRAPH]) && (!needs_method || strstr(pattern, placeholders[METHOD])))
    return true;
  return usage_error(s, "under --study, %s must be a pattern with {graph}%s", pattern,
                     needs_method ? " and {method}" : "");
}

bool check_patterns(settings *s) {
  bool are_good = true;
  for (size_t i = 0; i < s->input_count; i++) are_good &= check_pattern(s, s->inputs[i], true);
  for (size_t i = 0; i < s->edge_list_count; i++) are_good &= check_pattern(s, s->edge_lists[i], false);
  return are_good;
}

/* ---- Matching ---- */

/* What each placeholder stands for. It is empty until that is known. */
typedef struct {
  char of[FIELDS][NAME_MAX + 1];
} field_values;

/* Whether a name matches a pattern up to its next slash. An earlier placeholder takes as much as it can. */
static bool match_part(const char *pattern, const char *name, field_values *values) {
  for (; *pattern && *pattern != '/' && field_at(pattern) == FIELDS; pattern++, name++)
    if (*pattern != *name) return false;
  if (!*pattern || *pattern == '/') return !*name;
  const int field = field_at(pattern);
  const char *rest = pattern + strlen(placeholders[field]);
  char *value = values->of[field];
  if (*value)
    return strncmp(name, value, strlen(value)) == 0 && match_part(rest, name + strlen(value), values);
  for (size_t size = MIN(strlen(name), NAME_MAX); size > 0; size--) {
    memcpy(value, name, size);
    value[size] = '\0';
    if (match_part(rest, name + size, values)) return true;
  }
  *value = '\0';
  return false;
}

static void fill_pattern(char path[PATH_MAX], const char *pattern, const field_values *values) {
  size_t used = 0;
  while (*pattern && used < PATH_MAX) {
    const int field = field_at(pattern);
    const bool is_plain = field == FIELDS;
    used += (size_t)snprintf(path + used, PATH_MAX - used, "%.*s", is_plain ? 1 : NAME_MAX,
                             is_plain ? pattern : values->of[field]);
    pattern += is_plain ? 1 : strlen(placeholders[field]);
  }
}

typedef struct {
  const settings *settings;
  FILE *records; /* for each file, its path, its edge list and its fields, each with a NUL after it */
  size_t count;
  bool needs_edges, has_failed;
  bool edges_were_found[MOST_LISTED];
  char path[PATH_MAX];
} search;

/* Its edges are in the first list that exists. If none does, reading the first will say so. */
static void add_file(search *s, const field_values *values) {
  char edges[PATH_MAX] = "";
  const size_t lists = s->needs_edges ? s->settings->edge_list_count : 0;
  size_t chosen = 0;
  for (size_t i = lists; i-- > 0;) {
    fill_pattern(edges, s->settings->edge_lists[i], values);
    if (access(edges, F_OK) != 0) continue;
    s->edges_were_found[i] = true;
    chosen = i;
  }
  if (lists) fill_pattern(edges, s->settings->edge_lists[chosen], values);
  const char *const texts[] = {s->path, edges, values->of[GRAPH], values->of[METHOD], values->of[RUN]};
  for (size_t i = 0; i < LENGTH(texts); i++) fwrite(texts[i], 1, strlen(texts[i]) + 1, s->records);
  s->count++;
}

/* The first `size` bytes of the path match what comes before `pattern`. As in a shell, a placeholder does not
 * match the dot of a hidden file. */
static void search_from(search *s, size_t size, const char *pattern, const field_values *values) {
  const char *brace = strchr(pattern, '{');
  const char *part = brace ? brace : pattern + strlen(pattern);
  while (brace && part > pattern && part[-1] != '/') part--;
  size += (size_t)snprintf(s->path + size, PATH_MAX - size, "%.*s", (int)(part - pattern), pattern);
  struct stat about;
  if (size + NAME_MAX >= PATH_MAX) return;
  if (!brace && lstat(s->path, &about) == 0 && !S_ISDIR(about.st_mode)) add_file(s, values);
  DIR *folder = brace ? opendir(size ? s->path : ".") : NULL;
  if (brace && !folder && errno != ENOENT && errno != ENOTDIR) {
    say(s->path, strerror(errno));
    s->has_failed = true;
  }
  if (!folder) return;
  for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
    field_values more = *values;
    if ((*entry->d_name == '.' && *part != '.') || !match_part(part, entry->d_name, &more)) continue;
    memcpy(s->path + size, entry->d_name, strlen(entry->d_name) + 1);
    search_from(s, size + strlen(entry->d_name), part + strcspn(part, "/"), &more);
  }
  closedir(folder);
}

static bool say_no_match(const char *pattern) {
  say(pattern, strpbrk(pattern, "*?~") ? "the pattern matches no file: *, ? and ~ stand for themselves in it"
                                       : "the pattern matches no file");
  return false;
}

static bool search_all(const settings *given, char **texts, size_t *size, size_t *count) {
  search s = {given, open_memstream(texts, size)};
  bool is_good = true;
  for (size_t i = 0; s.records && i < given->input_count; i++) {
    const size_t before = s.count;
    s.needs_edges = given->edges_of[i] != NULL;
    search_from(&s, 0, given->inputs[i], &(field_values){0});
    if (s.count == before) is_good = say_no_match(given->inputs[i]);
  }
  for (size_t i = 0; s.records && is_good && i < given->edge_list_count; i++)
    if (!s.edges_were_found[i]) is_good = say_no_match(given->edge_lists[i]);
  *count = s.count;
  const bool is_written = s.records && !ferror(s.records);
  if (s.records && fclose(s.records) == 0 && is_written && *texts) return is_good && !s.has_failed;
  say(NULL, "out of memory");
  return false;
}

/* ---- Sorting ---- */

/* As people sort names: without regard to case, and with run2 before run10. Only equal names are equal. */
static int compare_names(const char *first, const char *second) {
  static const char digits[] = "0123456789";
  const char *a = first;
  const char *b = second;
  while (*a || *b) {
    const size_t in_a = strspn(a, digits);
    const size_t in_b = strspn(b, digits);
    if (in_a && in_b && in_a != in_b) return in_a < in_b ? -1 : 1;
    const size_t size = in_a && in_b ? in_a : 1;
    const int order = strncasecmp(a, b, size);
    if (order) return order;
    a += size;
    b += size;
  }
  return strcmp(first, second);
}

static int by_name(const void *a, const void *b) {
  return compare_names(*(const char *const *)a, *(const char *const *)b);
}

static int by_fields(const void *a, const void *b) {
  const study_file *first = a;
  const study_file *second = b;
  int order = compare_names(first->graph, second->graph);
  if (!order) order = compare_names(first->method, second->method);
  return order ? order : compare_names(first->run, second->run);
}

/* The texts are in the order of the patterns. */
static int by_path(const void *a, const void *b) {
  const char *first = ((const study_file *)a)->path;
  const char *second = ((const study_file *)b)->path;
  const int order = strcmp(first, second);
  return order ? order : (first > second) - (first < second);
}

/* A file that several patterns match belongs to the first. */
static void take_records(study_listing *found, size_t count) {
  const char *text = found->texts;
  for (study_file *f = found->files; f < found->files + count; f++) {
    const char **fields[] = {&f->path, &f->edges, &f->graph, &f->method, &f->run};
    for (size_t i = 0; i < LENGTH(fields); text += strlen(text) + 1, i++) *fields[i] = text;
    if (!*f->edges) f->edges = NULL;
  }
  qsort(found->files, count, sizeof *found->files, by_path);
  for (size_t i = 0; i < count; i++)
    if (i == 0 || strcmp(found->files[i].path, found->files[found->count - 1].path) != 0)
      found->files[found->count++] = found->files[i];
  qsort(found->files, found->count, sizeof *found->files, by_fields);
}

/* Returns how many names differ. */
static size_t sort_distinct(const char **names, size_t count) {
  size_t kept = 0;
  qsort((void *)names, count, sizeof *names, by_name);
  for (size_t i = 0; i < count; i++)
    if (kept == 0 || strcmp(names[i], names[kept - 1]) != 0) names[kept++] = names[i];
  return kept;
}

static size_t index_among(const char **names, size_t count, const char *name) {
  return (size_t)((const char **)bsearch((void *)&name, (void *)names, count, sizeof *names, by_name) -
                  names);
}

static bool place_files(study_listing *found, settings *s) {
  for (size_t i = 0; i < found->count; i++) {
    const study_file *f = &found->files[i];
    found->graphs[i] = f->graph;
    found->methods[i] = f->method;
    s->inputs[i] = f->path;
    s->edges_of[i] = f->edges;
    if (i > 0 && by_fields(f - 1, f) == 0)
      return usage_error(s, "%s and %s have the same graph, method and run", f[-1].path, f->path);
  }
  s->input_count = found->count;
  found->graph_count = sort_distinct(found->graphs, found->count);
  found->method_count = sort_distinct(found->methods, found->count);
  for (study_file *f = found->files; f < found->files + found->count; f++) {
    f->row = index_among(found->graphs, found->graph_count, f->graph);
    f->column = index_among(found->methods, found->method_count, f->method);
  }
  return true;
}

int list_study(study_listing *found, settings *s, const ranks *everyone) {
  const bool is_rank_zero = everyone->rank == 0;
  size_t size = 0;
  size_t count = 0;
  if (!all_ranks(everyone, !is_rank_zero || search_all(s, &found->texts, &size, &count))) return EXIT_FAILED;
  size = (size_t)of_rank_zero(everyone, size);
  count = (size_t)of_rank_zero(everyone, count);
  if (!is_rank_zero) found->texts = malloc(size + 1);
  found->files = calloc(count + 1, sizeof *found->files);
  found->graphs = calloc(count + 1, sizeof *found->graphs);
  found->methods = calloc(count + 1, sizeof *found->methods);
  const bool has_room =
      found->texts && found->files && found->graphs && found->methods && allocate_inputs(s, count);
  if (!all_ranks(everyone, has_room) || !has_room) {
    if (is_rank_zero) say(NULL, "out of memory");
    return EXIT_FAILED;
  }
  share_bytes(everyone, found->texts, size);
  take_records(found, count);
  if (all_ranks(everyone, place_files(found, s) && (!is_rank_zero || check_output_paths(s))))
    return EXIT_DONE;
  if (is_rank_zero) say(NULL, s->problem);
  return EXIT_USAGE;
}

void free_listing(const study_listing *found) {
  free(found->texts);
  free(found->files);
  free((void *)found->graphs);
  free((void *)found->methods);
}
