/* Making and setting up a context. */
#include "native.h"

#define CONTEXT "legible.context"

static void destroy(PyObject *capsule) {
  legible_destroy(PyCapsule_GetPointer(capsule, CONTEXT));
}

int to_context(PyObject *capsule, void *context) {
  legible_context **found = context;
  *found = PyCapsule_GetPointer(capsule, CONTEXT);
  return *found != NULL;
}

static PyObject *create(PyObject *module, PyObject *unused) {
  (void)module;
  (void)unused;
  legible_context *context = legible_create();
  if (!context) return PyErr_NoMemory();
  (void)legible_set(context, LEGIBLE_OPTION_SPELLING, LEGIBLE_SPELL_KEYWORDS); /* a valid value cannot fail */
  PyObject *capsule = PyCapsule_New(context, CONTEXT, destroy);
  if (!capsule) legible_destroy(context);
  return capsule;
}

static PyObject *set_option(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_context *context;
  int option;
  double value;
  if (!PyArg_ParseTuple(arguments, "O&id", to_context, &context, &option, &value)) return NULL;
  return none_or_raise(legible_set(context, (legible_option)option, value), context);
}

static PyObject *set_metrics(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_context *context;
  unsigned long long metrics;
  if (!PyArg_ParseTuple(arguments, "O&K", to_context, &context, &metrics)) return NULL;
  return none_or_raise(legible_set_metrics(context, metrics), context);
}

static PyObject *set_gpus(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_context *context;
  Py_buffer devices;
  if (!PyArg_ParseTuple(arguments, "O&y*", to_context, &context, &devices)) return NULL;
  const legible_status status = legible_set_gpus(context, devices.buf, (size_t)devices.len / sizeof(int));
  PyBuffer_Release(&devices);
  return none_or_raise(status, context);
}

static PyObject *gpu_name(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_context *context;
  int device;
  char name[400];
  if (!PyArg_ParseTuple(arguments, "O&i", to_context, &context, &device)) return NULL;
  const legible_status status = legible_gpu_name(context, device, name, sizeof name);
  return status == LEGIBLE_OK ? text_of(name) : raise_status(status, legible_error(context));
}

/* The routes' starts and points are empty for straight edges. */
static PyObject *set_graph(PyObject *module, PyObject *arguments) {
  (void)module;
  long_call call = {.progress = Py_None};
  Py_ssize_t nodes;
  Py_buffer ends, starts, points;
  if (!PyArg_ParseTuple(arguments, "O&ny*y*y*", to_context, &call.context, &nodes, &ends, &starts, &points))
    return NULL;
  const size_t edges = (size_t)ends.len / (2 * sizeof(uint32_t));
  const size_t *first = starts.len ? starts.buf : NULL;
  legible_status status = LEGIBLE_BAD_ARGUMENT;
  if (!first || (holds(&starts, (double)edges + 1, sizeof *first) &&
                 holds(&points, (double)first[edges], 2 * sizeof(double)))) {
    begin_call(&call);
    status = legible_set_routed_graph(call.context, (size_t)nodes, edges, ends.buf, first, points.buf);
    end_call(&call);
  }
  PyBuffer_Release(&ends);
  PyBuffer_Release(&starts);
  PyBuffer_Release(&points);
  return none_or_raise(status, call.context);
}

static PyObject *set_radii(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_context *context;
  Py_buffer radii;
  if (!PyArg_ParseTuple(arguments, "O&y*", to_context, &context, &radii)) return NULL;
  const bool fits = holds(&radii, legible_get(context, LEGIBLE_FACT_NODES), sizeof(double));
  const legible_status status = fits ? legible_set_radii(context, radii.buf) : LEGIBLE_BAD_ARGUMENT;
  PyBuffer_Release(&radii);
  return none_or_raise(status, context);
}

/* They are for the edges as those were given. */
static PyObject *set_lengths(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_context *context;
  Py_buffer lengths;
  if (!PyArg_ParseTuple(arguments, "O&y*", to_context, &context, &lengths)) return NULL;
  const double given = legible_get(context, LEGIBLE_FACT_EDGES) +
                       legible_get(context, LEGIBLE_FACT_SELF_LOOPS) +
                       legible_get(context, LEGIBLE_FACT_DUPLICATE_EDGES);
  const bool fits = holds(&lengths, given, sizeof(double));
  const legible_status status = fits ? legible_set_lengths(context, lengths.buf) : LEGIBLE_BAD_ARGUMENT;
  PyBuffer_Release(&lengths);
  return none_or_raise(status, context);
}

static PyObject *set_shapes(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_context *context;
  Py_buffer sizes, boxes;
  if (!PyArg_ParseTuple(arguments, "O&y*y*", to_context, &context, &sizes, &boxes)) return NULL;
  const bool fits =
      holds_positions(&sizes, context, 1) && holds(&boxes, legible_get(context, LEGIBLE_FACT_NODES), 1);
  const legible_status status =
      fits ? legible_set_shapes(context, sizes.buf, boxes.buf) : LEGIBLE_BAD_ARGUMENT;
  PyBuffer_Release(&sizes);
  PyBuffer_Release(&boxes);
  return none_or_raise(status, context);
}

/* Points `*text` at the next of some texts that each end with a NUL, or at NULL if that is empty. */
static void take_text(const char **text, const char **next, const char *end) {
  *text = *next < end && **next ? *next : NULL;
  *next += *next < end ? strlen(*next) + 1 : 0;
}

/* The arrays are of the library's structures, whose pointers to their texts are set here. */
static PyObject *set_diagram(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_context *context;
  Py_buffer groups, members, labels;
  PyObject *texts;
  if (!PyArg_ParseTuple(arguments, "O&w*y*w*S", to_context, &context, &groups, &members, &labels, &texts))
    return NULL;
  const legible_diagram given = {(size_t)groups.len / sizeof(legible_group), groups.buf, members.buf,
                                 (size_t)labels.len / sizeof(legible_label), labels.buf};
  const char *next = PyBytes_AS_STRING(texts);
  const char *end = next + PyBytes_GET_SIZE(texts);
  for (size_t i = 0; i < given.group_count; i++) take_text(&((legible_group *)groups.buf)[i].id, &next, end);
  for (size_t i = 0; i < given.label_count; i++)
    take_text(&((legible_label *)labels.buf)[i].text, &next, end);
  const bool fits = holds(&members, legible_get(context, LEGIBLE_FACT_NODES), sizeof(uint32_t));
  const legible_status status = fits ? legible_set_diagram(context, &given) : LEGIBLE_BAD_ARGUMENT;
  PyBuffer_Release(&groups);
  PyBuffer_Release(&members);
  PyBuffer_Release(&labels);
  return none_or_raise(status, context);
}

static PyObject *fact(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_context *context;
  int which;
  if (!PyArg_ParseTuple(arguments, "O&i", to_context, &context, &which)) return NULL;
  return PyFloat_FromDouble(legible_get(context, (legible_fact)which));
}

static PyObject *edges(PyObject *module, PyObject *capsule) {
  (void)module;
  legible_context *context;
  if (!to_context(capsule, &context)) return NULL;
  const double count = legible_edges(context) ? legible_get(context, LEGIBLE_FACT_EDGES) : 0;
  return PyBytes_FromStringAndSize((const char *)legible_edges(context),
                                   (Py_ssize_t)(count * 2 * sizeof(uint32_t)));
}

PyMethodDef context_functions[] = {{"create", create, METH_NOARGS},
                                   {"set_option", set_option, METH_VARARGS},
                                   {"set_metrics", set_metrics, METH_VARARGS},
                                   {"set_gpus", set_gpus, METH_VARARGS},
                                   {"gpu_name", gpu_name, METH_VARARGS},
                                   {"set_graph", set_graph, METH_VARARGS},
                                   {"set_radii", set_radii, METH_VARARGS},
                                   {"set_lengths", set_lengths, METH_VARARGS},
                                   {"set_shapes", set_shapes, METH_VARARGS},
                                   {"set_diagram", set_diagram, METH_VARARGS},
                                   {"fact", fact, METH_VARARGS},
                                   {"edges", edges, METH_O},
                                   {NULL}};
