find_package(Catch2 2 REQUIRED)
find_package(rapidcheck REQUIRED)
pkg_check_modules(sqlite3 REQUIRED IMPORTED_TARGET sqlite3)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_executable(unit_tests ${sources})
target_link_libraries(unit_tests PRIVATE
  backup cli idl image mrds prime soda Catch2::Catch2WithMain rapidcheck PkgConfig::sqlite3)
target_include_directories(unit_tests PRIVATE .)
# Test macros take long to optimize, and gain nothing by it.
target_compile_options(unit_tests PRIVATE -O0)
target_precompile_headers(unit_tests PRIVATE
  <catch2/catch.hpp> <rapidcheck.h> <filesystem> <fmt/format.h>)

# One test for each folder, whose name is the tag of the cases in it.
file(GLOB folders RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} LIST_DIRECTORIES true CONFIGURE_DEPENDS *)
list(REMOVE_ITEM folders CMakeLists.txt support)
foreach(folder ${folders})
  add_test(NAME unit.${folder} COMMAND unit_tests "[${folder}]" --warn NoTests)
  set_tests_properties(unit.${folder} PROPERTIES TIMEOUT 900)
endforeach()
