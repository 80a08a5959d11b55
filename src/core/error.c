#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *legible_status_text(legible_status status) {
  switch (status) {
    case LEGIBLE_OK:
      return "no error";
    case LEGIBLE_BAD_ARGUMENT:
      return "an argument is not valid";
    case LEGIBLE_BAD_INPUT:
      return "the layout is not valid";
    case LEGIBLE_NO_MEMORY:
      return "out of memory";
    case LEGIBLE_CANCELLED:
      return "cancelled";
    case LEGIBLE_IO_ERROR:
      return "a file could not be read";
    case LEGIBLE_GPU_ERROR:
      return "the GPU failed";
    case LEGIBLE_MPI_ERROR:
      return "MPI failed";
  }
  return "unknown status";
}

void lg_set_error(messages *log, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(log->error, sizeof log->error, format, arguments);
  va_end(arguments);
}

void lg_add_note(messages *log, const char *format, ...) {
  if (log->note_count == MOST_NOTES) return;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(log->notes[log->note_count], MESSAGE_SIZE, format, arguments);
  va_end(arguments);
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
