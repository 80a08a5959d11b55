#include "nccl_library.hpp"

#include <dlfcn.h>

namespace legible {
namespace {

constexpr int OLDEST_NCCL = 21900;  // before 2.19, an abort could hang (NVIDIA/nccl issue 992)

[[noreturn]] void refuse_nccl(const std::string &why) {
  throw failure{LEGIBLE_GPU_ERROR, "NCCL cannot be loaded: " + why};
}

template <class Function>
void find_function(void *library, const char *name, Function *&function) {
  function = reinterpret_cast<Function *>(dlsym(library, name));
  if (!function) refuse_nccl(std::string("it has no ") + name);
}

void check_version(void *library) {
  int (*get_version)(int *) = nullptr;
  int version = 0;
  find_function(library, "ncclGetVersion", get_version);
  if (get_version(&version) != NCCL_SUCCESS || version < OLDEST_NCCL)
    refuse_nccl("the copy that was found is older than 2.19");
}

}  // namespace

nccl_library load_nccl(const char *file) {
  if (!LEGIBLE_LOADS_NCCL) refuse_nccl("this build of legible has LEGIBLE_NCCL=OFF");
  void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
  if (!library) refuse_nccl(std::string(dlerror()) + "; put its folder in LD_LIBRARY_PATH");
  check_version(library);
  nccl_library found = {};
#define FIND(function) find_function(library, #function, found.function)
  FIND(ncclGetErrorString);
  FIND(ncclGetUniqueId);
  FIND(ncclCommInitRankConfig);
  FIND(ncclCommGetAsyncError);
  FIND(ncclAllReduce);
  FIND(ncclCommAbort);
  FIND(ncclCommDestroy);
#undef FIND
  return found;
}

}  // namespace legible
