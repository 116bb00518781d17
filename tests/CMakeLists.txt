add_subdirectory(fault)
add_subdirectory(unit)

file(GLOB suites CONFIGURE_DEPENDS cli/*.bats)
foreach(suite ${suites})
  cmake_path(GET suite STEM name)
  add_test(NAME cli.${name} COMMAND bats --print-output-on-failure ${suite})
  set_tests_properties(cli.${name} PROPERTIES
    ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin TIMEOUT 900)
endforeach()

# The tests of IDL once more, with idm-run going through idmd.
foreach(name idl idl_errors idl_examples idm_media)
  add_test(NAME connected.${name}
           COMMAND bats --print-output-on-failure ${CMAKE_CURRENT_SOURCE_DIR}/cli/${name}.bats)
  set_tests_properties(connected.${name} PROPERTIES ENVIRONMENT CONNECTED=1
    ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin TIMEOUT 900)
endforeach()
