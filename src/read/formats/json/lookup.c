#include "read/formats/json/lookup.h"

#include "read/formats/unread.h"

/* Takes the text up to a separator off a slice. */
static slice cut(slice *text, char separator) {
  const char *found = memchr(text->at, separator, text->size);
  const slice first = {text->at, found ? (size_t)(found - text->at) : text->size};
  *text = after(*text, first.size + (found != NULL));
  return first;
}

/* The member of an object or, if the key is a digit, the item of an array. */
static const cJSON *child(const cJSON *parent, slice key) {
  const cJSON *found = parent ? parent->child : NULL;
  if (found && cJSON_IsArray(parent))
    found = is_digit(*key.at) ? cJSON_GetArrayItem(parent, *key.at - '0') : NULL;
  else
    while (found && (found->string[0] != *key.at || strncmp(found->string, key.at, key.size) != 0 ||
                     found->string[key.size]))
      found = found->next;
  return found && !cJSON_IsNull(found) ? found : NULL;
}

/* Most paths that are tried lead nowhere, which their first letter shows. */
static bool may_lead_on(const cJSON *element, const char *path) {
  const bool looks_inside = *path == '*';
  if (!element || element->type != cJSON_Object || !is_letter(path[looks_inside])) return true;
  for (const cJSON *member = element->child; member; member = member->next)
    if (*member->string == path[looks_inside] || (looks_inside && member->type == cJSON_Object)) return true;
  return false;
}

const cJSON *lg_json_follow(const cJSON *element, slice path) {
  static const slice holders[] = {{"data", 4}, {"attributes", 10}, {"metadata", 8}};
  if (path.size > 1 && !may_lead_on(element, path.at)) return NULL;
  while (element && path.size) {
    const slice step = cut(&path, '.');
    if (!step.size) continue;
    const bool looks_inside = *step.at == '*' && step.size > 1;
    const slice key = after(step, looks_inside);
    const cJSON *found = child(element, key);
    for (size_t i = 0; looks_inside && !found && i < LENGTH(holders); i++)
      found = child(child(element, holders[i]), key);
    element = found;
  }
  return element;
}

slice lg_next_path(const char **paths) {
  if (!*paths || !**paths) return (slice){0};
  const slice path = {*paths, strcspn(*paths, "|")};
  *paths += path.size + (path.at[path.size] == '|');
  return path;
}

const cJSON *lg_json_find(const cJSON *element, const char *paths) {
  for (slice path = lg_next_path(&paths); path.at; path = lg_next_path(&paths)) {
    const cJSON *found = lg_json_follow(element, path);
    if (found) return found;
  }
  return NULL;
}

slice lg_json_as_text(const cJSON *value) {
  if (cJSON_IsBool(value)) return slice_of(cJSON_IsTrue(value) ? "true" : "false");
  return value && value->child ? slice_of(ANY_VALUE) : json_text(value);
}

static bool holds(const cJSON *element, slice term) {
  if (*term.at == '!') return !lg_json_follow(element, after(term, 1));
  const cJSON *value = lg_json_follow(element, cut(&term, '='));
  return value && (!term.size || same_text(term, lg_json_as_text(value)));
}

bool lg_json_has_mark(const cJSON *element, const char *marks) {
  for (slice mark = lg_next_path(&marks); mark.at; mark = lg_next_path(&marks)) {
    bool all_hold = true;
    while (all_hold && mark.size) all_hold = holds(element, cut(&mark, '+'));
    if (all_hold) return true;
  }
  return false;
}

bool lg_starts_a_path(const char *paths, slice key) {
  for (const char *at = paths; at && *at; at += *at != '\0') {
    at += strspn(at, "*!");
    if (strncmp(at, key.at, key.size) == 0 && strchr("|+.=", at[key.size])) return true;
    at += strcspn(at, "|+");
  }
  return false;
}

double lg_json_number(const cJSON *element, const char *key, double otherwise) {
  double number;
  return lg_parse_real(json_text(lg_json_find(element, key)), &number) ? number : otherwise;
}

point lg_json_size(const cJSON *element) {
  return (point){lg_json_number(element, "width", 0), lg_json_number(element, "height", 0)};
}

const cJSON *lg_json_first(const cJSON *element, const char *key) {
  const cJSON *list = lg_json_find(element, key);
  return cJSON_IsArray(list) ? list->child : NULL;
}
