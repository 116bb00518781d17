cmake_minimum_required(VERSION 3.25)
project(Reliquary VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "five old database systems on one engine, with no server")

option(RELIQUARY_WERROR "Treat warnings as errors" OFF)
option(RELIQUARY_STATIC "Link libraries into the commands, which then start sooner" ON)
option(RELIQUARY_TESTS "Build the tests" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -ftree-vectorize -fvect-cost-model=dynamic")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${RELIQUARY_WERROR})
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
find_program(CMAKE_CXX_COMPILER_LAUNCHER ccache)

add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers)
# A byte that is not ASCII is a negative char, on any processor.
add_compile_options(-fsigned-char)
# The same objects go into the commands and the C libraries.
add_compile_options(-ffunction-sections -fdata-sections -fPIC -fvisibility=hidden -fno-semantic-interposition)
add_link_options(LINKER:--as-needed LINKER:--gc-sections)
include_directories(${PROJECT_SOURCE_DIR}/lib ${PROJECT_SOURCE_DIR})

find_package(PkgConfig REQUIRED)
pkg_check_modules(fmt REQUIRED IMPORTED_TARGET fmt)
if(RELIQUARY_STATIC AND fmt_VERSION MATCHES "^9\\.")
  add_library(fmt STATIC lib/base/fmt.cpp)
  set_property(TARGET PkgConfig::fmt PROPERTY INTERFACE_LINK_LIBRARIES fmt)
  add_link_options(-static-libstdc++ -static-libgcc)
endif()
pkg_check_modules(headers_only REQUIRED libxxhash tomlplusplus)

# library(NAME [also...]): the target PkgConfig::NAME. Loading shared libraries takes longer than a
# short query does, so a command links the archive where there is one, with those that it needs.
function(library name)
  pkg_check_modules(${name} REQUIRED IMPORTED_TARGET GLOBAL ${name})
  set(archives "")
  foreach(part ${${name}_LIBRARIES} ${ARGN})
    find_library(${part}_ARCHIVE lib${part}.a HINTS ${${name}_LIBRARY_DIRS})
    list(APPEND archives ${${part}_ARCHIVE})
  endforeach()
  if(RELIQUARY_STATIC AND NOT archives MATCHES NOTFOUND)
    get_property(shared TARGET PkgConfig::${name} PROPERTY INTERFACE_LINK_LIBRARIES)
    set(is_library $<STREQUAL:$<TARGET_PROPERTY:TYPE>,SHARED_LIBRARY>)
    set_property(TARGET PkgConfig::${name} PROPERTY INTERFACE_LINK_LIBRARIES
                 "$<${is_library}:${shared}>" "$<$<NOT:${is_library}>:${archives}>")
  endif()
endfunction()
library(libarchive zstd z lzma bz2 lz4 acl)
library(libedit tinfo bsd md)
library(libsodium)
library(libzstd)
library(lmdb)
library(zlib)

# Every unit is compiled with the same flags, so that one precompiled header serves them all.
file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
add_library(precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
target_precompile_headers(precompiled PRIVATE
  <algorithm> <array> <chrono> <filesystem> <functional> <map> <memory> <numeric> <optional>
  <set> <span> <string> <variant> <vector> <fmt/format.h>)
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)

# layer(NAME SOURCES file... USES library...): one folder's library. USES is its place in the stack.
function(layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  add_library(${name} STATIC ${arg_SOURCES})
  target_link_libraries(${name} PUBLIC ${arg_USES})
  target_precompile_headers(${name} REUSE_FROM precompiled)
endfunction()

# c_library(SYSTEM LAYER file...): build/lib/libreliquary_SYSTEM.so, and its headers in build/include.
function(c_library system layer)
  set(name reliquary_${system})
  target_include_directories(${layer} PUBLIC include)
  add_library(${name} SHARED ${ARGN})
  target_link_libraries(${name} PRIVATE ${layer})
  target_precompile_headers(${name} REUSE_FROM precompiled)
  # Its threads, and what it does at exit, must outlast a dlclose. See also base/outlast_exit.cpp.
  target_link_options(${name} PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/c/exports.map LINKER:-z,nodelete LINKER:-z,defs
    LINKER:--wrap=__cxa_atexit,--wrap=__cxa_thread_atexit)
  set_target_properties(${name} PROPERTIES
    VERSION 1.0.0 SOVERSION 1 DEFINE_SYMBOL "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
    EXPORT_NAME ${system})
  file(GLOB headers RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS include/reliquary/*)
  foreach(header ${headers})
    configure_file(${header} ${PROJECT_BINARY_DIR}/${header} COPYONLY)
  endforeach()
  set(pc ${PROJECT_BINARY_DIR}/lib/pkgconfig/reliquary-${system}.pc)
  configure_file(${PROJECT_SOURCE_DIR}/lib/reliquary.pc.in ${pc} @ONLY)
  install(TARGETS ${name} EXPORT libraries LIBRARY DESTINATION lib INCLUDES DESTINATION include)
  install(FILES ${headers} DESTINATION include/reliquary)
  install(FILES ${pc} DESTINATION lib/pkgconfig)
endfunction()

# command(NAME library...): the command build/bin/NAME, from NAME.cpp.
function(command name)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE cli ${ARGN})
  target_precompile_headers(${name} REUSE_FROM precompiled)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set_property(GLOBAL APPEND PROPERTY commands ${name})
  install(TARGETS ${name} DESTINATION bin)
endfunction()

foreach(folder base value store table query exchange backup cli idl mrds image prime soda)
  add_subdirectory(lib/${folder} layers/${folder})
endforeach()
add_subdirectory(machine layers/machine)
add_subdirectory(cmd)
add_subdirectory(man)
add_subdirectory(completions)
include(.ci/package.cmake)

if(RELIQUARY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
