# The GPU back end, as objects for the library. The tests also compile `cuda_sources` for the host.

set(kernels
  fans.cu merge_sort.cu occlusion.cu pairs.cu steps.cu stress.cu strips.cu zone_lists.cu
  exact/each_edge.cu exact/endpoints.cu exact/exact.cu exact/nearby.cu exact/site_pairs.cu
  exact/slabs.cu exact/slopes.cu small/small_steps.cu space/edges_through.cu space/neighbourhoods.cu space/tree.cu)
set(sources ${kernels} thrust_steps.cu backend.cpp compute.cpp failure.cpp memory.cpp nccl.cpp
  small/small_layouts.cpp threads.cpp)
list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set(cuda_sources ${sources} PARENT_SCOPE)

if(NOT HAVE_CUDA)
  add_library(legible_gpu OBJECT absent.c)
  return()
endif()

add_library(legible_gpu OBJECT ${sources} nccl_library.cpp)
set_source_files_properties(nccl_library.cpp PROPERTIES COMPILE_DEFINITIONS LEGIBLE_LOADS_NCCL=$<BOOL:${LEGIBLE_NCCL}>)
target_include_directories(legible_gpu SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
list(TRANSFORM CMAKE_CUDA_ARCHITECTURES REPLACE "^([0-9]+)-virtual$" "compute_\\1" OUTPUT_VARIABLE targets)
list(TRANSFORM targets REPLACE "^([0-9]+)(-real)?$" "sm_\\1")
list(JOIN targets " " targets)
set_source_files_properties(backend.cpp PROPERTIES COMPILE_DEFINITIONS
  "LEGIBLE_TOOLKIT=\"CUDA ${CUDAToolkit_VERSION_MAJOR}.${CUDAToolkit_VERSION_MINOR} for ${targets}\"")
# The static runtime finds the driver at run time, so the program starts where there is none.
set(gpu_libraries CUDA::cudart_static stdc++ ${CMAKE_DL_LIBS} PARENT_SCOPE)

set(flags --extended-lambda --fmad=false -Xcompiler=-ffp-contract=off,-Wall,-Wextra,-Wno-missing-field-initializers)
if(LEGIBLE_WERROR)
  list(APPEND flags --Werror=all-warnings -Xcompiler=-Werror)
  # A spill in our own kernels is an error too. Thrust's are Thrust's affair.
  set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS -Xptxas=--warn-on-spills,--warning-as-error)
endif()
target_compile_options(legible_gpu PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${flags}>")
