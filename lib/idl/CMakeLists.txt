layer(idl
  SOURCES expression_parser.cpp parser.cpp spelling.cpp statement.cpp
          statement_administration.cpp statement_schema.cpp undo.cpp
  USES machine backup)
c_library(idm idl c/embedded.cpp c/library.cpp c/result.cpp)
