/* Reads a layout from files, and lends Python what the readers know about tables. */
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
  const uint8_t *is_rough = legible_layout_looks(layout)->is_rough;
  return Py_BuildValue(
      "NNNNN", bytes_of(starts, starts ? (m + 1) * sizeof *starts : 0),
      bytes_of(legible_layout_route_points(layout), starts ? 2 * starts[m] * sizeof(double) : 0),
      bytes_of(legible_layout_sizes(layout), 2 * shapes * sizeof(double)),
      bytes_of(legible_layout_boxes(layout), shapes), bytes_of(is_rough, is_rough ? shapes : 0));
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

static legible_status set_options(legible_layout *layout, PyObject *options) {
  legible_status status = legible_layout_set(layout, "spelling", "keywords");
  PyObject *key, *value;
  for (Py_ssize_t at = 0; status == LEGIBLE_OK && PyDict_Next(options, &at, &key, &value);) {
    const char *name = PyUnicode_AsUTF8(key);
    const char *text = name ? PyUnicode_AsUTF8(value) : NULL;
    status = text ? legible_layout_set(layout, name, text) : LEGIBLE_BAD_ARGUMENT;
  }
  return status;
}

static PyObject *read_into(legible_layout *layout, const char *path, const char *nodes, PyObject *options) {
  legible_status status = set_options(layout, options);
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
  const double *lengths = legible_layout_lengths(layout);
  return Py_BuildValue("NNNNNNNIiNNN", bytes_of(legible_layout_positions(layout), 2 * n * sizeof(double)),
                       bytes_of(legible_layout_ends(layout), 2 * m * sizeof(uint32_t)),
                       bytes_of(legible_layout_radii(layout), n * sizeof(double)),
                       lengths ? bytes_of(lengths, m * sizeof *lengths) : Py_NewRef(Py_None),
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

static PyObject *find_column(PyObject *module, PyObject *arguments) {
  (void)module;
  const char *option;
  PyObject *list, *options;
  if (!PyArg_ParseTuple(arguments, "sO!O!", &option, &PyList_Type, &list, &PyDict_Type, &options))
    return NULL;
  const size_t count = (size_t)PyList_GET_SIZE(list);
  const char **headings = PyMem_Calloc(count + 1, sizeof *headings);
  legible_layout *layout = legible_layout_create();
  legible_status status = headings && layout ? set_options(layout, options) : LEGIBLE_NO_MEMORY;
  for (size_t i = 0; status == LEGIBLE_OK && i < count; i++) {
    headings[i] = PyUnicode_AsUTF8(PyList_GET_ITEM(list, (Py_ssize_t)i));
    if (!headings[i]) status = LEGIBLE_BAD_ARGUMENT;
  }
  size_t column = count;
  if (status == LEGIBLE_OK) status = legible_layout_column(layout, option, headings, count, &column);
  PyObject *found =
      status == LEGIBLE_OK ? PyLong_FromSize_t(column) : raise_status(status, legible_layout_error(layout));
  legible_layout_destroy(layout);
  PyMem_Free((void *)headings);
  return found;
}

static PyObject *test_order(PyObject *module, PyObject *arguments) {
  (void)module;
  Py_buffer xy, ends, rows;
  int order;
  if (!PyArg_ParseTuple(arguments, "y*y*iy*", &xy, &ends, &order, &rows)) return NULL;
  const size_t node_count = (size_t)xy.len / (2 * sizeof(double));
  const size_t edge_count = (size_t)ends.len / (2 * sizeof(uint32_t));
  double ratio = 1;
  legible_status status = LEGIBLE_BAD_ARGUMENT;
  if (order != LEGIBLE_ORDER_GIVEN || holds(&rows, (double)node_count, sizeof(uint32_t)))
    status =
        legible_test_order(node_count, xy.buf, edge_count, ends.buf, (legible_order)order, rows.buf, &ratio);
  PyBuffer_Release(&xy);
  PyBuffer_Release(&ends);
  PyBuffer_Release(&rows);
  return status == LEGIBLE_OK ? PyFloat_FromDouble(ratio)
                              : raise_status(status, "the order cannot be tested");
}

PyMethodDef file_functions[] = {{"read", read_layout, METH_VARARGS},
                                {"find_column", find_column, METH_VARARGS},
                                {"test_order", test_order, METH_VARARGS},
                                {NULL}};
