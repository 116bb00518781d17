layer(table
  SOURCES links.cpp spelling.cpp transaction_links.cpp access.cpp finder.cpp procedures.cpp rights.cpp subschema.cpp transaction_schema.cpp window.cpp
          block.cpp block_codec.cpp block_sorter.cpp
          catalog.cpp change.cpp chunk.cpp clashes.cpp database.cpp
          editor.cpp head.cpp image.cpp index.cpp log.cpp log_writer.cpp pack.cpp packed.cpp
          packed_rows.cpp pages.cpp replay.cpp rows.cpp salvage.cpp spill.cpp survey.cpp transaction.cpp tree.cpp
          tree_cursor.cpp tree_writer.cpp verify.cpp view.cpp workspace.cpp
  USES store value)
