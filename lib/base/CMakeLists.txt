layer(base
  SOURCES buffer.cpp byte_input.cpp byte_lock.cpp bytes.cpp compression.cpp error.cpp file.cpp
          hash.cpp input.cpp names.cpp outlast_exit.cpp output_file.cpp password.cpp process.cpp
          recoder.cpp scanner.cpp source.cpp task.cpp text_input.cpp text_output.cpp time.cpp
          toml_fields.cpp utf8.cpp
  USES PkgConfig::fmt PkgConfig::libsodium PkgConfig::libzstd PkgConfig::zlib)
