layer(base
  SOURCES byte_lock.cpp bytes.cpp error.cpp file.cpp hash.cpp names.cpp output_file.cpp process.cpp scanner.cpp
          source.cpp text_input.cpp time.cpp toml_fields.cpp utf8.cpp
  USES PkgConfig::fmt PkgConfig::libsodium PkgConfig::libxxhash PkgConfig::tomlplusplus)
