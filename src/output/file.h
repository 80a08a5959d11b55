/* Writes an output file atomically. The text goes to an unlinked file, so that a process leaves nothing
 * behind if it is killed, as launchers do. At the end it gets a temporary name (the draft), which is
 * then renamed. A file system without O_TMPFILE, such as NFS, cannot name it, so there it is copied to the
 * draft.
 *
 * A pipe, a device, or a descriptor that is already open, such as "-" or /dev/stdout, is written directly. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

typedef struct {
  FILE *stream;
  char *path;  /* with links followed */
  char *draft; /* NULL for a stream, and empty while there is no draft */
  int failure; /* the errno of the first write that failed */
} output_file;

/* Each leaves the cause of a failure in errno. */
bool open_output(output_file *file, const char *path);

/* A failure is kept for finish_output(). */
void flush_output(output_file *file);

bool finish_output(output_file *file);  /* everything has reached the disk */
bool publish_output(output_file *file); /* and now has its name */

/* Removes the draft, if it was not published. */
void close_output(output_file *file);

/* Whether two paths name one file, which need not exist yet. "-" is standard input or output. */
bool writes_to_input(const char *output, const char *input);
bool is_same_output(const char *a, const char *b);
