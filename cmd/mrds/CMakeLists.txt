command(create_mrds_db mrds)
add_custom_command(TARGET create_mrds_db POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E create_symlink create_mrds_db ${PROJECT_BINARY_DIR}/bin/cmdb)
