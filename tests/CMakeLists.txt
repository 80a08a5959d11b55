option(LEGIBLE_JOIN_TESTS "Compile each suite as one file: faster from nothing, and slower after an edit" OFF)

include(GoogleTest)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_library(test_support STATIC support/drawing.cpp support/reference.cpp
  support/routed.cpp support/shell.cpp)
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC GTest::gmock GTest::gtest_main PkgConfig::GMP)
target_compile_definitions(test_support PUBLIC
  BUILD_FOLDER="${PROJECT_BINARY_DIR}" SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")

add_executable(native-scores js/native_scores.cpp support/drawing.cpp)
target_include_directories(native-scores PRIVATE .)
target_link_libraries(native-scores PRIVATE legible_static)

add_library(counted_allocations OBJECT support/allocations.cpp)
target_include_directories(counted_allocations PRIVATE .)
target_link_options(counted_allocations INTERFACE
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc,--wrap=strdup)

function(add_suite name)
  cmake_parse_arguments(SUITE "" "" "SOURCES;LIBRARIES" ${ARGN})
  if(LEGIBLE_JOIN_TESTS)
    set(parts ${SUITE_SOURCES})
    list(FILTER parts INCLUDE REGEX "_test[.]cpp$")
    list(REMOVE_ITEM SUITE_SOURCES ${parts})
    list(TRANSFORM parts PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
    set(join ${PROJECT_SOURCE_DIR}/scripts/join)
    add_custom_command(OUTPUT ${name}_joined.cpp COMMAND ${join} ${name}_joined.cpp ${parts} DEPENDS ${join} ${parts} VERBATIM)
    list(PREPEND SUITE_SOURCES ${name}_joined.cpp)
  endif()
  add_executable(${name} ${SUITE_SOURCES})
  target_link_libraries(${name} PRIVATE test_support ${SUITE_LIBRARIES})
  if(LEGIBLE_SANITIZE)
    target_compile_options(${name} PRIVATE -O0) # the tests' own code takes longer to optimise than to run
  else()
    target_compile_options(${name} PRIVATE -O1)
  endif()
  # Tests run side by side, so a thread that spins takes a core from another test. See src/cli/spin.c.
  gtest_discover_tests(${name} TEST_PREFIX ${name}. NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST
    PROPERTIES TIMEOUT 600 ENVIRONMENT GOMP_SPINCOUNT=3000)
endfunction()

add_suite(library
  SOURCES api/api_test.cpp api/details_test.cpp api/graph_test.cpp api/many_test.cpp api/report_test.cpp
          api/tables_test.cpp api/tracker_test.cpp
          cpu/exchange_test.cpp cpu/properties_test.cpp
          cpu/strips_test.cpp cpu/sweep_probe.c cpu/worked_test.cpp
          geometry/angle_test.cpp geometry/predicates_test.cpp
          read/diagrams_test.cpp read/svg_test.cpp read/dot_test.cpp read/formats_test.cpp read/halves_test.cpp read/json_test.cpp
          read/lengths_test.cpp read/number_test.cpp
          read/matches_test.cpp read/readings_test.cpp read/routes_test.cpp read/short_ways_test.cpp read/strangers_test.cpp
          read/table_test.cpp read/text_test.cpp read/writers_test.cpp
  LIBRARIES legible_static counted_allocations)

add_dependencies(library legible)

# Brute force for the metrics beyond the default eight, and for routes. It is slow, so it is no quick test.
add_suite(definitions
  SOURCES cpu/drawn_test.cpp cpu/faults_test.cpp cpu/listing_test.cpp cpu/moves_test.cpp cpu/space_test.cpp cpu/stress_test.cpp
          cpu/weighted_stress_test.cpp support/further.cpp
  LIBRARIES legible_static)

# The command again, for the tests alone: its allocations can be made to fail. It has no CUDA, whose static
# runtime would have its own allocations failed too, and does not survive that.
add_library(no_gpu OBJECT ../cuda/absent.c)
add_legible_library(legible_without_gpu STATIC no_gpu)
add_executable(legible-failing)
target_link_libraries(legible-failing PRIVATE legible_command legible_without_gpu counted_allocations)

# Each release has tests of the command, and a program built with that release's header and today's library.
foreach(release 0.1.0 eb50f03 0.2.0)
  add_executable(release-${release} release/${release}/client.c)
  target_include_directories(release-${release} BEFORE PRIVATE release/${release}/include)
  target_link_libraries(release-${release} PRIVATE legible_shared m)
  list(APPEND release_programs release-${release})
  list(APPEND release_tests release/${release}/command_test.cpp)
endforeach()

add_suite(command SOURCES cli/check_test.cpp cli/command_test.cpp cli/diagrams_test.cpp cli/files_test.cpp cli/study_test.cpp ${release_tests})
add_dependencies(command legible legible-failing ${release_programs})

add_custom_target(quick-tests)
add_dependencies(quick-tests library command)

if(HAVE_CUDA)
  add_suite(real_gpu SOURCES cuda/batch_test.cpp cuda/gpu_test.cpp LIBRARIES legible_static)
  find_path(NCCL_INCLUDE_DIR nccl.h HINTS ${CUDAToolkit_INCLUDE_DIRS})
  find_library(NCCL_LIBRARY nccl HINTS ${CUDAToolkit_LIBRARY_DIR})
  if(LEGIBLE_NCCL AND NCCL_INCLUDE_DIR AND NCCL_LIBRARY)
    add_suite(nccl SOURCES cuda/nccl_test.cpp LIBRARIES legible_static)
    target_include_directories(nccl SYSTEM PRIVATE ${NCCL_INCLUDE_DIR} ${CUDAToolkit_INCLUDE_DIRS})
    target_compile_definitions(nccl PRIVATE NCCL_FILE="${NCCL_LIBRARY}")
  endif()
endif()

# CUDA 13 keeps Thrust under cccl/. Without CUDA, Debian's libthrust-dev serves.
find_path(THRUST_INCLUDE_DIR thrust/sort.h HINTS ${CUDAToolkit_INCLUDE_DIRS} /usr/local/cuda/include PATH_SUFFIXES cccl)
if(THRUST_INCLUDE_DIR)
  add_subdirectory(emulator)
  add_executable(legible-emulated)
  target_link_libraries(legible-emulated PRIVATE legible_command legible_emulated)
  add_suite(emulated
    SOURCES cuda/batch_test.cpp cuda/batch_work_test.cpp cuda/command_test.cpp cuda/emulated_test.cpp
            cuda/executor_test.cpp cuda/gpu_test.cpp cuda/work_test.cpp
    LIBRARIES legible_emulated emulator)
  add_dependencies(emulated legible legible-emulated legible-failing)
else()
  message(STATUS "Thrust was not found, so the CUDA back end will not be tested")
endif()

if(MPI_C_FOUND AND THRUST_INCLUDE_DIR)
  add_executable(mpi-client cluster/client.c)
  target_link_libraries(mpi-client PRIVATE legible_shared MPI::MPI_C)
  add_executable(batch-ranks cluster/batch_ranks.cpp)
  target_compile_options(batch-ranks PRIVATE -O1 -DOMPI_SKIP_MPICXX)
  target_link_libraries(batch-ranks PRIVATE test_support legible_emulated MPI::MPI_C)
  add_suite(cluster SOURCES cluster/cluster_test.cpp)
  target_compile_definitions(cluster PRIVATE MPIEXEC="${MPIEXEC_EXECUTABLE}")
  add_dependencies(cluster legible legible-failing legible-emulated mpi-client batch-ranks)
endif()
