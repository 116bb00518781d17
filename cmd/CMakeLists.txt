foreach(folder ops idm mrds image prime soda)
  add_subdirectory(${folder})
endforeach()
