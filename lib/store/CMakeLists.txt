layer(store
  SOURCES directory.cpp lmdb_environment.cpp lmdb_store.cpp lock_file.cpp settings.cpp
  USES base PkgConfig::lmdb)
