# `tables` is edge lists, adjacency lists and matrices, node tables and Matrix Market.
# `path` is the path data of SVG.
foreach(format json path dot plain gexf graphml svg gml pajek tables dimacs metis npy gzip)
  add_executable(fuzz-${format} fuzz.c)
  target_compile_definitions(fuzz-${format} PRIVATE FORMAT="${format}")
  target_link_options(fuzz-${format} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz-${format} PRIVATE legible_static)
endforeach()
