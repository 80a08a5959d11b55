/* Records errors and notes. Messages are written with the command's flags, such as --method, and this file
 * rewrites those as C or Python spells them. */
#include "core/error.h"

#include <stdbool.h>
#include <string.h>

#include "base/sizes.h"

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

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789-"

/* The options of a context, those of reading, and the values that messages give them. */
static const char scoring_flags[] =
    " method strip-width orientation backend hops metrics sample seed max-crossings timeout gpus reduce "
    "margin ";
static const char reading_flags[] =
    " input-format edge-format ends header anchor encoding decimal id-column x-column y-column source-column "
    "target-column as-drawn curve-tolerance threads y-axis ";
static const char values[] =
    " strips cpu nccl list adjacency-list adjacency-matrix two-rows id index index1 edges nodes none centre "
    "corner point comma ";

static bool is_listed(const char *list, const char *word, size_t size) {
  char padded[32];
  return size && size < sizeof padded - 2 && snprintf(padded, sizeof padded, " %.*s ", (int)size, word) &&
         strstr(list, padded);
}

/* Each of these writes a flag's `name`, with its `value` unless that is empty. */
static void spell_keyword(const char *name, const char *value, char *to, size_t room) {
  const bool is_number = *value >= '0' && *value <= '9';
  snprintf(to, room, !*value || is_number ? "%s=%s" : "%s=\"%s\"", name,
           !*value && strcmp(name, "as_drawn") == 0 ? "True" : value);
}

static void spell_constant(const char *name, const char *value, char *to, size_t room) {
  snprintf(to, room, "LEGIBLE_%s_%s", *value ? name : "option", *value ? value : name);
  for (char *at = to; *at; at++) *at = (char)(*at >= 'a' ? *at - 'a' + 'A' : *at);
  if (!*value && strcmp(name, "gpus") == 0) snprintf(to, room, "legible_set_gpus()");
}

/* Writes `--x-column 2` as x_column=2, or `--method strips` as LEGIBLE_METHOD_STRIPS. Returns how much
 * of the flag and its value that took, or 0 if the flag stays. C names the options of reading as the command
 * does. */
static size_t respell_flag(legible_spelling spelling, const char *flag, char *to, size_t room) {
  const size_t size = strspn(flag + 2, NAME_LETTERS);
  const char *next = flag + 2 + size + (flag[2 + size] == ' ');
  const size_t next_size = strspn(next, NAME_LETTERS);
  const bool is_keyword = spelling == LEGIBLE_SPELL_KEYWORDS, is_number = *next >= '0' && *next <= '9';
  if (!is_listed(scoring_flags, flag + 2, size) && !(is_keyword && is_listed(reading_flags, flag + 2, size)))
    return 0;
  char name[32] = "", value[MESSAGE_SIZE] = "";
  for (size_t i = 0; i < size; i++) name[i] = (char)(flag[2 + i] == '-' ? '_' : flag[2 + i]);
  if ((is_keyword && is_number) || is_listed(values, next, next_size)) memcpy(value, next, next_size);
  (is_keyword ? spell_keyword : spell_constant)(name, value, to, room);
  return *value ? (size_t)(next - flag) + next_size : size + 2;
}

/* Text in quotes comes from the user's file, and stays as it is. */
static void respell(legible_spelling spelling, const char *from, char to[MESSAGE_SIZE]) {
  bool is_quoted = false;
  memset(to, 0, MESSAGE_SIZE);
  for (size_t used = 0; *from && used < MESSAGE_SIZE - 1; used += strlen(to + used)) {
    const bool is_flag = spelling != LEGIBLE_SPELL_FLAGS && !is_quoted && strncmp(from, "--", 2) == 0;
    const size_t taken = is_flag ? respell_flag(spelling, from, to + used, MESSAGE_SIZE - used) : 0;
    is_quoted ^= *from == '"';
    if (!taken) to[used] = *from;
    from += taken ? taken : 1;
  }
}

void lg_set_error(messages *log, const char *format, ...) {
  char text[MESSAGE_SIZE];
  FORMAT_INTO(text, format);
  respell(log->spelling, text, log->error);
}

void lg_add_note(messages *log, const char *format, ...) {
  char text[MESSAGE_SIZE];
  if (log->note_count == MOST_NOTES) return;
  FORMAT_INTO(text, format);
  respell(log->spelling, text, log->notes[log->note_count]);
  size_t same = 0;
  while (strcmp(log->notes[same], log->notes[log->note_count]) != 0) same++;
  log->note_count += same == log->note_count;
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
