/* Defines the module and its shared helpers, and gives Python the tables of metrics and options. */
#include "native.h"

static PyObject *exception_for(legible_status status) {
  if (status == LEGIBLE_BAD_ARGUMENT || status == LEGIBLE_BAD_INPUT) return PyExc_ValueError;
  if (status == LEGIBLE_NO_MEMORY) return PyExc_MemoryError;
  if (status == LEGIBLE_IO_ERROR) return PyExc_OSError;
  return PyExc_RuntimeError;
}

PyObject *raise_status(legible_status status, const char *message) {
  if (PyErr_Occurred()) return NULL; /* a signal's handler raised, and that cancelled the call */
  return PyErr_Format(exception_for(status), "%s", message);
}

PyObject *none_or_raise(legible_status status, const legible_context *context) {
  return status == LEGIBLE_OK ? Py_NewRef(Py_None) : raise_status(status, legible_error(context));
}

PyObject *text_of(const char *text) {
  return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace");
}

void append(PyObject **list, PyObject *item) {
  if (!item || PyList_Append(*list, item) < 0) Py_CLEAR(*list);
  Py_XDECREF(item);
}

PyObject *texts_of(const char *(*item)(const void *, size_t), const void *source) {
  PyObject *list = PyList_New(0);
  for (size_t i = 0; list && item(source, i); i++) append(&list, text_of(item(source, i)));
  return list;
}

const char **text_array(PyObject *tuple) {
  const Py_ssize_t count = PyTuple_GET_SIZE(tuple);
  const char **texts = PyMem_Calloc((size_t)count + 1, sizeof *texts);
  if (!texts) return (const char **)PyErr_NoMemory();
  for (Py_ssize_t i = 0; i < count; i++) {
    texts[i] = PyBytes_AsString(PyTuple_GET_ITEM(tuple, i));
    if (!texts[i]) {
      PyMem_Free((void *)texts);
      return NULL;
    }
  }
  return texts;
}

PyObject *bytes_of(const void *items, size_t size) {
  return PyByteArray_FromStringAndSize(items, (Py_ssize_t)size);
}

bool holds(const Py_buffer *buffer, double count, size_t size) {
  if ((double)buffer->len == count * (double)size) return true;
  PyErr_SetString(PyExc_ValueError, "an array does not have the graph's size");
  return false;
}

bool holds_positions(const Py_buffer *xy, const legible_context *context, Py_ssize_t layouts) {
  return holds(xy, (double)layouts * legible_get(context, LEGIBLE_FACT_NODES), 2 * sizeof(double));
}

/* ---- Long calls ---- */

static int watch(double done, void *user) {
  long_call *call = user;
  PyEval_RestoreThread(call->thread);
  int raised = PyErr_CheckSignals();
  while (!raised && call->gives_notes && time(NULL) > call->began + 1 &&
         legible_note(call->context, call->notes_given))
    raised = PyErr_WarnEx(PyExc_UserWarning, legible_note(call->context, call->notes_given++), 2);
  if (!raised && call->progress != Py_None) {
    PyObject *answer = PyObject_CallFunction(call->progress, "d", done);
    raised = !answer;
    Py_XDECREF(answer);
  }
  call->thread = PyEval_SaveThread();
  return raised;
}

void begin_call(long_call *call) {
  call->began = time(NULL);
  legible_set_progress(call->context, watch, call);
  avoid_lost_threads();
  call->thread = PyEval_SaveThread();
}

void end_call(long_call *call) {
  PyEval_RestoreThread(call->thread);
  legible_set_progress(call->context, NULL, NULL);
}

/* ---- The library's tables ---- */

static PyObject *version(PyObject *module, PyObject *unused) {
  (void)module;
  (void)unused;
  return text_of(legible_version());
}

static const char *built_part(const void *unused, size_t index) {
  (void)unused;
  return legible_built_with(index);
}

static PyObject *built_with(PyObject *module, PyObject *unused) {
  (void)module;
  return texts_of(built_part, unused);
}

static PyObject *metric_table(PyObject *module, PyObject *unused) {
  (void)module;
  (void)unused;
  PyObject *rows = PyList_New(0);
  for (legible_metric metric = 0; rows && legible_about_metric(metric); metric++) {
    const legible_metric_info *about = legible_about_metric(metric);
    append(&rows, Py_BuildValue("siiiii", about->key, about->is_default, about->is_for_diagrams,
                                (int)(LEGIBLE_DIAGRAM_METRICS >> metric & 1), about->needs_lengths,
                                about->lower_is_better));
  }
  return rows;
}

static const char *choice_at(const void *choices, size_t index) {
  return choices ? ((const char *const *)choices)[index] : NULL;
}

static PyObject *option_table(PyObject *module, PyObject *unused) {
  (void)module;
  (void)unused;
  PyObject *rows = PyList_New(0);
  for (size_t i = 0; rows && legible_about_option(i); i++) {
    const legible_option_info *about = legible_about_option(i);
    append(&rows,
           Py_BuildValue("siiizNdd", about->name, (int)about->kind, about->option, about->is_for_reading,
                         about->section, texts_of(choice_at, about->choices), about->least, about->usual));
  }
  return rows;
}

static PyObject *implies_as_drawn(PyObject *module, PyObject *arguments) {
  (void)module;
  unsigned long long metrics;
  if (!PyArg_ParseTuple(arguments, "K", &metrics)) return NULL;
  return PyBool_FromLong(legible_implies_as_drawn(metrics));
}

static bool add_constants(PyObject *module) {
#define CONSTANT(name) \
  { #name, LEGIBLE_##name }
  static const struct {
    const char *name;
    int value;
  } constants[] = {CONSTANT(TAKES_NUMBER),     CONSTANT(TAKES_WHOLE_NUMBER),
                   CONSTANT(TAKES_CHOICE),     CONSTANT(TAKES_NOTHING),
                   CONSTANT(TAKES_TEXT),       CONSTANT(FACT_EDGES),
                   CONSTANT(FACT_RADIUS),      CONSTANT(FACT_ESTIMATED_LABELS),
                   CONSTANT(READ_AS_DRAWN),    CONSTANT(IS_PICTURE),
                   CONSTANT(IS_UNDIRECTED),    CONSTANT(ORDER_GIVEN),
                   CONSTANT(ORDER_ONE_LATER),  CONSTANT(ORDER_ONE_EARLIER),
                   CONSTANT(ORDER_FIRST_SEEN), CONSTANT(ORDER_FIRST_SEEN_BY_COLUMN),
                   CONSTANT(ORDER_AS_TEXT),    CONSTANT(STUDY_MEAN),
                   CONSTANT(STUDY_SD),         CONSTANT(STUDY_ACCURACY),
                   CONSTANT(STUDY_MEAN_RANK)};
#undef CONSTANT
  for (size_t i = 0; i < sizeof constants / sizeof constants[0]; i++)
    if (PyModule_AddIntConstant(module, constants[i].name, constants[i].value) < 0) return false;
  return true;
}

/* Each key that metrics() or a tracker can give, and whether it is an integer. */
static PyObject *score_keys(PyObject *module, PyObject *unused) {
  (void)module;
  (void)unused;
  PyObject *rows = PyList_New(0);
  for (legible_metric metric = 0; rows && legible_about_metric(metric); metric++) {
    const legible_metric_info *about = legible_about_metric(metric);
    append(&rows, Py_BuildValue("si", about->key, about->is_count));
    if (rows && about->can_be_sampled)
      append(&rows, Py_BuildValue("Ni", PyUnicode_FromFormat("%s_standard_error", about->key), 0));
  }
  if (rows) append(&rows, Py_BuildValue("si", "most_crossed_edges", 1));
  return rows;
}

PyMODINIT_FUNC PyInit__native(void) {
  static PyMethodDef functions[] = {{"version", version, METH_NOARGS},
                                    {"built_with", built_with, METH_NOARGS},
                                    {"metric_table", metric_table, METH_NOARGS},
                                    {"option_table", option_table, METH_NOARGS},
                                    {"implies_as_drawn", implies_as_drawn, METH_VARARGS},
                                    {"score_keys", score_keys, METH_NOARGS},
                                    {NULL}};
  static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "legible._native", NULL, 0, functions};
  PyMethodDef *const parts[] = {context_functions, score_functions,   detail_functions, file_functions,
                                fork_functions,    tracker_functions, study_functions};
  PyObject *module = PyModule_Create(&definition);
  for (size_t i = 0; module && i < sizeof parts / sizeof parts[0]; i++)
    if (PyModule_AddFunctions(module, parts[i]) < 0) Py_CLEAR(module);
  if (module && !add_constants(module)) Py_CLEAR(module);
  return module;
}
