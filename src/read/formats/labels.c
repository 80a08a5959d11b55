#include "read/formats/labels.h"

point lg_estimate_size(slice text, double font_size) {
  size_t lines = 1, longest = 0;
  for (size_t i = 0, characters = 0; i < text.size; i++) {
    const bool starts_character = !is_continuation_byte(text.at[i]);
    characters = text.at[i] == '\n' ? 0 : characters + starts_character;
    longest = MAX(longest, characters);
    lines += text.at[i] == '\n' && i + 1 < text.size;
  }
  return (point){CHARACTER_WIDTH * font_size * (double)longest, LINE_HEIGHT * font_size * (double)lines};
}

bool lg_is_blank(slice text) {
  return trimmed(text).size == 0;
}

legible_status lg_add_label(label_list *list, label_record label, slice text) {
  text = trimmed(text);
  if (!text.size) return LEGIBLE_OK;
  label.text = list->texts.size;
  TRY(append(&list->texts, text.at, text.size));
  char *kept = list->texts.bytes + label.text;
  for (const char *at = text.at; at < text.at + text.size; at++)
    if (!is_space(*at) || kept[-1] != ' ') *kept++ = (char)(is_space(*at) ? ' ' : *at);
  *kept = '\0';
  list->texts.size = (size_t)(kept + 1 - list->texts.bytes);
  RESERVE(list->items, list->capacity, list->count + 1);
  list->items[list->count++] = label;
  return LEGIBLE_OK;
}

void lg_free_labels(label_list *list) {
  free(list->items);
  free(list->texts.bytes);
}
