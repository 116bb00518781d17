layer(table
  SOURCES block.cpp block_codec.cpp catalog.cpp change.cpp chunk.cpp clashes.cpp database.cpp editor.cpp
          head.cpp image.cpp index.cpp log.cpp log_writer.cpp packed.cpp pages.cpp replay.cpp
          rows.cpp transaction.cpp tree.cpp tree_cursor.cpp tree_writer.cpp view.cpp workspace.cpp
  USES store value PkgConfig::libzstd)
