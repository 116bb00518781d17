layer(backup
  SOURCES archive.cpp audit.cpp dump.cpp load.cpp log_chain.cpp log_source.cpp manifest.cpp
          roll_forward.cpp schema_json.cpp
  USES exchange table PkgConfig::libarchive)
