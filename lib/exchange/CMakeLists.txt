layer(exchange
  SOURCES delimited_reader.cpp format.cpp import.cpp infer.cpp json_reader.cpp json_text.cpp
          listing.cpp record_reader.cpp row_writer.cpp
  USES table)
