/* Making a tracker, and moving its nodes. */
#include "native.h"

#define TRACKER "legible.tracker"

static void destroy(PyObject *capsule) {
  legible_tracker_destroy(PyCapsule_GetPointer(capsule, TRACKER));
}

static int to_tracker(PyObject *capsule, void *tracker) {
  legible_tracker **found = tracker;
  *found = PyCapsule_GetPointer(capsule, TRACKER);
  return *found != NULL;
}

static size_t column_count(const legible_tracker *tracker) {
  size_t count = 0;
  while (legible_tracker_column(tracker, count)) count++;
  return count;
}

static PyObject *dict_of(const legible_tracker *tracker, const double *row) {
  PyObject *found = PyDict_New();
  for (size_t i = 0; found && legible_tracker_column(tracker, i); i++) {
    const legible_metric_info *about = legible_tracker_column(tracker, i);
    PyObject *value = about->is_count ? PyLong_FromDouble(row[i]) : PyFloat_FromDouble(row[i]);
    if (!value || PyDict_SetItemString(found, about->key, value) < 0) Py_CLEAR(found);
    Py_XDECREF(value);
  }
  return found;
}

/* Returns the tracker and its radius. */
static PyObject *track(PyObject *module, PyObject *arguments) {
  (void)module;
  long_call call = {0};
  Py_buffer xy;
  if (!PyArg_ParseTuple(arguments, "O&y*O", to_context, &call.context, &xy, &call.progress)) return NULL;
  legible_tracker *tracker = NULL;
  legible_status status = LEGIBLE_BAD_ARGUMENT;
  if (holds_positions(&xy, call.context, 1)) {
    begin_call(&call);
    status = legible_track(call.context, xy.buf, &tracker);
    end_call(&call);
  }
  PyBuffer_Release(&xy);
  if (status != LEGIBLE_OK) return raise_status(status, legible_error(call.context));
  PyObject *capsule = PyCapsule_New(tracker, TRACKER, destroy);
  if (capsule) return Py_BuildValue("Nd", capsule, legible_tracker_radius(tracker));
  legible_tracker_destroy(tracker);
  return NULL;
}

/* Makes one move or only tries it, and returns the scores. */
static PyObject *move(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_tracker *tracker;
  Py_ssize_t node;
  double xy[2];
  double row[LEGIBLE_METRIC_COUNT + 1]; /* with most_crossed_edges */
  int is_made;
  if (!PyArg_ParseTuple(arguments, "O&nddp", to_tracker, &tracker, &node, &xy[0], &xy[1], &is_made))
    return NULL;
  PyThreadState *thread = PyEval_SaveThread();
  const legible_status status = is_made ? legible_move(tracker, (size_t)node, xy[0], xy[1])
                                        : legible_try_moves(tracker, (size_t)node, 1, xy, row);
  PyEval_RestoreThread(thread);
  if (status != LEGIBLE_OK) return raise_status(status, legible_tracker_error(tracker));
  return dict_of(tracker, is_made ? legible_tracker_scores(tracker) : row);
}

/* Looks for Ctrl-C after every few places. */
static PyObject *try_moves(PyObject *module, PyObject *arguments) {
  (void)module;
  enum { FEW = 64 };
  legible_tracker *tracker;
  Py_ssize_t node;
  Py_buffer xy, rows;
  if (!PyArg_ParseTuple(arguments, "O&ny*w*", to_tracker, &tracker, &node, &xy, &rows)) return NULL;
  const size_t count = (size_t)xy.len / (2 * sizeof(double));
  const size_t columns = column_count(tracker);
  legible_status status =
      holds(&rows, (double)count, columns * sizeof(double)) ? LEGIBLE_OK : LEGIBLE_BAD_ARGUMENT;
  for (size_t i = 0; i < count && status == LEGIBLE_OK; i += FEW) {
    PyThreadState *thread = PyEval_SaveThread();
    status = legible_try_moves(tracker, (size_t)node, Py_MIN(count - i, FEW), (const double *)xy.buf + 2 * i,
                               (double *)rows.buf + columns * i);
    PyEval_RestoreThread(thread);
    if (PyErr_CheckSignals() < 0) status = LEGIBLE_CANCELLED;
  }
  PyBuffer_Release(&xy);
  PyBuffer_Release(&rows);
  return status == LEGIBLE_OK ? Py_NewRef(Py_None) : raise_status(status, legible_tracker_error(tracker));
}

static PyObject *tracked_scores(PyObject *module, PyObject *capsule) {
  (void)module;
  legible_tracker *tracker;
  return to_tracker(capsule, &tracker) ? dict_of(tracker, legible_tracker_scores(tracker)) : NULL;
}

/* This and the next take the counts of nodes and edges from the context that made the tracker. */
static PyObject *tracked_positions(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_tracker *tracker;
  legible_context *context;
  if (!PyArg_ParseTuple(arguments, "O&O&", to_tracker, &tracker, to_context, &context)) return NULL;
  return bytes_of(legible_tracker_positions(tracker),
                  (size_t)legible_get(context, LEGIBLE_FACT_NODES) * 2 * sizeof(double));
}

static PyObject *tracked_detail(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_tracker *tracker;
  legible_context *context;
  int detail;
  if (!PyArg_ParseTuple(arguments, "O&O&i", to_tracker, &tracker, to_context, &context, &detail)) return NULL;
  const legible_detail_info *about = legible_about_detail((legible_detail)detail);
  const double count =
      legible_get(context, about && about->is_per_edge ? LEGIBLE_FACT_EDGES : LEGIBLE_FACT_NODES);
  PyObject *values = bytes_of(NULL, (size_t)count * sizeof(double));
  if (!values) return NULL;
  PyThreadState *thread = PyEval_SaveThread();
  const legible_status status =
      legible_tracker_details(tracker, (legible_detail)detail, (double *)PyByteArray_AS_STRING(values));
  PyEval_RestoreThread(thread);
  if (status == LEGIBLE_OK) return values;
  Py_DECREF(values);
  return raise_status(status, legible_tracker_error(tracker));
}

PyMethodDef tracker_functions[] = {{"track", track, METH_VARARGS},
                                   {"move", move, METH_VARARGS},
                                   {"try_moves", try_moves, METH_VARARGS},
                                   {"tracked_scores", tracked_scores, METH_O},
                                   {"tracked_positions", tracked_positions, METH_VARARGS},
                                   {"tracked_detail", tracked_detail, METH_VARARGS},
                                   {NULL}};
