#include "read/formats/labels.h"

#include "base/characters.h"

/* The combining marks of the commoner scripts, and the joiners and selectors, which take no room. */
static bool has_no_width(uint32_t code) {
  static const uint32_t ranges[][2] = {{0x300, 0x36F},   {0x483, 0x489},   {0x591, 0x5BD},   {0x64B, 0x65F},
                                       {0x900, 0x902},   {0x93C, 0x93C},   {0x941, 0x948},   {0x94D, 0x94D},
                                       {0xE31, 0xE31},   {0xE34, 0xE3A},   {0xE47, 0xE4E},   {0x1AB0, 0x1AFF},
                                       {0x1DC0, 0x1DFF}, {0x200B, 0x200D}, {0x20D0, 0x20FF}, {0x3099, 0x309A},
                                       {0xFE00, 0xFE0F}, {0xFE20, 0xFE2F}};
  for (size_t i = 0; i < LENGTH(ranges) && code >= ranges[i][0]; i++)
    if (code <= ranges[i][1]) return true;
  return false;
}

point lg_estimate_size(slice text, double font_size) {
  size_t lines = 1;
  size_t longest = 0;
  size_t characters = 0;
  for (const char *at = text.at, *end = end_of_text(text); at < end;) {
    const uint32_t code = next_character(&at).code;
    characters = code == '\n' ? 0 : characters + !has_no_width(code);
    longest = MAX(longest, characters);
    lines += code == '\n' && at < end;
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
