/* Gives Python the details, the lists of crossings and faults, and reports. */
#include "native.h"

#define REPORT "legible.report"

static PyObject *chosen_details(PyObject *module, PyObject *capsule) {
  (void)module;
  legible_context *context;
  PyObject *rows = to_context(capsule, &context) ? PyList_New(0) : NULL;
  for (legible_detail detail = 0; rows && legible_about_detail(detail); detail++) {
    const legible_detail_info *about = legible_about_detail(detail);
    if (legible_chosen_details(context) >> detail & 1)
      append(&rows, Py_BuildValue("isii", detail, about->key, about->is_count, about->is_per_edge));
  }
  return rows;
}

static PyObject *details(PyObject *module, PyObject *arguments) {
  (void)module;
  long_call call = {0};
  Py_buffer xy, values;
  int detail;
  if (!PyArg_ParseTuple(arguments, "O&y*Oiw*", to_context, &call.context, &xy, &call.progress, &detail,
                        &values))
    return NULL;
  const legible_detail_info *about = legible_about_detail((legible_detail)detail);
  const legible_fact items = about && about->is_per_edge ? LEGIBLE_FACT_EDGES : LEGIBLE_FACT_NODES;
  legible_status status = LEGIBLE_BAD_ARGUMENT;
  if (holds_positions(&xy, call.context, 1) &&
      holds(&values, legible_get(call.context, items), sizeof(double))) {
    begin_call(&call);
    status = legible_details(call.context, xy.buf, (legible_detail)detail, values.buf);
    end_call(&call);
  }
  PyBuffer_Release(&xy);
  PyBuffer_Release(&values);
  return none_or_raise(status, call.context);
}

/* The bytes of the array of legible_crossing. */
static PyObject *crossings(PyObject *module, PyObject *arguments) {
  (void)module;
  long_call call = {0};
  Py_buffer xy;
  if (!PyArg_ParseTuple(arguments, "O&y*O", to_context, &call.context, &xy, &call.progress)) return NULL;
  const legible_crossing *list = NULL;
  size_t count = 0;
  legible_status status = LEGIBLE_BAD_ARGUMENT;
  if (holds_positions(&xy, call.context, 1)) {
    begin_call(&call);
    status = legible_list_crossings(call.context, xy.buf, &list, &count);
    end_call(&call);
  }
  PyBuffer_Release(&xy);
  PyObject *copy = status == LEGIBLE_OK ? bytes_of(list, count * sizeof *list)
                                        : raise_status(status, legible_error(call.context));
  legible_free_crossings(call.context);
  return copy;
}

/* The bytes of the array of legible_fault: for those of the six counts that are among some metrics, or else
 * all. */
static PyObject *faults(PyObject *module, PyObject *arguments) {
  (void)module;
  long_call call = {0};
  Py_buffer xy;
  unsigned long long metrics;
  if (!PyArg_ParseTuple(arguments, "O&y*OK", to_context, &call.context, &xy, &call.progress, &metrics))
    return NULL;
  const legible_fault *list = NULL;
  size_t count = 0;
  legible_status status = LEGIBLE_BAD_ARGUMENT;
  if (holds_positions(&xy, call.context, 1)) {
    begin_call(&call);
    status =
        legible_list_faults(call.context, xy.buf,
                            metrics & LEGIBLE_FAULT_METRICS ? metrics : LEGIBLE_FAULT_METRICS, &list, &count);
    end_call(&call);
  }
  PyBuffer_Release(&xy);
  PyObject *copy = status == LEGIBLE_OK ? bytes_of(list, count * sizeof *list)
                                        : raise_status(status, legible_error(call.context));
  (void)legible_list_faults(call.context, NULL, 0, NULL, NULL); /* only frees the list */
  return copy;
}

/* ---- Reports ---- */

static void destroy_report(PyObject *capsule) {
  legible_report_destroy(PyCapsule_GetPointer(capsule, REPORT));
}

static int to_report(PyObject *capsule, void *report) {
  legible_report **found = report;
  *found = PyCapsule_GetPointer(capsule, REPORT);
  return *found != NULL;
}

static PyObject *create_report(PyObject *module, PyObject *unused) {
  (void)module;
  (void)unused;
  legible_report *report = legible_report_create();
  if (!report) return PyErr_NoMemory();
  PyObject *capsule = PyCapsule_New(report, REPORT, destroy_report);
  if (!capsule) legible_report_destroy(report);
  return capsule;
}

static const char **id_array(PyObject *ids, const legible_context *context) {
  const Py_ssize_t count = PyTuple_GET_SIZE(ids);
  if ((double)count != legible_get(context, LEGIBLE_FACT_NODES))
    return (const char **)PyErr_Format(PyExc_ValueError, "each node needs an id");
  return text_array(ids);
}

static PyObject *add_to_report(PyObject *module, PyObject *arguments) {
  (void)module;
  long_call call = {0};
  legible_report *report;
  Py_buffer xy;
  const char *name;
  PyObject *ids;
  int y_axis;
  if (!PyArg_ParseTuple(arguments, "O&y*OO&yO!i", to_context, &call.context, &xy, &call.progress, to_report,
                        &report, &name, &PyTuple_Type, &ids, &y_axis))
    return NULL;
  const char **texts = holds_positions(&xy, call.context, 1) ? id_array(ids, call.context) : NULL;
  legible_status status = LEGIBLE_BAD_ARGUMENT;
  if (texts) {
    begin_call(&call);
    status = legible_report_add(report, call.context, xy.buf, name, texts, (legible_y_axis)y_axis);
    end_call(&call);
  }
  PyMem_Free(texts);
  PyBuffer_Release(&xy);
  return none_or_raise(status, call.context);
}

/* Sorted by a metric, unless that is -1. */
static PyObject *report_html(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_report *report;
  int metric;
  if (!PyArg_ParseTuple(arguments, "O&i", to_report, &report, &metric)) return NULL;
  if (metric >= 0) legible_report_sort(report, (legible_metric)metric);
  const char *page = legible_report_html(report);
  return page ? text_of(page) : PyErr_NoMemory();
}

PyMethodDef detail_functions[] = {
    {"chosen_details", chosen_details, METH_O},    {"details", details, METH_VARARGS},
    {"crossings", crossings, METH_VARARGS},        {"faults", faults, METH_VARARGS},
    {"create_report", create_report, METH_NOARGS}, {"add_to_report", add_to_report, METH_VARARGS},
    {"report_html", report_html, METH_VARARGS},    {NULL}};
