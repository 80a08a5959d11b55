/* Scoring, and reading the scores. */
#include "native.h"

/* Of one layout, or of as many as are given. Returns how many notes it has already raised as warnings. */
static PyObject *score(PyObject *module, PyObject *arguments) {
  (void)module;
  long_call call = {.gives_notes = true};
  Py_buffer xy;
  Py_ssize_t count = -1;
  if (!PyArg_ParseTuple(arguments, "O&y*O|n", to_context, &call.context, &xy, &call.progress, &count))
    return NULL;
  legible_status status = LEGIBLE_BAD_ARGUMENT;
  if (holds_positions(&xy, call.context, count < 0 ? 1 : count)) {
    begin_call(&call);
    status = count < 0 ? legible_score(call.context, xy.buf)
                       : legible_score_many(call.context, (size_t)count, xy.buf);
    end_call(&call);
  }
  PyBuffer_Release(&xy);
  return status == LEGIBLE_OK ? PyLong_FromSize_t(call.notes_given)
                              : raise_status(status, legible_error(call.context));
}

/* `starts` has one more entry than there are graphs. Returns what score() does. */
static PyObject *score_graphs(PyObject *module, PyObject *arguments) {
  (void)module;
  long_call call = {.gives_notes = true};
  Py_buffer xy, starts, ends;
  if (!PyArg_ParseTuple(arguments, "O&y*Oy*y*", to_context, &call.context, &xy, &call.progress, &starts,
                        &ends))
    return NULL;
  const size_t count = (size_t)starts.len / sizeof(size_t);
  const size_t *first = starts.buf;
  legible_status status = LEGIBLE_BAD_ARGUMENT;
  const double node_count = count ? (double)first[count - 1] : NAN; /* which no array holds */
  if (holds(&xy, node_count, 2 * sizeof(double))) {
    begin_call(&call);
    status = legible_score_graphs(call.context, count - 1, first, xy.buf,
                                  (size_t)ends.len / (2 * sizeof(uint32_t)), ends.buf);
    end_call(&call);
  }
  PyBuffer_Release(&xy);
  PyBuffer_Release(&starts);
  PyBuffer_Release(&ends);
  return status == LEGIBLE_OK ? PyLong_FromSize_t(call.notes_given)
                              : raise_status(status, legible_error(call.context));
}

static int add_standard_error(PyObject *scores, const legible_context *context, legible_metric metric) {
  PyObject *key = PyUnicode_FromFormat("%s_standard_error", legible_metric_name(metric));
  PyObject *value = PyFloat_FromDouble(legible_standard_error(context, metric));
  const int status = key && value ? PyDict_SetItem(scores, key, value) : -1;
  Py_XDECREF(key);
  Py_XDECREF(value);
  return status;
}

static PyObject *metrics(PyObject *module, PyObject *capsule) {
  (void)module;
  legible_context *context;
  PyObject *found = to_context(capsule, &context) ? PyDict_New() : NULL;
  for (legible_metric metric = 0; found && legible_metric_name(metric); metric++) {
    const int64_t count = legible_count(context, metric);
    if (isnan(legible_value(context, metric))) continue;
    PyObject *value =
        count >= 0 ? PyLong_FromLongLong(count) : PyFloat_FromDouble(legible_value(context, metric));
    if (!value || PyDict_SetItemString(found, legible_metric_name(metric), value) < 0) Py_CLEAR(found);
    Py_XDECREF(value);
    if (found && !isnan(legible_standard_error(context, metric)) &&
        add_standard_error(found, context, metric) < 0)
      Py_CLEAR(found);
  }
  return found;
}

/* The scores of many layouts, into two arrays with a row for each chosen metric: its counts or else its
 * values, and its errors. */
static PyObject *columns(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_context *context;
  Py_ssize_t count;
  Py_buffer values, errors;
  if (!PyArg_ParseTuple(arguments, "O&nw*w*", to_context, &context, &count, &values, &errors)) return NULL;
  const uint64_t chosen = legible_chosen_metrics(context);
  const double size = (double)count * __builtin_popcountll(chosen);
  legible_status status = holds(&values, size, sizeof(double)) && holds(&errors, size, sizeof(double))
                              ? LEGIBLE_OK
                              : LEGIBLE_BAD_ARGUMENT;
  for (Py_ssize_t i = 0; i < count && status == LEGIBLE_OK; i++) {
    status = legible_select(context, (size_t)i);
    Py_ssize_t at = i;
    for (legible_metric metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++) {
      if (!(chosen >> metric & 1)) continue;
      if (legible_count(context, metric) >= 0)
        ((int64_t *)values.buf)[at] = legible_count(context, metric);
      else
        ((double *)values.buf)[at] = legible_value(context, metric);
      ((double *)errors.buf)[at] = legible_standard_error(context, metric);
      at += count;
    }
  }
  PyBuffer_Release(&values);
  PyBuffer_Release(&errors);
  return none_or_raise(status, context);
}

static PyObject *chosen_metrics(PyObject *module, PyObject *capsule) {
  (void)module;
  legible_context *context;
  PyObject *rows = to_context(capsule, &context) ? PyList_New(0) : NULL;
  for (legible_metric metric = 0; rows && legible_about_metric(metric); metric++) {
    const legible_metric_info *about = legible_about_metric(metric);
    if (legible_chosen_metrics(context) >> metric & 1)
      append(&rows, Py_BuildValue("isii", metric, about->key, about->is_count, about->can_be_sampled));
  }
  return rows;
}

static const char *context_note(const void *context, size_t i) {
  return legible_note(context, i);
}

static PyObject *notes(PyObject *module, PyObject *capsule) {
  (void)module;
  legible_context *context;
  return to_context(capsule, &context) ? texts_of(context_note, context) : NULL;
}

PyMethodDef score_functions[] = {{"score", score, METH_VARARGS},
                                 {"score_graphs", score_graphs, METH_VARARGS},
                                 {"metrics", metrics, METH_O},
                                 {"columns", columns, METH_VARARGS},
                                 {"chosen_metrics", chosen_metrics, METH_O},
                                 {"notes", notes, METH_O},
                                 {NULL}};
