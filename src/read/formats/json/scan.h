/* Walks the outer levels of a JSON text, and gives cJSON one element at a time. */
#pragma once

#include <cJSON.h>

#include "read/formats/batch.h"

typedef struct {
  reader *reader;
  const char *at;
  buffer element, key;
  cJSON *value; /* the last that was parsed */
} json_scanner;

/* Called with the scanner at a value, which it must pass. The key is absent in an array, and lasts until
 * the next key. */
typedef legible_status json_visitor(json_scanner *s, slice key, void *data);

/* Visits each member of the object or array at the scanner. */
legible_status lg_json_each(json_scanner *s, json_visitor *visit, void *data);

/* Moves the scanner past white space, so that it shows the next character, or NUL at the end of the file. */
legible_status lg_json_skip_space(json_scanner *s);
legible_status lg_json_skip(json_scanner *s);

/* Parses the text at the scanner into `value`. cJSON would round a number to a double, by the locale's rules,
 * and refuse Python's NaN. So numbers reach it as strings, marked by a byte that UTF-8 never has. */
legible_status lg_json_parse(json_scanner *s);

#define JSON_NUMBER_MARK '\xFF'

static inline bool json_is_number(const cJSON *value) {
  return value && cJSON_IsString(value) && value->valuestring[0] == JSON_NUMBER_MARK;
}

/* The text of a string or a number; absent for anything else. */
static inline slice json_text(const cJSON *value) {
  return slice_of(value && cJSON_IsString(value) ? value->valuestring + json_is_number(value) : NULL);
}
