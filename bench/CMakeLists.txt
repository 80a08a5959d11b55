add_executable(legible-generate generate.c)
target_link_libraries(legible-generate PRIVATE m)

add_executable(legible-probe probe.c shares.c)
target_link_libraries(legible-probe PRIVATE legible_static)

enable_language(CXX)
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
set(CGAL_DATA_DIR .)
find_package(CGAL QUIET)
if(CGAL_FOUND)
  add_executable(cgal-count cgal_count.cpp)
  target_link_libraries(cgal-count PRIVATE CGAL::CGAL)
endif()
