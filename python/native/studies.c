/* Sums up the scores of a study. */
#include "native.h"

#define STUDY "legible.study"

static void destroy_study(PyObject *capsule) {
  legible_study_destroy(PyCapsule_GetPointer(capsule, STUDY));
}

static int to_study(PyObject *capsule, void *study) {
  legible_study **found = study;
  *found = PyCapsule_GetPointer(capsule, STUDY);
  return *found != NULL;
}

/* The names are tuples of bytes. */
static PyObject *create_study(PyObject *module, PyObject *arguments) {
  (void)module;
  PyObject *graphs, *methods;
  if (!PyArg_ParseTuple(arguments, "O!O!", &PyTuple_Type, &graphs, &PyTuple_Type, &methods)) return NULL;
  const char **of_graphs = text_array(graphs);
  const char **of_methods = of_graphs ? text_array(methods) : NULL;
  legible_study *study = NULL;
  if (of_methods)
    study = legible_study_create((size_t)PyTuple_GET_SIZE(graphs), of_graphs,
                                 (size_t)PyTuple_GET_SIZE(methods), of_methods);
  PyMem_Free((void *)of_graphs);
  PyMem_Free((void *)of_methods);
  if (!study) return raise_status(LEGIBLE_NO_MEMORY, "out of memory");
  PyObject *capsule = PyCapsule_New(study, STUDY, destroy_study);
  if (!capsule) legible_study_destroy(study);
  return capsule;
}

/* Selects one layout of the context's last batch, and adds its scores as a run. */
static PyObject *add_to_study(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_study *study;
  legible_context *context;
  Py_ssize_t layout, graph, method;
  if (!PyArg_ParseTuple(arguments, "O&O&nnn", to_study, &study, to_context, &context, &layout, &graph,
                        &method))
    return NULL;
  legible_status status = legible_select(context, (size_t)layout);
  for (legible_metric metric = 0; status == LEGIBLE_OK && legible_about_metric(metric); metric++)
    status = legible_study_add(study, metric, (size_t)graph, (size_t)method, legible_value(context, metric),
                               legible_accuracy_of(context, metric));
  return status == LEGIBLE_OK ? Py_NewRef(Py_None) : raise_status(status, legible_status_text(status));
}

static PyObject *study_statistic(PyObject *module, PyObject *arguments) {
  (void)module;
  legible_study *study;
  int metric, statistic;
  Py_ssize_t graph, method;
  if (!PyArg_ParseTuple(arguments, "O&inni", to_study, &study, &metric, &graph, &method, &statistic))
    return NULL;
  return PyFloat_FromDouble(legible_study_get(study, (legible_metric)metric, (size_t)graph, (size_t)method,
                                              (legible_statistic)statistic));
}

static const char *accuracy_at(const void *unused, size_t index) {
  (void)unused;
  return legible_accuracy_name((legible_accuracy)index);
}

static PyObject *accuracy_names(PyObject *module, PyObject *unused) {
  (void)module;
  return texts_of(accuracy_at, unused);
}

static PyObject *study_html(PyObject *module, PyObject *capsule) {
  (void)module;
  legible_study *study;
  if (!to_study(capsule, &study)) return NULL;
  const char *page = legible_study_html(study);
  return page ? text_of(page) : PyErr_NoMemory();
}

PyMethodDef study_functions[] = {{"create_study", create_study, METH_VARARGS},
                                 {"add_to_study", add_to_study, METH_VARARGS},
                                 {"study_statistic", study_statistic, METH_VARARGS},
                                 {"accuracy_names", accuracy_names, METH_NOARGS},
                                 {"study_html", study_html, METH_O},
                                 {NULL}};
