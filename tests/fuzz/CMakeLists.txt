# `xml` is GEXF and GraphML; `tables` is edge lists, node tables and Matrix Market. DOT's parser is cgraph's.
foreach(format json xml gml pajek tables)
  add_executable(fuzz-${format} fuzz.c)
  target_compile_definitions(fuzz-${format} PRIVATE FORMAT="${format}")
  target_link_options(fuzz-${format} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz-${format} PRIVATE legible_static)
endforeach()
