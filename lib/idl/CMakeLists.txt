layer(idl
  SOURCES expression_parser.cpp parser.cpp spelling.cpp undo.cpp
  USES machine backup)
