#include "read/formats/svg/css.h"

#include "read/formats/routes/sketch.h"

static slice after_comments(slice text) {
  for (text = trimmed(text); starts_with_bytes(text, "/*", 2); text = trimmed(text)) {
    const char *close = find_in(after(text, 2), "*/");
    text = after(text, close ? (size_t)(close + 2 - text.at) : text.size);
  }
  return text;
}

/* Without a comment at either end. */
static slice bare(slice value) {
  value = after_comments(value);
  const char *comment = find_in(value, "/*");
  const bool is_last = comment && !after_comments(slice_between(comment, value.at + value.size)).size;
  return is_last ? trimmed(slice_between(value.at, comment)) : value;
}

slice lg_css_value(slice style, const char *property) {
  slice found = {0};
  bool is_important = false;
  while (style.size) {
    style = after_comments(style);
    const bool is_empty = starts_with_bytes(style, ";", 1);
    slice declaration = is_empty ? (slice){0} : next_token(&style, ";");
    style = after(style, MIN(style.size, 1));
    if (!declaration.size || !is_one_of(bare(next_token(&declaration, ":")), property)) continue;
    const slice value = bare(next_token(&declaration, ":!"));
    const bool insists = find_in(declaration, "!") != NULL;
    if (insists || !is_important) found = value;
    is_important |= insists;
  }
  return found;
}

bool lg_lacks_units(slice functions) {
  while (functions.size) {
    slice call = next_token(&functions, ")");
    const slice name = next_token(&call, " (");
    if (!name.size || find_in(name, "scale") || find_in(name, "matrix")) continue;
    while (call.size) {
      slice argument = next_token(&call, " ,(");
      double number;
      if (lg_take_svg_number(&argument, &number) && number != 0 && !argument.size) return true;
    }
  }
  return false;
}
