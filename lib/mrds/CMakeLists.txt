layer(mrds
  SOURCES create.cpp declaration.cpp listing.cpp model_parser.cpp
  USES table)
