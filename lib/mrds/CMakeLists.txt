layer(mrds
  SOURCES binder.cpp bulk.cpp context.cpp conversion.cpp create.cpp cursor.cpp data_base.cpp
          declaration.cpp errors.cpp functions.cpp generated.cpp journal_report.cpp journals.cpp keyed.cpp model.cpp
          model_parser.cpp model_report.cpp opening.cpp opening_retrieve.cpp opening_state.cpp
          opening_update.cpp outline.cpp restructure.cpp scope.cpp search_order.cpp selection.cpp
          session.cpp status_report.cpp submodel.cpp submodel_report.cpp temporaries.cpp
          transactions.cpp
  USES exchange query)
target_include_directories(mrds PUBLIC include)

add_library(reliquary_mrds SHARED
  c/data_management.cpp c/descriptions.cpp c/library.cpp c/openings.cpp c/tuples.cpp)
target_link_libraries(reliquary_mrds PRIVATE mrds)
target_precompile_headers(reliquary_mrds REUSE_FROM precompiled)
# Its threads, and what it does at exit, must outlast a dlclose.
target_link_options(reliquary_mrds PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/c/exports.map LINKER:-z,nodelete LINKER:-z,defs)
set_target_properties(reliquary_mrds PROPERTIES
  SOVERSION 1 DEFINE_SYMBOL "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
foreach(header mrds.h mrds_errors.h)
  configure_file(include/reliquary/${header} ${PROJECT_BINARY_DIR}/include/reliquary/${header} COPYONLY)
endforeach()
