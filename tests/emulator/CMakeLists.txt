# The unchanged sources of cuda/, compiled for the host against the executor.

add_library(emulator STATIC executor.cpp fiber.cpp nccl_double.cpp runtime.cpp)
target_include_directories(emulator PUBLIC . include)
target_compile_options(emulator PRIVATE -fcf-protection=none)

# A .cu file is compiled through a wrapper, since CMake would hand it to nvcc. Joined, the kernels share one.
set(wrappers ${cuda_sources})
list(FILTER wrappers INCLUDE REGEX "[.]cpp$")
list(FILTER cuda_sources INCLUDE REGEX "[.]cu$")
foreach(source ${cuda_sources})
  cmake_path(GET source STEM name)
  if(LEGIBLE_JOIN_TESTS AND NOT name STREQUAL thrust_steps)
    set(name kernels)
  endif()
  string(APPEND ${name}_includes "#include \"${source}\"\n")
  list(APPEND names ${name})
endforeach()
list(REMOVE_DUPLICATES names)
foreach(name ${names})
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "${${name}_includes}")
  list(APPEND wrappers ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
endforeach()
# Thrust's host system binds a reference to null, to dispatch on its type.
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/thrust_steps.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=null)
add_library(emulated_gpu OBJECT ${wrappers})
target_link_libraries(emulated_gpu PRIVATE emulator)
target_include_directories(emulated_gpu SYSTEM PRIVATE ${THRUST_INCLUDE_DIR})
target_compile_definitions(emulated_gpu PRIVATE "LEGIBLE_TOOLKIT=\"CUDA emulated on the CPU\""
  THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP
  CCCL_DISABLE_FP16_SUPPORT) # whose header would bring in the real runtime

add_legible_library(legible_emulated STATIC emulated_gpu emulator)
