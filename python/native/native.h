/* legible._native: the C API, one function for one, over capsules and buffers. The package checks types
 * and shapes; this checks only what keeps memory safe. */
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <legible/legible.h>
#include <math.h>
#include <stdbool.h>
#include <time.h>

extern PyMethodDef context_functions[];
extern PyMethodDef score_functions[];
extern PyMethodDef detail_functions[];
extern PyMethodDef file_functions[];
extern PyMethodDef fork_functions[];
extern PyMethodDef tracker_functions[];
extern PyMethodDef study_functions[];

PyObject *raise_status(legible_status status, const char *message);
PyObject *none_or_raise(legible_status status, const legible_context *context);
PyObject *text_of(const char *text);
PyObject *bytes_of(const void *items, size_t size);

/* Takes over `item`, and clears the list if that is NULL or cannot be added. */
void append(PyObject **list, PyObject *item);

/* A list of item(source, i) for i from 0, up to the first NULL. */
PyObject *texts_of(const char *(*item)(const void *, size_t), const void *source);

/* Points into a tuple of bytes. For PyMem_Free(), or NULL with an exception. */
const char **text_array(PyObject *tuple);

/* These raise if they return false. */
int to_context(PyObject *capsule, void *context);
bool holds(const Py_buffer *buffer, double count, size_t size);
bool holds_positions(const Py_buffer *xy, const legible_context *context, Py_ssize_t layouts);

/* A long call runs without the GIL. Ctrl-C stops it, and so does an exception from `progress`. */
typedef struct {
  legible_context *context;
  PyObject *progress; /* takes the part that is done; or None */
  bool gives_notes;   /* once it has taken a second, since they may say how to make it quicker */
  size_t notes_given;
  time_t began;
  PyThreadState *thread;
} long_call;

void begin_call(long_call *call);
void end_call(long_call *call);

/* To be called before anything that may start threads. See forks.c. */
void avoid_lost_threads(void);
