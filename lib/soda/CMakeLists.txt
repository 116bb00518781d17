layer(soda
  SOURCES checks.cpp compiler.cpp compiler_associations.cpp compiler_records.cpp
    compiler_restrictions.cpp compiler_sets.cpp compiler_variables.cpp data_base.cpp dbms.cpp
    dbms_read.cpp dbms_write.cpp declarations.cpp description.cpp description_reader.cpp
    description_rules.cpp halfwords.cpp line.cpp listing.cpp members.cpp scan.cpp tables.cpp
    transfer.cpp types.cpp variables.cpp
  USES exchange)
c_library(soda soda c/library.cpp)
