add_executable(legible-generate generate.c shapes.c)
target_link_libraries(legible-generate PRIVATE m)

add_executable(legible-probe probe.c shares.c)
target_link_libraries(legible-probe PRIVATE legible_static)

add_library(gpu_times OBJECT kit/starts.c kit/times.c kit/workload.c shapes.c)
target_include_directories(gpu_times PRIVATE .)
target_link_libraries(gpu_times PUBLIC m $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_C>)
add_executable(legible-gpu-times)
target_link_libraries(legible-gpu-times PRIVATE gpu_times legible_static)
if(TARGET legible_emulated) # for the test of the kit
  add_executable(emulated-gpu-times)
  target_link_libraries(emulated-gpu-times PRIVATE gpu_times legible_emulated)
endif()

enable_language(CXX)
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
set(CGAL_DATA_DIR .)
find_package(CGAL QUIET)
if(CGAL_FOUND)
  add_executable(cgal-count cgal_count.cpp)
  target_link_libraries(cgal-count PRIVATE CGAL::CGAL)
endif()
