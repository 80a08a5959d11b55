/* Records errors and notes, and spells the options that they name as the caller does. */
#include "core/error.h"

#include <stdbool.h>
#include <string.h>

#include "core/option_table.h"

enum { LONGEST_OPTION = 32 }; /* of a name or a value */

const char *legible_status_text(legible_status status) {
  static const char *const texts[] = {[LEGIBLE_OK] = "no error",
                                      [LEGIBLE_BAD_ARGUMENT] = "an argument is not valid",
                                      [LEGIBLE_BAD_INPUT] = "the layout is not valid",
                                      [LEGIBLE_NO_MEMORY] = "out of memory",
                                      [LEGIBLE_CANCELLED] = "cancelled",
                                      [LEGIBLE_IO_ERROR] = "a file could not be read",
                                      [LEGIBLE_GPU_ERROR] = "the GPU failed",
                                      [LEGIBLE_MPI_ERROR] = "MPI failed"};
  return (unsigned)status < LENGTH(texts) ? texts[status] : "unknown status";
}

/* Each of these writes an option, with a `value` unless that is empty. */

static void spell_flag(const legible_option_info *about, const char *value, char *to, size_t room) {
  snprintf(to, room, "--%s%s%s", about->name, *value ? " " : "", value);
}

/* Digits, or a conversion that prints some. */
static bool is_number(const char *value) {
  return (*value >= '0' && *value <= '9') || (*value == '%' && strcmp(value, "%s") != 0);
}

static void join_with_underscores(char *name) {
  for (char *at = strchr(name, '-'); at; at = strchr(at, '-')) *at = '_';
}

static void spell_keyword(const legible_option_info *about, const char *value, char *to, size_t room) {
  char name[LONGEST_OPTION];
  snprintf(name, sizeof name, "%s", about->name);
  join_with_underscores(name);
  if (about->kind == LEGIBLE_TAKES_NOTHING)
    snprintf(to, room, "%s=True", name);
  else if (!*value || is_number(value))
    snprintf(to, room, "%s=%s", name, value);
  else
    snprintf(to, room, "%s=\"%s\"", name, value);
}

static void spell_constant(const legible_option_info *about, const char *value, char *to, size_t room) {
  if (about->option < 0) {
    snprintf(to, room, "legible_set_%s()", about->name);
    return;
  }
  const bool is_choice = *value && !is_number(value);
  snprintf(to, room, "LEGIBLE_%s_%s", is_choice ? about->name : "option", is_choice ? value : about->name);
  join_with_underscores(to);
  for (char *at = to; *at; at++)
    if (*at >= 'a' && *at <= 'z') *at = (char)(*at - 'a' + 'A');
  if (is_number(value)) snprintf(to + strlen(to), room - strlen(to), " %s", value);
}

/* `from` is at a brace. Returns the size of the placeholder, or 0 if it is none. */
static size_t fill_placeholder(legible_spelling spelling, const char *from, char *to, size_t room) {
  const char *name = from + 1;
  const char *end = strchr(name, '}');
  const size_t name_size = strcspn(name, " }");
  const option_row *row = end ? lg_option_named(name, name_size) : NULL;
  if (!row) return 0;
  const char *given = name + name_size + (name[name_size] == ' ');
  char value[LONGEST_OPTION];
  snprintf(value, sizeof value, "%.*s", (int)(end - given), given);
  if (spelling == LEGIBLE_SPELL_KEYWORDS)
    spell_keyword(&row->about, value, to, room);
  else if (spelling == LEGIBLE_SPELL_FLAGS)
    spell_flag(&row->about, value, to, room);
  else
    spell_constant(&row->about, value, to, room);
  return (size_t)(end + 1 - from);
}

const char *lg_spell_options(const messages *log, const char *from, char to[MESSAGE_SIZE]) {
  memset(to, 0, MESSAGE_SIZE);
  for (size_t used = 0; *from && used < MESSAGE_SIZE - 1; used += strlen(to + used)) {
    const size_t taken =
        *from == '{' ? fill_placeholder(log->spelling, from, to + used, MESSAGE_SIZE - used) : 0;
    if (!taken) to[used] = *from;
    from += taken ? taken : 1;
  }
  return to;
}

const char *lg_spell_option(const messages *log, const char *name, char to[MESSAGE_SIZE]) {
  char placeholder[LONGEST_OPTION];
  snprintf(placeholder, sizeof placeholder, "{%s}", name);
  return lg_spell_options(log, placeholder, to);
}

/* An argument may be the log's own error, so the text is made apart. */
void lg_set_error(messages *log, const char *format, ...) {
  char text[MESSAGE_SIZE] = "";
  FORMAT_INTO(text, log, format);
  memcpy(log->error, text, sizeof text);
}

void lg_add_note(messages *log, const char *format, ...) {
  char text[MESSAGE_SIZE] = "";
  if (log->note_count == MOST_NOTES) return;
  FORMAT_INTO(text, log, format);
  for (size_t i = 0; i < log->note_count; i++)
    if (strcmp(log->notes[i], text) == 0) return;
  if (log->note_count == MOST_NOTES - 1)
    snprintf(text, sizeof text, "there are more notes, and only the first %d are given", MOST_NOTES - 1);
  memcpy(log->notes[log->note_count++], text, sizeof text);
}

void lg_clear_messages(messages *log) {
  log->error[0] = '\0';
  log->note_count = 0;
}

legible_status lg_conclude(messages *log, legible_status status) {
  if (status == LEGIBLE_OK)
    log->error[0] = '\0';
  else if (!log->error[0])
    lg_set_error(log, "%s", legible_status_text(status));
  return status;
}
