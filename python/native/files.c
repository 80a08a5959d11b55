/* Reads a layout from files, and gives Python its arrays. */
#include "native.h"

#include <sys/stat.h>

static const char *layout_note(const void *layout, size_t i) {
  return legible_layout_note(layout, i);
}

static const char *layout_id(const void *layout, size_t i) {
  return legible_layout_id(layout, i);
}

/* As an errno. */
static int why_unreadable(const char *path) {
  struct stat about;
  if (stat(path, &about) != 0 || access(path, R_OK) != 0) return errno;
  return S_ISDIR(about.st_mode) ? EISDIR : EIO;
}

/* The library says only that the file could not be read. Given the cause, Python picks the kind of OSError,
 * and adds the path to its message. */
static PyObject *raise_for_file(legible_status status, const char *path, const char *error) {
  if (status != LEGIBLE_IO_ERROR) {
    char message[1024];
    snprintf(message, sizeof message, "%s: %s", path, error);
    return raise_status(status, message);
  }
  const int cause = why_unreadable(path);
  PyObject *raised =
      PyObject_CallFunction(PyExc_OSError, "iNN", cause, text_of(error), PyUnicode_DecodeFSDefault(path));
  if (raised) PyErr_SetObject((PyObject *)Py_TYPE(raised), raised);
  Py_XDECREF(raised);
  return NULL;
}

/* The routes' starts and points, and the nodes' sizes and boxes. Each is empty if the layout has none. */
static PyObject *drawing_of(const legible_layout *layout) {
  const size_t *starts = legible_layout_route_starts(layout);
  const size_t m = legible_layout_edge_count(layout);
  const size_t shapes = legible_layout_sizes(layout) ? legible_layout_node_count(layout) : 0;
  return Py_BuildValue(
      "NNNN", bytes_of(starts, starts ? (m + 1) * sizeof *starts : 0),
      bytes_of(legible_layout_route_points(layout), starts ? 2 * starts[m] * sizeof(double) : 0),
      bytes_of(legible_layout_sizes(layout), 2 * shapes * sizeof(double)),
      bytes_of(legible_layout_boxes(layout), shapes));
}

static const char *diagram_text(const void *diagram, size_t i) {
  const legible_diagram *d = diagram;
  if (i < d->group_count) return d->groups[i].id;
  const size_t label = i - d->group_count;
  return label < d->label_count ? d->labels[label].text : NULL;
}

/* The groups, each node's group, the labels, and the texts of the groups and then of the labels. */
static PyObject *diagram_of(const legible_layout *layout) {
  const legible_diagram *d = legible_layout_diagram(layout);
  return Py_BuildValue(
      "NNNN", bytes_of(d->groups, d->group_count * sizeof *d->groups),
      bytes_of(d->group_of, d->group_of ? legible_layout_node_count(layout) * sizeof *d->group_of : 0),
      bytes_of(d->labels, d->label_count * sizeof *d->labels), texts_of(diagram_text, d));
}

static PyObject *read_into(legible_layout *layout, const char *path, const char *nodes, PyObject *options) {
  legible_status status = legible_layout_set(layout, "spelling", "keywords");
  PyObject *key, *value;
  for (Py_ssize_t at = 0; status == LEGIBLE_OK && PyDict_Next(options, &at, &key, &value);) {
    const char *name = PyUnicode_AsUTF8(key);
    const char *text = name ? PyUnicode_AsUTF8(value) : NULL;
    status = text ? legible_layout_set(layout, name, text) : LEGIBLE_BAD_ARGUMENT;
  }
  if (status != LEGIBLE_OK) return raise_status(status, legible_layout_error(layout));

  avoid_lost_threads();
  PyThreadState *thread = PyEval_SaveThread();
  status = nodes ? legible_layout_read_edges(layout, path) : legible_layout_read(layout, path);
  PyEval_RestoreThread(thread);
  PyObject *edge_notes = texts_of(layout_note, nodes ? layout : NULL);
  if (status == LEGIBLE_OK && nodes) {
    thread = PyEval_SaveThread();
    status = legible_layout_read_nodes(layout, nodes);
    PyEval_RestoreThread(thread);
  }
  if (status != LEGIBLE_OK) {
    const char *blamed = legible_layout_error_path(layout);
    Py_XDECREF(edge_notes);
    return raise_for_file(status, blamed ? blamed : path, legible_layout_error(layout));
  }
  const size_t n = legible_layout_node_count(layout);
  const size_t m = legible_layout_edge_count(layout);
  return Py_BuildValue("NNNNNNIiNNN", bytes_of(legible_layout_positions(layout), 2 * n * sizeof(double)),
                       bytes_of(legible_layout_ends(layout), 2 * m * sizeof(uint32_t)),
                       bytes_of(legible_layout_radii(layout), n * sizeof(double)),
                       texts_of(layout_id, layout), drawing_of(layout), diagram_of(layout),
                       legible_layout_traits(layout), (int)legible_layout_y_axis(layout),
                       text_of(legible_layout_read_as(layout)), edge_notes, texts_of(layout_note, layout));
}

static PyObject *read_layout(PyObject *module, PyObject *arguments) {
  (void)module;
  const char *path, *nodes;
  PyObject *options;
  if (!PyArg_ParseTuple(arguments, "yyO!", &path, &nodes, &PyDict_Type, &options)) return NULL;
  legible_layout *layout = legible_layout_create();
  PyObject *read = layout ? read_into(layout, path, *nodes ? nodes : NULL, options) : PyErr_NoMemory();
  legible_layout_destroy(layout);
  return read;
}

PyMethodDef file_functions[] = {{"read", read_layout, METH_VARARGS}, {NULL}};
