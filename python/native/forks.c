/* A child of fork() would wait for ever on OpenMP threads that it does not have, so the parent ends them
 * first. The libgomp that PyTorch 2.5 and 2.6 bring cannot, and there the child uses one thread. */
#include "native.h"

#ifdef _OPENMP
#include <dlfcn.h>
#include <omp.h>
#endif

static bool has_lost_threads; /* guarded by the GIL */

typedef int pause_function(int kind);

/* NULL if OpenMP lacks it. Linking it would keep the module from loading there. A process may have several
 * copies of OpenMP, so this looks in the one that has the functions which the library calls. */
static pause_function *find_pause(void) {
  pause_function *found = NULL;
#ifdef _OPENMP
  int (*const called)(void) = omp_get_thread_num;
  void *address;
  Dl_info owner;
  memcpy((void *)&address, (const void *)&called, sizeof address);
  void *library = dladdr(address, &owner) ? dlopen(owner.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
  if (!library) return NULL;
  address = dlsym(library, "omp_pause_resource_all");
  memcpy((void *)&found, (void *)&address, sizeof found);
  (void)dlclose(library); /* it stays loaded for the module */
#endif
  return found;
}

static PyObject *before_fork(PyObject *module, PyObject *unused) {
  (void)module;
  (void)unused;
  enum { SOFT = 1 }; /* after a hard pause, LLVM's runtime aborts the child */
  pause_function *pause_all = find_pause();
  if (pause_all) (void)pause_all(SOFT); /* fails only where there is nothing to release */
  Py_RETURN_NONE;
}

static PyObject *after_fork_in_child(PyObject *module, PyObject *unused) {
  (void)module;
  (void)unused;
  has_lost_threads = !find_pause();
  Py_RETURN_NONE;
}

/* This also holds for PyTorch's loops, so it is left until the child calls the library. */
void avoid_lost_threads(void) {
  if (!has_lost_threads) return;
#ifdef _OPENMP
  omp_set_max_active_levels(0);
#endif
}

PyMethodDef fork_functions[] = {{"before_fork", before_fork, METH_NOARGS},
                                {"after_fork_in_child", after_fork_in_child, METH_NOARGS},
                                {NULL}};
