add_library(inject MODULE inject.cpp power_cut.cpp)
target_compile_options(inject PRIVATE -fvisibility=default -fno-sanitize=all)

foreach(suite kills io_errors damage journal histories money)
  add_test(NAME fault.${suite}
    COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py --build ${PROJECT_BINARY_DIR} ${suite})
  set_tests_properties(fault.${suite} PROPERTIES TIMEOUT 1800)
endforeach()
