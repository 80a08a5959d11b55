# The GPU back end, as objects for the library. The tests also compile `cuda_sources` for the host.

set(kernels
  band_lists.cu fans.cu merge_sort.cu occlusion.cu pairs.cu steps.cu stress.cu strips.cu
  exact/each_edge.cu exact/endpoints.cu exact/exact.cu exact/nearby.cu exact/site_pairs.cu
  exact/slabs.cu exact/slopes.cu space/edges_through.cu space/neighbourhoods.cu space/tree.cu)
set(sources ${kernels} thrust_steps.cu backend.cpp failure.cpp memory.cpp threads.cpp)
list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set(cuda_sources ${sources} ${CMAKE_CURRENT_SOURCE_DIR}/nccl.cpp PARENT_SCOPE)

if(NOT HAVE_CUDA)
  add_library(legible_gpu OBJECT absent.c absent_nccl.c)
  return()
endif()

add_library(legible_gpu OBJECT ${sources})
target_include_directories(legible_gpu SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
# The static runtime finds the driver at run time, so the program starts where there is none.
set(libraries CUDA::cudart_static stdc++)
if(HAVE_NCCL)
  target_sources(legible_gpu PRIVATE nccl.cpp)
  target_include_directories(legible_gpu SYSTEM PRIVATE ${NCCL_INCLUDE_DIR})
  list(APPEND libraries ${NCCL_LIBRARY})
else()
  target_sources(legible_gpu PRIVATE absent_nccl.c)
endif()
set(gpu_libraries ${libraries} PARENT_SCOPE)

set(flags --extended-lambda --fmad=false -Xcompiler=-ffp-contract=off,-Wall,-Wextra,-Wno-missing-field-initializers)
if(LEGIBLE_WERROR)
  list(APPEND flags --Werror=all-warnings -Xcompiler=-Werror)
  # A spill in our own kernels is an error too. Thrust's are Thrust's affair.
  set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS -Xptxas=--warn-on-spills,--warning-as-error)
endif()
target_compile_options(legible_gpu PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${flags}>")
