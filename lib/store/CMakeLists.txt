layer(store
  SOURCES claims.cpp directory.cpp journal.cpp lmdb_environment.cpp lmdb_store.cpp lock_file.cpp overlay.cpp
          settings.cpp
  USES base PkgConfig::lmdb)
