# The library without its GPU back end, in parts that the tests can link with another one.

add_library(legible_host OBJECT
  api/check_gpu.c api/context.c api/breakdown.c api/gpus.c api/set_layout.c api/report.c api/routed.c
  api/score.c api/share_gpus.c api/test_order.c api/totals.c api/tracker.c api/workspace.c
  api/many/deal.c api/many/lanes.c api/many/many.c api/many/on_gpus.c
  cluster/group.c
  core/box_tree.c core/details.c core/diagram.c core/drawing.c core/error.c core/graph.c core/graph_list.c core/grouping.c core/hops.c
  core/job.c core/matches.c core/memory.c core/metrics.c
  core/option_table.c core/options.c core/parts.c core/passing.c core/routes.c core/scores.c core/searches.c
  core/source_sums.c core/study.c core/survey.c
  cpu/cpu.c cpu/kd_tree.c cpu/pool.c cpu/fans.c cpu/lengths.c cpu/occlusion.c cpu/order.c cpu/pairs.c cpu/slants.c
  cpu/sort.c cpu/crossings.c cpu/strips/merge.c cpu/strips/strips.c
  cpu/faults/faults.c cpu/faults/list.c cpu/faults/part_tree.c
  cpu/exact/contacts.c cpu/exact/each_edge.c cpu/exact/exact.c cpu/exact/ladder.c cpu/exact/lists.c
  cpu/exact/nearby.c cpu/exact/partition.c cpu/exact/plain_sites.c cpu/exact/queries.c cpu/exact/segments.c
  cpu/exact/sites.c cpu/exact/slab.c
  cpu/listing/listing.c cpu/listing/segment_tree.c
  cpu/moves/node_crossings.c cpu/moves/edge_counts.c cpu/moves/index.c cpu/moves/moves.c
  cpu/space/gabriel.c cpu/space/neighbourhoods.c cpu/space/resolution.c cpu/space/tree.c
  cpu/space/edges_through.c cpu/space/witness.c
  cpu/stress/dijkstra.c cpu/stress/single.c cpu/stress/stress.c cpu/vector/choose.c
  read/layout.c read/nodes_of_layout.c read/read.c
  read/check/check.c
  read/formats/batch.c read/formats/dimacs.c read/formats/formats.c read/formats/gml.c read/formats/input.c read/formats/labels.c
  read/formats/edge_lengths.c
  read/formats/metis.c read/formats/mtx.c read/formats/npy.c read/formats/pajek.c read/formats/quantities.c
  read/formats/reader.c read/formats/unread.c
  read/formats/dot/dot.c read/formats/dot/dot_graph.c read/formats/dot/lexer.c read/formats/dot/tplain.c
  read/formats/dot/hand_over.c read/formats/dot/plain_dot.c read/formats/dot/kept_attributes.c read/formats/dot/label_attributes.c
  read/formats/json/amendments.c read/formats/json/dialects.c read/formats/json/elements.c read/formats/json/elk.c read/formats/json/json.c
  read/formats/json/elk_nodes.c read/formats/json/graphviz_objects.c read/formats/json/measures.c
  read/formats/json/positions.c read/formats/json/plain_json.c read/formats/json/recognise.c read/formats/json/json_routes.c read/formats/json/scan.c
  read/formats/json/find_lists.c read/formats/json/json_labels.c read/formats/json/lookup.c read/formats/json/styles.c read/formats/json/walk.c
  read/formats/routes/sketch.c read/formats/routes/splines.c read/formats/routes/svg.c
  read/formats/svg/strokes.c read/formats/svg/d2.c read/formats/svg/graphviz.c read/formats/svg/items.c
  read/formats/svg/nearest_ends.c read/formats/svg/transforms.c read/formats/svg/viewport.c read/formats/svg/css.c
  read/formats/svg/mermaid.c read/formats/svg/svg_geometry.c read/formats/svg/texts.c read/formats/svg/svg_walk.c
  read/formats/table/adjacency.c read/formats/table/edges.c read/formats/table/nodes.c read/formats/table/rows.c
  read/formats/table/table.c
  read/formats/xml/gexf.c read/formats/xml/graphml.c read/formats/xml/plain_xml.c read/formats/xml/ports.c read/formats/xml/xml.c
  read/join/arrays.c read/join/groups_and_labels.c read/join/edge_readings.c read/join/ends.c read/join/flatten.c read/join/join.c
  read/join/node_readings.c read/join/orders.c read/join/random.c read/join/rivals.c
  read/text/decode.c read/text/entities.c read/text/inflater.c read/text/names.c read/text/number.c read/text/source.c read/text/window.c
  report/charts.c report/crossing_map.c report/draw_layout.c report/frame.c report/heat_map.c report/html.c report/marks.c
  report/own_picture.c report/page.c report/png.c report/raster.c report/section.c report/study_page.c)

set(host_libraries PkgConfig::READERS Iconv::Iconv Threads::Threads m)
if(OpenMP_C_FOUND)
  list(APPEND host_libraries OpenMP::OpenMP_C)
endif()
if(ISAL_FOUND)
  set_source_files_properties(read/text/inflater.c PROPERTIES COMPILE_DEFINITIONS LEGIBLE_HAS_ISAL)
endif()
if(MPI_C_FOUND)
  target_sources(legible_host PRIVATE api/mpi.c cluster/mpi_group.c)
  set_source_files_properties(api/gpus.c PROPERTIES COMPILE_DEFINITIONS LEGIBLE_HAS_MPI)
  list(APPEND host_libraries MPI::MPI_C)
endif()
target_link_libraries(legible_host PRIVATE ${host_libraries})
set(host_objects $<TARGET_OBJECTS:legible_host>)

macro(add_vector_variant name lanes)
  add_library(legible_${name} OBJECT cpu/vector/loops.c cpu/vector/overlaps.c cpu/vector/pair_tests.c cpu/exact/sweep.c
    cpu/exact/credit_sweep.c cpu/exact/search.c
    cpu/space/gabriel_search.c cpu/space/nearest.c cpu/space/pass_search.c
    cpu/strips/sink.c cpu/stress/by_bits.c cpu/stress/by_offsets.c cpu/stress/by_word.c)
  target_compile_definitions(legible_${name} PRIVATE VARIANT=${name} LANES=${lanes})
  target_compile_options(legible_${name} PRIVATE ${ARGN})
  list(APPEND host_objects $<TARGET_OBJECTS:legible_${name}>)
endmacro()

add_vector_variant(portable 2)
# Systems differ in what they call the processor, so this asks the compiler, as vector/choose.c does.
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" LEGIBLE_X86_64)
if(LEGIBLE_X86_64)
  add_vector_variant(avx2 4 -mavx2 -mfma -mbmi2)
  add_vector_variant(avx512 8 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mfma -mbmi2)
endif()

# A whole library: the host's part and one GPU back end.
function(add_legible_library name kind gpu_backend)
  get_property(objects GLOBAL PROPERTY legible_host_objects)
  get_property(libraries GLOBAL PROPERTY legible_host_libraries)
  add_library(${name} ${kind} ${objects} $<TARGET_OBJECTS:${gpu_backend}>)
  target_link_libraries(${name} PRIVATE ${libraries} ${ARGN})
  target_include_directories(${name} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endfunction()
set_property(GLOBAL PROPERTY legible_host_objects ${host_objects})
set_property(GLOBAL PROPERTY legible_host_libraries ${host_libraries})

add_legible_library(legible_static STATIC legible_gpu ${gpu_libraries})
add_legible_library(legible_shared SHARED legible_gpu ${gpu_libraries})
set_target_properties(legible_static legible_shared PROPERTIES
  OUTPUT_NAME legible ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_target_properties(legible_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(NOT APPLE)
  target_link_options(legible_shared PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
endif()

# The command, likewise without its library.
add_library(legible_command OBJECT
  cli/arguments.c cli/baseline.c cli/compare.c cli/detail_files.c cli/fingerprint.c cli/flags.c cli/gpu_batch.c cli/help.c
  cli/main.c cli/patterns.c cli/present_check.c cli/present_study.c cli/remarks.c cli/run.c cli/same_work.c
  cli/score_input.c cli/self_test.c cli/terminal.c
  output/escape.c output/fault_text.c output/file.c output/findings.c output/machine_formats.c output/result.c
  output/study_lines.c output/study_tables.c output/tables.c output/text.c)
if(MPI_C_FOUND)
  target_sources(legible_command PRIVATE cli/ranks_mpi.c)
else()
  target_sources(legible_command PRIVATE cli/ranks_alone.c)
endif()
target_link_libraries(legible_command PUBLIC ${host_libraries})

add_executable(legible)
target_link_libraries(legible PRIVATE legible_command legible_static)
set_target_properties(legible PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# See cli/spin.c.
if(OpenMP_C_FOUND AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libgomp.a
    OUTPUT_VARIABLE static_openmp OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(IS_ABSOLUTE "${static_openmp}")
    target_sources(legible PRIVATE cli/spin.c)
    target_link_options(legible PRIVATE LINKER:--as-needed)
    target_link_libraries(legible PRIVATE ${static_openmp} ${CMAKE_DL_LIBS})
  endif()
endif()
