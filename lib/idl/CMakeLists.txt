layer(idl
  SOURCES expression_parser.cpp parser.cpp
  USES machine base)
