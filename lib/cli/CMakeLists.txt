layer(cli
  SOURCES aligned_table.cpp arguments.cpp command.cpp completion.cpp crash.cpp dialect_options.cpp
          keyboard.cpp line_editor.cpp pager.cpp progress_line.cpp question.cpp recovery.cpp
          request_line.cpp request_loop.cpp results.cpp script_flow.cpp
  USES backup exchange table PkgConfig::libedit)
set_property(SOURCE arguments.cpp PROPERTY COMPILE_DEFINITIONS RELIQUARY_VERSION="${PROJECT_VERSION}")
