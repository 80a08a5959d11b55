/* Writes messages and the progress bar to standard error, and cleans up after a signal such as Ctrl-C. */
#pragma once

#include "output/file.h"

/* "legible: SUBJECT: TEXT", for each line of the text. The subject may be NULL. */
void say(const char *subject, const char *text);
void say_note(const char *subject, const char *text);

/* In columns, or 0 if it is not a terminal. */
int terminal_width(FILE *stream);

/* The bar appears once a second has passed, and only on a terminal. */
void enable_progress(void);
void show_progress(double done);
void hide_progress(void);

/* A signal that ends the process first clears the bar and removes these files' drafts. */
void guard_against_signals(const output_file *files, size_t count);

/* Says so if anything written there was lost. Call it before anything else can change errno. */
bool flush_standard_output(void);

/* Between these, what goes to standard output goes to standard error. NCCL logs there when NCCL_DEBUG is set,
 * which a site's configuration file can also do. */
int divert_standard_output(void);
void restore_standard_output(int kept);
