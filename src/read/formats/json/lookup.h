/* Finds values within a parsed JSON element.
 *
 * A *path* leads from an element to a value: "style.x", "size.0", or "." for the element itself. A step that
 * starts with '*' also looks inside "data", "attributes" and "metadata". Of paths separated by '|', the first
 * that leads anywhere counts. A *mark* is paths joined by '+' that must all hold: "a" if it exists, "!a" if
 * it does not, and "a=text" if it has that text. Of marks separated by '|', one must hold. */
#pragma once

#include "read/formats/json/scan.h"

/* NULL for a value that is absent or null, and if `paths` is NULL. */
const cJSON *lg_json_find(const cJSON *element, const char *paths);
bool lg_json_has_mark(const cJSON *element, const char *marks);

double lg_json_number(const cJSON *element, const char *key, double otherwise);
point lg_json_size(const cJSON *element); /* its "width" and "height", each 0 if it is absent */
const cJSON *lg_json_first(const cJSON *element, const char *key); /* item of that list, or NULL */

/* Any value as a text: true, false, its text, or ANY_VALUE for a list or an object with something in it. */
slice lg_json_as_text(const cJSON *value);

/* Takes the first of some paths off them. Absent when none is left. */
slice lg_next_path(const char **paths);
const cJSON *lg_json_follow(const cJSON *element, slice path);

/* Whether the key is the first step of one of some paths or marks, and so names an element's own member. */
bool lg_starts_a_path(const char *paths, slice key);
