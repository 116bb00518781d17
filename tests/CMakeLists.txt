add_subdirectory(fault)
add_subdirectory(unit)

file(GLOB suites CONFIGURE_DEPENDS cli/*.bats)
foreach(suite ${suites})
  cmake_path(GET suite STEM name)
  add_test(NAME cli.${name} COMMAND bats --print-output-on-failure ${suite})
  set_tests_properties(cli.${name} PROPERTIES
    ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin TIMEOUT 900)
endforeach()
