foreach(name schema csubs fsubs cdml fdml dml-run dbacp clup)
  command(${name} prime)
endforeach()
add_library(prime_compilers STATIC compilers.cpp)
target_link_libraries(prime_compilers PUBLIC cli prime)
target_precompile_headers(prime_compilers REUSE_FROM precompiled)
foreach(name schema csubs fsubs cdml fdml)
  target_link_libraries(${name} PRIVATE prime_compilers)
endforeach()
target_sources(dml-run PRIVATE script.cpp script_values.cpp)
target_sources(dbacp PRIVATE
  dialogue.cpp processor.cpp processor_files.cpp processor_keys.cpp processor_schema.cpp
  processor_verify.cpp)
