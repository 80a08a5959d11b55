# The wheel: the extension module and the command, each with the library inside.

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
python_add_library(_native MODULE WITH_SOABI
  native/contexts.c native/behind_scores.c native/files.c native/forks.c native/module.c native/scoring.c
  native/studies.c native/trackers.c)
target_link_libraries(_native PRIVATE legible_static ${CMAKE_DL_LIBS})
if(OpenMP_C_FOUND)
  target_link_libraries(_native PRIVATE OpenMP::OpenMP_C)
endif()
set_target_properties(legible_shared PROPERTIES EXCLUDE_FROM_ALL ON)

# Where pip puts the NCCL that PyTorch depends on, as seen from the module and from the command.
if(HAVE_CUDA)
  set(site lib/python${Python_VERSION_MAJOR}.${Python_VERSION_MINOR}/site-packages)
  set_target_properties(_native PROPERTIES INSTALL_RPATH $ORIGIN/../nvidia/nccl/lib)
  set_target_properties(legible PROPERTIES INSTALL_RPATH $ORIGIN/../${site}/nvidia/nccl/lib)
endif()

set(stubs ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(TARGET _native POST_BUILD
  COMMAND Python::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/write_stub.py $<TARGET_FILE_DIR:_native> ${stubs})

install(TARGETS _native DESTINATION legible)
install(FILES ${stubs}/_keywords.pyi ${stubs}/_scores.pyi DESTINATION legible)
install(TARGETS legible DESTINATION ${SKBUILD_SCRIPTS_DIR})
