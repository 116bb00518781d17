foreach(folder ops idm mrds image prime)
  add_subdirectory(${folder})
endforeach()
