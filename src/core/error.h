/* The error and the notes that a call leaves for the user. */
#pragma once

#include <legible/legible.h>
#include <stdarg.h>
#include <stdio.h>

enum { MESSAGE_SIZE = 512 };
enum { MOST_NOTES = 17 }; /* of which the last only says that there were more */

typedef struct {
  char error[MESSAGE_SIZE];
  char notes[MOST_NOTES][MESSAGE_SIZE];
  size_t note_count;
  legible_spelling spelling; /* of the options that they name */
} messages;

#define PRINTF_LIKE(format_at) __attribute__((format(printf, (format_at), (format_at) + 1)))

/* The format of a message names an option by a placeholder, such as {x-column}, {method strips} or {sample
 * %d}. This writes each as the log's reader does: --method strips, method="strips" or LEGIBLE_METHOD_STRIPS.
 */
const char *lg_spell_options(const messages *log, const char *from, char to[MESSAGE_SIZE]);

/* Likewise for one option, by its name. */
const char *lg_spell_option(const messages *log, const char *name, char to[MESSAGE_SIZE]);

/* For a text that is an argument of a message. Arguments are otherwise left alone, since they may come from a
 * file. */
#define SPELT(log, text) lg_spell_options(log, text, (char[MESSAGE_SIZE]){0})

/* In a function whose last named parameter is `format`: prints a message into the array `text`. */
#define FORMAT_INTO(text, log, format)                            \
  do {                                                            \
    va_list arguments;                                            \
    va_start(arguments, format);                                  \
    vsnprintf(text, sizeof(text), SPELT(log, format), arguments); \
    va_end(arguments);                                            \
  } while (0)

/* Returns from the calling function unless the call gives LEGIBLE_OK. */
#define TRY(call)                          \
  do {                                     \
    const legible_status tried = (call);   \
    if (tried != LEGIBLE_OK) return tried; \
  } while (0)

/* Records why, and has the value `status`. */
#define FAILURE(log, status, ...) (lg_set_error(log, __VA_ARGS__), (legible_status)(status))

void lg_set_error(messages *log, const char *format, ...) PRINTF_LIKE(2);
void lg_add_note(messages *log, const char *format, ...) PRINTF_LIKE(2); /* unless it is there */
void lg_clear_messages(messages *log);

/* Ends a public call: a failure that left no message of its own gets the status's text. */
legible_status lg_conclude(messages *log, legible_status status);
