layer(query
  SOURCES access_path.cpp aggregate.cpp arithmetic.cpp concatenate.cpp condition.cpp evaluate.cpp expression.cpp
          filter.cpp functions.cpp group.cpp hash_join.cpp index_join.cpp
          join_order.cpp key_table.cpp lookup.cpp partitions.cpp pattern.cpp planner.cpp select.cpp
          sieve.cpp sort.cpp step.cpp stream.cpp supplied_rows.cpp table_scan.cpp
  USES table)
