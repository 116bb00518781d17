layer(cli
  SOURCES aligned_table.cpp arguments.cpp command.cpp crash.cpp progress_line.cpp
          recovery.cpp results.cpp
  USES backup exchange table)
set_property(SOURCE arguments.cpp PROPERTY COMPILE_DEFINITIONS RELIQUARY_VERSION="${PROJECT_VERSION}")
